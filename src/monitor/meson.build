core_sources += files('ansi.c', 'line.c', 'log.c', 'meaning.c', 'profibus.c', 'ring.c', 'values.c', 'view.c')
