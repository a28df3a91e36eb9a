core_tests += ['device/test-device', 'device/test-invented-model']
