if not windows
  core_tests += ['port/test-serial']
endif
