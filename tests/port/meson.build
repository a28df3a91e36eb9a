if not windows
  core_tests += ['port/test-driver', 'port/test-network', 'port/test-serial']
  benchmarks += ['port/bench-adapter']
endif
script_tests += ['port/test_network']
