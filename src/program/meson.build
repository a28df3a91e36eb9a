core_sources += files(
  'editor.c',
  'file.c',
  'fit.c',
  'import.c',
  'import-layout.c',
  'import-traits.c',
  'program.c',
  'runner.c',
)
