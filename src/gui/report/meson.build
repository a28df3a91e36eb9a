gui_sources += files('report.c')
