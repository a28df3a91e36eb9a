core_sources += files('bus.c', 'health.c', 'protocol.c', 'schedule.c')
