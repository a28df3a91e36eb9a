/* Who may use a serial device, and who does. */
#pragma once

#include <glib.h>

/* The process that holds a UUCP lock file for the device, or 0. */
int rd6_serial_lock_file_owner(const char *device);

/* Both set RD6_ERROR_PORT with the remedy. `device` is `path` with its links resolved. */
void rd6_serial_set_denied(GError **error, const char *path);
void rd6_serial_set_busy(GError **error, const char *path, const char *device);

/* Advice if another program has the port behind `fd` open too, else NULL. Other users' programs
 * cannot be seen, so `bytes_stolen` tells whether bytes were taken from us. */
char *rd6_serial_explain_sharing(const char *path, int fd, gboolean bytes_stolen);
