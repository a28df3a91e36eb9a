core_tests += ['files/test-disk', 'files/test-formats']
