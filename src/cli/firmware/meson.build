cli_sources += files('commands.c', 'procedure.c', 'results.c')
