core_sources += files('actions.c', 'apply.c', 'backup.c', 'change.c', 'file-text.c', 'file.c', 'gsd-plan.c', 'listing.c', 'profibus.c', 'scaling.c')
