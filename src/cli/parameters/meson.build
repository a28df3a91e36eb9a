cli_sources += files('files.c', 'menus.c', 'values.c', 'writing.c')
