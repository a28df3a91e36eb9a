gui_sources += files('scope-page.c', 'scope.c')
gui_ui += ['scope-page']
gui_icons += ['rd6-scope']
