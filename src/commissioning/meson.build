core_sources += files('limits.c', 'speeds.c')
