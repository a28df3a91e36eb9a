gui_sources += files(
  'actions.c',
  'axis-view.c',
  'backups.c',
  'demo-machine.c',
  'differences.c',
  'documents.c',
  'edits.c',
  'form.c',
  'interlock.c',
  'machine-page.c',
  'masters.c',
  'model.c',
  'opening.c',
  'recall.c',
  'recipe-list.c',
  'round.c',
  'station.c',
  'stations.c',
  'store.c',
  'table.c',
  'target-view.c',
)
gui_ui += ['machine-page']
gui_css += ['machine']
gui_icons += ['rd6-machine']
