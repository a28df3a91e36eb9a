/* The machine's serial ports: listing them, and a connector for one. */
#pragma once

#include "port/port.h"

typedef struct {
    char *path;
    char *description;  /* never NULL */
    char *usb_identity; /* "vendor:product:serial number", or NULL if it is no USB adapter */
    guint usb_address;  /* changes each time the adapter is plugged in; 0 if unknown */
} Rd6PortInfo;

/* Rd6PortInfo, USB adapters first. The system is asked only after its devices have changed, and
 * never while we open a port, because asking opens some ports for a moment. It may block: call it
 * off the main loop. */
GPtrArray *rd6_serial_list(void);

/* Each opening locks the port before changing its settings. A USB adapter that was opened once is
 * found again by its identity if it returns under another name. If that could
 * be a different port, the opening fails: it might lead to another machine.
 * `path` may also name a line behind a gateway; see address.h. */
Rd6Connector *rd6_serial_connector_new(const char *path);

/* Where this system lets the user shorten the adapter's latency timer. */
char *rd6_serial_explain_latency(const char *path);

/* A connector with another source for the list of ports. */
typedef GPtrArray *(*Rd6PortLister)(void);
Rd6Connector *rd6_serial_connector_new_listed(const char *path, Rd6PortLister list);
