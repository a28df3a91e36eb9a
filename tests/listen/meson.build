core_tests += ['listen/test-finder', 'listen/test-nodes']
script_tests += ['listen/test_listen']
gui_tests += ['listen/test-window']
