gui_sources += files('parameters-page.c')
gui_ui += ['parameters-page']
gui_icons += ['rd6-parameters']
