core_tests += ['sim/test-quirks', 'sim/test-unit', 'sim/test-wire']
script_tests += ['sim/test_program']
