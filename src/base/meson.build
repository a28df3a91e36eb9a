core_sources += files('clock.c', 'error.c', 'number.c')
core_sources += files('startup.c')
if windows
  core_sources += files('signals-windows.c', 'startup-windows.c')
else
  core_sources += files('signals-unix.c', 'startup-unix.c')
endif
