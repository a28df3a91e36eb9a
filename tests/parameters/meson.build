core_tests += ['parameters/test-changes', 'parameters/test-files']
script_tests += ['parameters/test_commands']
gui_tests += ['parameters/test-page']
