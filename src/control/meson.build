core_sources += files(
  'commands.c',
  'connection.c',
  'drive.c',
  'event.c',
  'exchange.c',
  'machine-data.c',
  'motion.c',
  'polling.c',
  'session.c',
  'session-jobs.c',
  'snapshot.c',
  'word.c',
)
