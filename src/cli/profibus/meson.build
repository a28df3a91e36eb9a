cli_sources += files('gsd.c', 'listen.c', 'master.c', 'station.c')
