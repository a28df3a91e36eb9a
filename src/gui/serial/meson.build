gui_sources += files(
  'connection.c',
  'consent.c',
  'language-group.c',
  'line-group.c',
  'listen-group.c',
  'listening.c',
  'port-group.c',
  'quality-group.c',
  'scan-group.c',
  'scanner.c',
  'serial-page.c',
  'station-group.c',
  'survey.c',
)
gui_ui += ['line-group', 'listen-group', 'port-group', 'scan-group', 'serial-page', 'station-group']
gui_icons += ['rd6-serial']
