core_tests += ['sim/test-unit', 'sim/test-wire']
