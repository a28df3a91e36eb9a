core_sources += files('editor.c', 'file.c', 'fit.c', 'program.c', 'runner.c')
