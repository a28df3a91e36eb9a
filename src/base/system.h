/* What starting a program needs from the operating system. */
#pragma once

#include <glib.h>

/* Prepares the process, and returns what rd6_startup() does. */
GStrv rd6_system_prepare(char **argv);

/* Has gettext look for our catalogues in `folder`. */
void rd6_system_bind_catalogues(const char *folder);

/* Has gettext use this two-letter language, whatever the locale. */
void rd6_system_set_language(const char *code);

/* The folder that the running program lies in; NULL if the system does not tell. */
char *rd6_program_folder(void);
