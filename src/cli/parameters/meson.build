cli_sources += files('commands.c', 'files.c', 'values.c', 'writing.c')
