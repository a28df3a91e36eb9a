/* The machine's serial ports: listing them, and a connector for one. */
#pragma once

#include "link/port.h"

typedef struct {
    char *path;
    char *description;  /* never NULL */
    char *usb_identity; /* "vendor:product:serial number", or NULL if it is no USB adapter */
} Rd6PortInfo;

/* Rd6PortInfo, USB adapters first. It opens no port for communication, but may block for some
 * milliseconds: call it off the main loop. */
GPtrArray *rd6_serial_list(void);

/* Each opening locks the port before changing its settings. A USB adapter that was opened once is
 * found again by its identity if it returns under another name. */
Rd6Connector *rd6_serial_connector_new(const char *path);

/* The same with another source for the list of ports. */
typedef GPtrArray *(*Rd6PortLister)(void);
Rd6Connector *rd6_serial_connector_new_listed(const char *path, Rd6PortLister list);
