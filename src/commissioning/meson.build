core_sources += files(
  'actions.c',
  'doubts.c',
  'limits.c',
  'outcome.c',
  'progress-file.c',
  'progress.c',
  'speeds.c',
)
