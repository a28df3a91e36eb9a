core_sources += files(
  'changeover.c',
  'edit.c',
  'editor.c',
  'file.c',
  'fleet.c',
  'machine.c',
  'overview.c',
  'plan.c',
  'recipe-sheet.c',
  'sightings.c',
  'transfer.c',
)
