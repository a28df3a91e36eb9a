gui_sources += files(
  'connection.c',
  'language-group.c',
  'line-group.c',
  'port-group.c',
  'quality-group.c',
  'scan-group.c',
  'scanner.c',
  'serial-page.c',
)
gui_ui += ['line-group', 'port-group', 'scan-group', 'serial-page']
gui_icons += ['rd6-serial']
