/* What each operating system supplies to serial.c. */
#pragma once

#include "port/serial.h"

/* The first member of each system's own struct. */
typedef struct {
    Rd6Port port;
    char *name;
    char *adapter; /* its description; NULL if the system does not list the port */
    Rd6Settings wanted;
} Rd6SerialPort;

/* Locks, then sets up. Fails with RD6_ERROR_PORT, the cause and the remedy. `in_use` tells whether
 * another program has the port. */
Rd6SerialPort *rd6_serial_open(const char *path, const Rd6Settings *settings, gboolean *in_use,
                               GError **error);

/* The baud rate that the driver reports, or 0. */
guint rd6_serial_read_rate(Rd6SerialPort *port);

/* A value that changes whenever a port comes or goes. It opens no port. */
gint64 rd6_serial_devices_stamp(void);

/* Advice if the driver reports other settings than the wanted ones, else NULL. */
char *rd6_serial_check_settings(const Rd6SerialPort *self, Rd6Settings actual);

/* The name under which the system lists the port at `path`. */
char *rd6_serial_listed_name(const char *path);

/* The words for failures that all systems share. */
void rd6_serial_set_missing(GError **error, const char *path);
void rd6_serial_set_gone(GError **error, const char *path, const char *reason);
