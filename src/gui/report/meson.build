gui_sources += files('reporter.c', 'report.c')
gui_ui += ['report-dialog']
gui_schemas += [app_id + '.report']
