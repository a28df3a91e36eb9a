gui_tests += ['record/test-page']
