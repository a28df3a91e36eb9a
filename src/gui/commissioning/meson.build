gui_sources += files('commissioning-page.c', 'form.c', 'model.c', 'stages.c')
gui_ui += ['commissioning-form', 'commissioning-page']
gui_icons += ['rd6-commissioning']
