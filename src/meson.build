# Each folder adds to these lists.
core_sources = []
core_deps = [gio_dep, math_dep]

core_pch = meson.current_source_dir() / 'base/pch/gio-pch.h'

subdir('base')
subdir('model')
subdir('files')
subdir('port')
subdir('bus')
subdir('modbus')
subdir('profibus')
subdir('ansi')
subdir('unit')
subdir('parameters')
subdir('commissioning')
subdir('program')
subdir('monitor')
subdir('firmware')
subdir('record')
subdir('journal')
subdir('machine')
subdir('listen')
subdir('report')

core_dep = declare_dependency(
  link_with: static_library(
    'rd6core',
    core_sources,
    c_pch: core_pch,
    dependencies: core_deps,
    include_directories: includes,
  ),
  dependencies: core_deps,
  include_directories: includes,
)

program_icon = []
if windows
  program_icon = import('windows').compile_resources(
    '../resources/windows/rd6-setup.rc',
    include_directories: include_directories('../resources/windows'),
  )
endif

subdir('sim')
subdir('cli')
if get_option('gui')
  subdir('gui')
endif
