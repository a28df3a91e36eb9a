gui_sources += files('firmware-page.c')
gui_ui += ['firmware-page']
gui_icons += ['rd6-firmware']
