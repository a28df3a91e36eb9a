cli_sources += files('commands.c', 'import-command.c', 'listing.c')
