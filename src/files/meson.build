core_sources += files(
  'cell.c',
  'csv.c',
  'file.c',
  'ini.c',
  'ini-edit.c',
  'ini-values.c',
  'ini-write.c',
  'sheet.c',
  'sheet-column.c',
  'sheet-rows.c',
  'text.c',
  'words.c',
  'writer.c',
  'zip.c',
)
core_sources += files(windows ? 'writer-windows.c' : 'writer-unix.c')
