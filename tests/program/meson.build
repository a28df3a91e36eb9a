core_tests += [
  'program/test-formats',
  'program/test-import',
  'program/test-runner',
  'program/test-sheet-mix',
]
script_tests += ['program/test_commands', 'program/test_import']
gui_tests += ['program/test-page']
