core_tests += ['profibus/test-gsd', 'profibus/test-jobs', 'profibus/test-master', 'profibus/test-pace', 'profibus/test-telegrams', 'profibus/test-units']
script_tests += ['profibus/test_commands']
gui_tests += ['profibus/test-window']
