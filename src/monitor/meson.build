core_sources += files('line.c', 'log.c', 'ring.c', 'view.c', 'words.c')
