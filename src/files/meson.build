core_sources += files('csv.c', 'file.c', 'ini.c', 'ini-values.c', 'ini-write.c', 'text.c', 'writer.c')
core_sources += files(windows ? 'writer-windows.c' : 'writer-unix.c')
