cli_sources = files(
  'arguments.c',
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
  'json.c',
  'main.c',
  'motion.c',
  'options.c',
  'output.c',
  'parser.c',
  'registry.c',
  'status.c',
  'suggest.c',
  'table.c',
  'watch.c',
)

foreach group : ['parameters', 'program', 'firmware', 'report']
  subdir(group)
endforeach

rd6ctl = executable('rd6ctl', cli_sources, program_icon, dependencies: sim_dep, install: true)
