core_tests += ['files/test-formats']
if not windows
  core_tests += ['files/test-disk']
endif
