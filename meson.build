project(
  'rd6-setup',
  'c',
  version: '1.1.0',
  license: 'LGPL-2.1-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

app_id = 'org.rd6setup.RD6Setup'
cc = meson.get_compiler('c')
windows = host_machine.system() == 'windows'

add_project_arguments(
  cc.get_supported_arguments(
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
    '-Wcast-align',
    '-Wconversion',
    '-Wno-sign-conversion',
    '-Wdouble-promotion',
    '-Wduplicated-cond',
    '-Wformat=2',
    '-Wimplicit-fallthrough',
    '-Wlogical-op',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="rd6"',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  language: 'c',
)

if windows
  # MinGW's isnan() and isfinite() set this warning off.
  add_project_arguments(cc.get_supported_arguments('-Wno-float-conversion'), language: 'c')
endif

config = configuration_data()
config.set_quoted('APP_ID', app_id)
config.set_quoted('PACKAGE_VERSION', meson.project_version())
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set_quoted('LOCALEDIR', get_option('prefix') / get_option('localedir'))
configure_file(output: 'config.h', configuration: config)

gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
math_dep = cc.find_library('m', required: false)
i18n = import('i18n')
includes = include_directories('.', 'src')

subdir('po')
subdir('src')
subdir('data')
if get_option('tests').allowed()
  subdir('tests')
endif

doc_dir = get_option('datadir') / 'doc' / meson.project_name()
install_data('README.md', 'COPYING', install_dir: doc_dir)
install_subdir('docs', install_dir: doc_dir)
# The manual links to the examples.
install_subdir('data/examples', install_dir: doc_dir / 'data')
