gui_tests += [
  'gui/test-axis',
  'gui/test-frame',
  'gui/test-halt',
  'gui/test-jog',
  'gui/test-language',
  'gui/test-layout',
  'gui/test-leaving',
  'gui/test-machine',
  'gui/test-operative',
  'gui/test-peers',
  'gui/test-quirks',
  'gui/test-recipes',
  'gui/test-serial',
  'gui/test-settings',
]

x11_deps = []
foreach name : ['gtk4-x11', 'x11', 'xtst']
  x11_deps += dependency(name, include_type: 'system', required: get_option('tests'))
  if not x11_deps[-1].found()
    warning(f'The tests of the window are left out, because @name@ is missing.')
    subdir_done()
  endif
endforeach

gui_test_sources = files(
  'bench-window.c',
  'harness/application.c',
  'harness/display.c',
  'harness/input.c',
  'harness/leaks.c',
  'harness/peer.c',
  'harness/widgets.c',
)
foreach name : gui_tests
  gui_test_sources += files('..' / name + '.c')
endforeach

# One program, since linking GTK many times is slow; one test for each file, to run in parallel.
gui_test_program = executable(
  'test-gui',
  gui_test_sources,
  include_directories: include_directories('..'),
  dependencies: [gui_dep, json_dep, support_dep, x11_deps],
  link_args: [
    '-Wl,--wrap=g_app_info_launch_default_for_uri_async',
    '-Wl,--wrap=gtk_application_inhibit',
    '-Wl,--wrap=gtk_application_uninhibit',
    '-Wl,--wrap=rd6_choose_file_for',
    '-Wl,--wrap=rd6_choose_file_to_open',
    '-Wl,--wrap=rd6_choose_file_to_save',
  ],
  c_pch: gui_pch,
  link_depends: gui_compiled_schemas,
  c_args: [
    '-DRD6_BUILD_ROOT="@0@"'.format(meson.project_build_root()),
    '-DRD6_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
  ],
)

# build-aux/check runs all of them under the sanitizers, and only these in the optimised build too.
optimised_too = ['gui/test-halt', 'gui/test-jog', 'gui/test-leaving', 'gui/test-operative']

foreach name : gui_tests
  test(
    name,
    gui_test_program,
    args: name,
    depends: [catalogues, rd6_setup, rd6_sim],
    env: test_env,
    protocol: 'tap',
    suite: name in optimised_too ? 'gui' : ['gui', 'sanitized-only'],
    priority: 1, # they take longest
    timeout: 300,
  )
endforeach
