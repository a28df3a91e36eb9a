/* What each operating system supplies to serial.c. */
#pragma once

#include "link/port.h"

/* Locks, then sets up. Fails with RD6_ERROR_PORT, the cause and the remedy. */
Rd6Port *rd6_serial_open(const char *path, const Rd6Settings *settings, GError **error);

/* The name under which the system lists the port at `path`. */
char *rd6_serial_listed_name(const char *path);

/* The words for failures that all systems share. */
void rd6_serial_set_missing(GError **error, const char *path);
void rd6_serial_set_gone(GError **error, const char *path, const char *reason);
