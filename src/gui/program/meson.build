gui_sources += files('model.c', 'program-page.c')
gui_ui += ['program-page']
gui_icons += ['rd6-program']
