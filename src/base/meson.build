core_sources += files('bytes.c',
'clock.c',
'dp-profile.c', 'decimal.c', 'error.c', 'excerpt.c', 'language.c', 'location.c', 'number.c', 'startup.c')
if windows
  core_sources += files('awake-windows.c', 'signals-windows.c', 'system-windows.c')
  core_deps += cc.find_library('winmm')
else
  core_sources += files('awake-unix.c', 'signals-unix.c', 'system-unix.c')
endif
