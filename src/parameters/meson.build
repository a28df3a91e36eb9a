core_sources += files('apply.c', 'backup.c', 'change.c', 'file-text.c', 'file.c', 'gsd-plan.c', 'profibus.c', 'scaling.c')
