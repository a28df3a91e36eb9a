# build-aux/translations keeps it.po in step with the sources.
catalogues = i18n.gettext(meson.project_name(), preset: 'glib')[0]
