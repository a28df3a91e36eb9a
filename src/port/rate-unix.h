/* A terminal's baud rate as a number. The C library's own calls know only the rates that have a
 * name, and most rates of Profibus have none. */
#pragma once

#include <glib.h>

/* Sets errno if it fails. */
gboolean rd6_terminal_set_rate(int fd, guint baud);

/* What the driver really uses, or 0 if that cannot be read. */
guint rd6_terminal_get_rate(int fd);
