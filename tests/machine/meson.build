core_tests += ['machine/test-changeover', 'machine/test-fault-mix', 'machine/test-files']
benchmarks += ['machine/bench-machine']
