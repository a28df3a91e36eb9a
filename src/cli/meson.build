cli_sources = files(
  'arguments.c',
  'cli-options.c',
  'cli-unit.c',
  'cli.c',
  'command.c',
  'confirm.c',
  windows ? 'console-windows.c' : 'console-unix.c',
  'describe.c',
  'discovery.c',
  'frame-log.c',
  'help.c',
  'json.c',
  'main.c',
  'motion.c',
  'output.c',
  'status.c',
  'suggest.c',
  'table.c',
  'watch.c',
)

foreach group : ['parameters', 'program', 'firmware', 'report']
  subdir(group)
endforeach

rd6ctl = executable('rd6ctl', cli_sources, program_icon, dependencies: sim_dep, install: true)
