cli_sources += files('commands.c', 'files.c', 'menus.c', 'values.c', 'writing.c')
