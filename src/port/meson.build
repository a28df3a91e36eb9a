core_sources += files('port.c', 'serial.c', 'settings.c')
core_deps += dependency('libserialport', version: '>= 0.1.1', include_type: 'system')

if windows
  core_sources += files('serial-windows.c')
else
  core_sources += files('rate-unix.c', 'serial-unix.c', 'serial-users-unix.c')
endif
