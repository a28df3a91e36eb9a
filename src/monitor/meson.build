core_sources += files('line.c', 'log.c', 'meaning.c', 'ring.c', 'view.c')
