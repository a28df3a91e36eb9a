core_tests += ['report/test-report']
script_tests += ['report/test_command']
gui_tests += ['report/test-dialog']
