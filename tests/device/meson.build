core_tests += ['device/test-device']
