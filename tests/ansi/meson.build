core_tests += ['ansi/test-drive']
script_tests += ['ansi/test_commands']
