core_tests += ['control/test-safety', 'control/test-motion', 'control/test-bad-line', 'control/test-fault-mix', 'control/test-session']
