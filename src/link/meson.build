core_sources += files('frame.c', 'health.c', 'link.c', 'port.c', 'rtu.c', 'scan.c', 'serial.c', 'settings.c', 'traffic.c')
core_deps += dependency('libserialport', version: '>= 0.1.1', include_type: 'system')

if windows
  # libmodbus keeps its handle to itself on Windows, and 3.1.12 cannot receive there at all.
  core_sources += files('serial-windows.c')
else
  core_sources += files('serial-unix.c', 'serial-users-unix.c')
  core_deps += dependency('libmodbus', version: '>= 3.1.6', include_type: 'system')
endif
