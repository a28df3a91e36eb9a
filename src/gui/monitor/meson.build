gui_sources += files(
  'frame-list.c',
  'frame-pane.c',
  'frame-row.c',
  'frame-saver.c',
  'monitor-page.c',
  'monitor.c',
  'saving-bar.c',
)
gui_ui += ['frame-pane', 'monitor-page', 'saving-bar']
gui_css += ['monitor']
gui_icons += ['rd6-monitor']
