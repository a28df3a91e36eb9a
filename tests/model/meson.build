core_tests += ['model/test-tables', 'model/test-invented-model']
