gui_sources += files('drive-page.c', 'model.c')
gui_ui += ['drive-page']
