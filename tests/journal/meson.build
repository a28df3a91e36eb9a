core_tests += ['journal/test-journal']
script_tests += ['journal/test_commands']
gui_tests += ['journal/test-window']
