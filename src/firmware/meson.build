core_sources += files(
  'account.c',
  'content.c',
  'image.c',
  'pending.c',
  'review.c',
  'transfer.c',
  'upgrade.c',
  'xmodem-request.c',
  'xmodem.c',
)
