sim_dep = declare_dependency(
  link_with: static_library(
    'rd6sim',
    files(
      'adapter.c',
      'arguments.c',
      'axis.c',
      'bootloader.c',
      'commands.c',
      'control-word.c',
      'dp-actuator.c',
      'dp-encoder.c',
      'dp-plc.c',
      'dp-slave.c',
      'drive-commands.c',
      'drive.c',
      'faults.c',
      'line-commands.c',
      'modbus-server.c',
      'port.c',
      'quirks.c',
      'registers.c',
      'sim.c',
  'twins.c',
      'unit-commands.c',
      'unit.c',
      'wire.c',
    ),
    c_pch: core_pch,
    dependencies: core_dep,
  ),
  dependencies: core_dep,
)

# Windows has no pseudo-terminals.
if not windows
  json_dep = dependency('json-glib-1.0', version: '>= 1.6', include_type: 'system')
  rd6_sim = executable(
    'rd6-sim',
    files('tool/console.c', 'tool/main.c', 'tool/pseudo-terminal.c', 'tool/server.c'),
    dependencies: [sim_dep, json_dep],
    install: true,
  )
endif
