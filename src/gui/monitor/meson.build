gui_sources += files('monitor-page.c')
gui_ui += ['monitor-page']
gui_icons += ['rd6-monitor']
