gui_sources += files('operative-page.c')
gui_ui += ['operative-page']
gui_icons += ['rd6-operative']
