core_sources += files('bus.c', 'frame.c', 'health.c', 'protocol.c', 'schedule.c')
