core_sources += files('document.c', 'html.c', 'journal-section.c', 'machine.c', 'session-sections.c', 'svg.c', 'unit-sections.c')
