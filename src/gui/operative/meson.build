gui_sources += files(
  'bit-lights.c',
  'fold-layout.c',
  'jog-field.c',
  'jog-pad.c',
  'operation.c',
  'operative-page.c',
  'readings.c',
  'ready-steps.c',
  'speed-check.c',
  'travel-bar.c',
  'travel-view.c',
)
gui_ui += ['jog-pad', 'operative-page', 'ready-steps']
gui_css += ['operative']
gui_icons += ['rd6-negative', 'rd6-operative', 'rd6-positive']
