gui_sources += files(
  'controls.c',
  'dialogs.c',
  'light.c',
  'notice.c',
  'operative-link.c',
  'page-holder.c',
  'position-entry.c',
  'position-label.c',
  'tab-stop.c',
  'wrap-box.c',
)
gui_icons += ['rd6-attention', 'rd6-check', 'rd6-cross', 'rd6-dash', 'rd6-info', 'rd6-warning']
