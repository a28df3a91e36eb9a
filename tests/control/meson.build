core_tests += [
  'control/test-access',
  'control/test-assurances',
  'control/test-bad-line',
  'control/test-bus',
  'control/test-fault-mix',
  'control/test-motion',
  'control/test-old-target',
  'control/test-safety',
  'control/test-session',
  'control/test-standstill',
]
