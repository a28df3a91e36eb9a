core_tests += ['monitor/test-monitor']
script_tests += ['monitor/test_log']
gui_tests += ['monitor/test-page']
benchmarks += ['monitor/bench-monitor']
if not windows
  core_tests += ['monitor/test-disk']
endif
