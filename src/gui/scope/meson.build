gui_sources += files(
  'canvas.c',
  'cursor-panel.c',
  'event-panel.c',
  'figures-table.c',
  'journal-model.c',
  'lanes-menu.c',
  'painter-lanes.c',
  'painter.c',
  'plot-view.c',
  'scope-files.c',
  'scope-page.c',
  'scope.c',
  'trigger-panel.c',
  'tuning-panel.c',
)
gui_ui += ['scope-cursors', 'scope-events', 'scope-figures', 'scope-page', 'scope-trigger', 'scope-tuning']
gui_css += ['scope']
gui_icons += ['rd6-scope', 'rd6-zoom-all', 'rd6-zoom-in', 'rd6-zoom-out']
