gui_sources += files('name-button.c', 'question-bar.c')
