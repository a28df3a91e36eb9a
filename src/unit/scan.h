/* Finding units on a line, by reading only. */
#pragma once

#include "bus/frame.h"
#include "model/identity.h"
#include "port/port.h"

#include <gio/gio.h>

typedef struct {
    Rd6Settings settings; /* ready to connect with */
    gboolean fits_model;
    gboolean has_identity; /* another device may refuse to give one */
    Rd6Identity identity;
    const char *fault; /* untranslated advice if its replies are damaged or come twice, else NULL */
    gboolean answers;  /* FALSE if all its replies were damaged */
} Rd6Found;

typedef struct {
    Rd6Settings settings; /* being tried */
    guint done, total;
} Rd6ScanProgress;

/* Called on the scanning thread. Any may be NULL. */
typedef struct {
    void (*found)(const Rd6Found *found, gpointer data);
    void (*progress)(const Rd6ScanProgress *progress, gpointer data);
    void (*frame)(const Rd6Frame *frame, gpointer data);
    gpointer data;
} Rd6ScanObserver;

/* Tries each node address of Modbus or ANSI at `settings`, its own node and other likely ones
 * first. `all_settings` adds 9600, 19200 and 115200 baud with each parity, or the three rates of
 * ANSI. A timeout above the default lengthens the wait for each node. Blocks. Finding nothing is no
 * error; cancelling gives RD6_ERROR_STOPPED. */
gboolean rd6_scan(Rd6Connector *connector, const Rd6Settings *settings, gboolean all_settings,
                  const Rd6ScanObserver *observer, GCancellable *cancellable, GError **error);
