# Each folder adds to these lists.
gui_sources = files(
  'application.c',
  'context.c',
  'demo.c',
  'feature-list.c',
  'halt-buttons.c',
  'halt-clicks.c',
  'help.c',
  'inhibitor.c',
  'keys.c',
  'leave.c',
  'options.c',
  'page.c',
  'preferences.c',
  'shell.c',
  'status-panel.c',
  'style.c',
  'support-file.c',
  'units.c',
  'window.c',
  'workspace.c',
)
gui_ui = ['halt-buttons', 'shell', 'shortcuts', 'status-panel'] # ui/NAME.ui
gui_css = ['shell'] # resources/css/NAME.css
gui_icons = ['rd6-emergency', 'rd6-stop'] # resources/icons/NAME-symbolic.svg
gui_schemas = [app_id] # data/NAME.gschema.xml
gui_deps = [
  sim_dep,
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
]

subdir('widgets')
subdir('axis')
subdir('serial')
subdir('operative')
subdir('drive')
subdir('parameters')
subdir('commissioning')
subdir('program')
subdir('scope')
subdir('monitor')
subdir('firmware')
subdir('report')
subdir('machine')

root = meson.project_source_root()

entries = [f'<file alias="icons/scalable/apps/@app_id@.svg">resources/icons/@app_id@.svg</file>']
foreach name : gui_ui
  entries += f'<file>ui/@name@.ui</file>'
endforeach
foreach name : gui_css
  entries += f'<file alias="css/@name@.css">resources/css/@name@.css</file>'
endforeach
foreach name : gui_icons
  icon = name + '-symbolic.svg'
  entries += f'<file alias="icons/scalable/actions/@icon@">resources/icons/@icon@</file>'
endforeach
gui_resources = import('gnome').compile_resources(
  'resources',
  configure_file(
    input: root / 'resources/rd6-setup.gresource.xml.in',
    output: 'rd6-setup.gresource.xml',
    configuration: {'FILES': '\n    '.join(entries)},
  ),
  source_dir: '../..',
  c_name: 'rd6',
)

# The program finds this compiled copy in the build folder, and under any prefix.
schema_files = []
foreach name : gui_schemas
  schema_files += root / 'data' / name + '.gschema.xml'
endforeach
gui_compiled_schemas = custom_target(
  input: schema_files,
  output: 'gschemas.compiled',
  command: [find_program('glib-compile-schemas'), '--strict', '--targetdir=@OUTDIR@', root / 'data'],
  build_by_default: true,
  install: true,
  install_dir: get_option('datadir') / meson.project_name(),
)
install_data(schema_files, install_dir: get_option('datadir') / 'glib-2.0/schemas')

gui_args = [
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
]
gui_pch = meson.current_source_dir() / 'pch/gtk-pch.h'
gui_dep = declare_dependency(
  link_whole: static_library(
    'rd6gui',
    gui_sources,
    gui_resources[0],
    c_args: gui_args,
    c_pch: gui_pch,
    dependencies: gui_deps,
  ),
  compile_args: gui_args,
  dependencies: gui_deps,
)

rd6_setup = executable(
  'rd6-setup',
  'main.c',
  program_icon,
  dependencies: gui_dep,
  link_depends: gui_compiled_schemas,
  win_subsystem: 'windows',
  install: true,
)
