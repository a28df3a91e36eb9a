cli_sources += files(
  'choice.c',
  'commands.c',
  'create.c',
  'halt.c',
  'parameters.c',
  'recipe-edit.c',
  'recipe-run.c',
  'status.c',
  'support.c',
  'units.c',
  'watch.c',
)
