core_sources += files('line.c', 'log.c', 'meaning.c', 'profibus.c', 'ring.c', 'values.c', 'view.c')
