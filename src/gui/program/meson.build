gui_sources += files(
  'edits.c',
  'files.c',
  'import-choices.c',
  'import-dialog.c',
  'model.c',
  'program-page.c',
  'run.c',
  'run-panel.c',
  'state-summary.c',
  'step-list.c',
  'step-row.c',
)
gui_ui += ['program-import', 'program-page', 'program-run-panel']
gui_css += ['program']
gui_icons += [
  'rd6-program',
  'rd6-step-active',
  'rd6-step-delete',
  'rd6-step-down',
  'rd6-step-redo',
  'rd6-step-undo',
  'rd6-step-up',
]
