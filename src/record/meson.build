core_sources += files(
  'axis.c',
  'capture.c',
  'figures.c',
  'history.c',
  'plot.c',
  'recorder.c',
  'sample.c',
  'trace.c',
  'trigger.c',
)
