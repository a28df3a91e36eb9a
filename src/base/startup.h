/* What each of our programs does first. */
#pragma once

#include <glib.h>

/* Sets up the locale and the text domain, and returns the arguments, the program's name first, in
 * the encoding of GLib's file names: as given on Unix, UTF-8 on Windows. Free with g_strfreev(). */
GStrv rd6_startup(char **argv);
