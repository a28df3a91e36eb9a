script_tests += 'packaging/test_source_checks'

# A package holds the window, goes under /usr, and has no sanitizer in it.
if get_option('gui') and get_option('prefix') == '/usr' and get_option('b_sanitize') == 'none'
  script_tests += 'packaging/test_package'
endif
