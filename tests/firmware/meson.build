core_tests += ['firmware/test-image', 'firmware/test-upgrade', 'firmware/test-xmodem']
script_tests += ['firmware/test_commands', 'firmware/test_lrzsz']
benchmarks += ['firmware/bench-transfer']
gui_tests += ['firmware/test-page']
