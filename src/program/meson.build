core_sources += files(
  'editor.c',
  'file.c',
  'fit.c',
  'import.c',
  'program.c',
  'runner.c',
  'sheet.c',
  'sheet-guess.c',
)
