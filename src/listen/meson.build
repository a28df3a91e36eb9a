core_sources += files('listener.c', 'node.c', 'tap.c')
