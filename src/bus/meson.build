core_sources += files('frame.c', 'health.c')
