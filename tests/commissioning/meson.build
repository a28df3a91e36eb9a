core_tests += ['commissioning/test-path']
gui_tests += ['commissioning/test-page']
