core_tests += ['link/test-link', 'link/test-sharing']
script_tests += ['link/test_sharing']
if not windows
  core_tests += ['link/test-serial']
endif
