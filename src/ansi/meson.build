core_sources += files('line.c', 'link.c', 'message.c')
