core_tests += ['modbus/test-bursts', 'modbus/test-line', 'modbus/test-scan', 'modbus/test-sharing']
script_tests += ['modbus/test_sharing']
if not windows
  core_tests += ['modbus/test-libmodbus']
endif
