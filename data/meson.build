datadir = get_option('datadir')

install_subdir('examples', install_dir: datadir / meson.project_name())
if windows
  subdir_done()
endif

install_man('man/rd6ctl.1', 'man/rd6-sim.1')
install_data('rd6ctl.bash', rename: 'rd6ctl', install_dir: datadir / 'bash-completion/completions')
foreach program : get_option('gui') ? ['rd6-setup', 'rd6-sim'] : ['rd6-sim']
  install_symlink(program, pointing_to: 'rd6ctl', install_dir: datadir / 'bash-completion/completions')
endforeach
if not get_option('gui')
  subdir_done()
endif

install_man('man/rd6-setup.1')
install_data('../resources/icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')

foreach file : [
  ['.desktop.in', '.desktop', 'desktop', 'applications'],
  ['.metainfo.xml.in', '.metainfo.xml', 'xml', 'metainfo'],
  ['.mime.xml.in', '.xml', 'xml', 'mime/packages'],
]
  i18n.merge_file(
    input: app_id + file[0],
    output: app_id + file[1],
    type: file[2],
    po_dir: '../po',
    data_dirs: '../po',
    install: true,
    install_dir: datadir / file[3],
  )
endforeach

# These run only without DESTDIR; a package leaves them to the system's triggers.
import('gnome').post_install(glib_compile_schemas: true)
foreach update : [['update-mime-database', 'mime'], ['update-desktop-database', 'applications']]
  if find_program(update[0], required: false).found()
    meson.add_install_script(
      'sh', '-c', '[ -n "$DESTDIR" ] || "$0" "$MESON_INSTALL_PREFIX/$1"', update[0], datadir / update[1],
    )
  endif
endforeach
