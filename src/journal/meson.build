core_sources += files('entry.c', 'journal.c', 'layout.c', 'reader.c', 'scribe.c', 'support.c')
