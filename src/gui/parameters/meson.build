gui_sources += files(
  'display-bar.c',
  'document.c',
  'file-row.c',
  'file-view.c',
  'listing-views.c',
  'long-reading.c',
  'parameters-page.c',
  'profibus-view.c',
  'questions.c',
  'unit-row.c',
  'unit-view.c',
  'view-support.c',
  'writer.c',
)
gui_ui += [
  'parameters-file',
  'parameters-page',
  'parameters-profibus',
  'parameters-unit',
]
gui_css += ['parameters']
gui_icons += ['rd6-parameters']
