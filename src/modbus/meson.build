core_sources += files('bursts.c', 'exchange.c', 'finder.c', 'gateway.c', 'line.c', 'modbus.c', 'recorder.c', 'reply-end.c', 'rtu.c')

if windows
  core_sources += files('library-windows.c')
else
  core_sources += files('library-unix.c')
  core_deps += dependency('libmodbus', version: '>= 3.1.6', include_type: 'system')
endif
