support_includes = include_directories('..')
support_dep = declare_dependency(
  link_with: static_library('support', 'rig.c', 'scratch.c', dependencies: sim_dep, include_directories: support_includes),
  dependencies: sim_dep,
  include_directories: support_includes,
)
