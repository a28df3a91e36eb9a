gui_sources += files(
  'file-card.c',
  'firmware-page.c',
  'model.c',
  'questions.c',
  'run-card.c',
  'stage-display.c',
  'steps.c',
)
gui_ui += ['firmware-file-card', 'firmware-page', 'firmware-run-card']
gui_css += ['firmware']
gui_icons += ['rd6-firmware']
