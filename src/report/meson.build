core_sources += files('document.c', 'html.c', 'session-sections.c', 'svg.c', 'unit-sections.c')
