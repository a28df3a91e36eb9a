core_sources += files('clock.c', 'error.c', 'number.c')
