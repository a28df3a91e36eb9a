cli_sources = files(
  'arguments.c',
  'axis-command.c',
  'axis.c',
  'cli.c',
  'command.c',
  'confirm.c',
  'connection.c',
  windows ? 'console-windows.c' : 'console-unix.c',
  'describe.c',
  'discovery.c',
  'failure.c',
  'frame-log.c',
  'help.c',
  'hint.c',
  'journal.c',
  'json.c',
  'listen-modbus.c',
  'listen.c',
  'motion.c',
  'options.c',
  'output.c',
  'parser.c',
  'registry.c',
  'status.c',
  'table.c',
  'watch.c',
)

foreach group : ['parameters', 'program', 'firmware', 'report', 'machine', 'profibus']
  subdir(group)
endforeach

cli_dep = declare_dependency(
  link_with: static_library('rd6cli', cli_sources, c_pch: core_pch, dependencies: sim_dep),
  dependencies: sim_dep,
)

rd6ctl = executable('rd6ctl', 'main.c', program_icon, dependencies: cli_dep, install: true)
