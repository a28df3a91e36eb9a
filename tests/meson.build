# Each folder adds to these lists, by paths relative to this folder and without the ending.
core_tests = [] # GTest programs on the core and the simulator
script_tests = [] # pytest files that run the programs
gui_tests = [] # GTest programs that drive the real window
benchmarks = [] # programs that print figures; see bench/

foreach folder : [
  'model',
  'files',
  'port',
  'modbus',
  'profibus',
  'ansi',
  'unit',
  'sim',
  'parameters',
  'commissioning',
  'program',
  'monitor',
  'listen',
  'firmware',
  'record',
  'journal',
  'machine',
  'report',
  'packaging',
  'bench',
]
  subdir(folder)
endforeach

test_env = environment({
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_SLICE': 'always-malloc',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': 'en',
})

subdir('support')

foreach name : core_tests
  test(
    name,
    executable(name.underscorify(), name + '.c', dependencies: support_dep),
    env: test_env,
    protocol: 'tap',
    suite: 'core',
    timeout: 180,
  )
endforeach

# These two also register script_tests and gui_tests.
subdir('cli')
if get_option('gui') and not windows
  subdir('gui')
endif

# Not built by default; build-aux/bench runs every program whose name holds "bench".
if not windows
  bench_programs = [
    rd6ctl,
    rd6_sim,
    executable('line-client', 'bench/line-client.c', dependencies: core_dep, build_by_default: false),
  ]
  foreach name : benchmarks
    bench_programs += executable(
      name.underscorify(),
      name + '.c',
      dependencies: get_option('gui') ? [support_dep, gui_dep] : support_dep,
      build_by_default: false,
    )
  endforeach
  if is_variable('gui_test_program')
    bench_programs += gui_test_program
  endif
  alias_target('benchmarks', bench_programs)
endif
