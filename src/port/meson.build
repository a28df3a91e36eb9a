core_sources += files('address.c', 'dial.c', 'network.c', 'port.c', 'serial.c', 'settings.c')
core_deps += dependency('libserialport', version: '>= 0.1.1', include_type: 'system')

if windows
  core_sources += files('serial-windows.c')
  core_deps += cc.find_library('ws2_32')
else
  core_sources += files('rate-unix.c', 'serial-unix.c', 'serial-users-unix.c')
endif
