core_tests += [
  'unit/test-access',
  'unit/test-assurances',
  'unit/test-bad-line',
  'unit/test-bus',
  'unit/test-fault-mix',
  'unit/test-interval',
  'unit/test-late-write',
  'unit/test-motion',
  'unit/test-old-target',
  'unit/test-safety',
  'unit/test-session',
  'unit/test-standstill',
]
