cli_sources += files(windows ? 'awake-windows.c' : 'awake-unix.c', 'commands.c', 'procedure.c', 'results.c')
