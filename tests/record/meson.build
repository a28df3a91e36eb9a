core_tests += ['record/test-memory', 'record/test-recorder', 'record/test-trace']
script_tests += ['record/test_watch_csv']
gui_tests += ['record/test-page']
if get_option('gui')
  benchmarks += ['record/bench-scope']
endif
