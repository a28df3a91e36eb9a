core_tests += ['link/test-link']
if not windows
  core_tests += ['link/test-serial']
endif
