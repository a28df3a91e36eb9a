script_tests += [
  'cli/test_arguments',
  'cli/test_axis',
  'cli/test_ending',
  'cli/test_line',
  'cli/test_motion',
  'cli/test_port',
  'cli/test_quirks',
  'cli/test_reading',
  'cli/test_refusals',
  'cli/test_simulated',
  'cli/test_sleep',
]

test(
  'cli/test-models',
  executable('cli_test_models', 'test-models.c', dependencies: cli_dep),
  env: test_env,
  protocol: 'tap',
  suite: 'core',
)

# The scripts need pseudo-terminals. Debian's pymodbus is installed for this interpreter only.
system_python = find_program('/usr/bin/python3', required: false)
if windows or not system_python.found()
  subdir_done()
endif

# It is loaded before any sanitizer's library, so it is built without one.
sleeping_clock = shared_module('sleeping-clock', 'sleeping-clock.c', override_options: ['b_sanitize=none'])

script_env = test_env
script_env.set('RD6_SLEEPING_CLOCK', sleeping_clock.full_path())
script_env.set('RD6CTL', rd6ctl.full_path())
script_env.set('RD6_SIM', rd6_sim.full_path())
script_env.set('PYTHONDONTWRITEBYTECODE', '1')
script_env.set('PYTEST_DISABLE_PLUGIN_AUTOLOAD', '1')

foreach name : script_tests
  test(
    name,
    system_python,
    args: ['-m', 'pytest', '--tap', '-q', name + '.py'],
    workdir: meson.current_source_dir() / '..',
    env: script_env,
    depends: [rd6ctl, rd6_sim, sleeping_clock],
    protocol: 'tap',
    suite: 'scripts',
    timeout: 300,
  )
endforeach
