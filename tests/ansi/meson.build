core_tests += ['ansi/test-drive']
script_tests += ['ansi/test_commands']
gui_tests += ['ansi/test-window']
benchmarks += ['ansi/bench-drive']
