core_sources += files('frame.c', 'port.c', 'settings.c')
