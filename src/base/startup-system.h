/* The part of startup.c that differs between operating systems. */
#pragma once

#include <glib.h>

/* Prepares the process, and returns what rd6_startup() does. */
GStrv rd6_startup_system(char **argv);

/* Has gettext look for our catalogues in `folder`. */
void rd6_system_bind_catalogues(const char *folder);

/* Has gettext use this two-letter language, whatever the locale. */
void rd6_system_set_language(const char *code);
