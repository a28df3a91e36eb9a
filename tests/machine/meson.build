core_tests += ['machine/test-changeover', 'machine/test-fault-mix', 'machine/test-files']
script_tests += ['machine/test_commands']
benchmarks += ['machine/bench-machine']
