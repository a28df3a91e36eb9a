core_tests += ['program/test-formats', 'program/test-runner']
script_tests += ['program/test_commands']
gui_tests += ['program/test-page']
