core_sources += files(
  'content.c',
  'image.c',
  'messages.c',
  'pending.c',
  'review.c',
  'transfer.c',
  'upgrade.c',
  'xmodem.c',
)
