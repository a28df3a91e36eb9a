/* Looking at a bus without taking a slave over. These block, and call back on the same thread.
 * Cancelling gives RD6_ERROR_STOPPED. */
#pragma once

#include "port/port.h"
#include "profibus/finder.h"
#include "profibus/frames.h"
#include "profibus/stations.h"

#include <gio/gio.h>

/* Sends nothing, for `span_us` or, with 0, until it is cancelled. `found` gets all that passes. */
gboolean rd6_dp_listen(Rd6Connector *connector, const Rd6Settings *settings, gint64 span_us,
                       Rd6DpFoundFunc found, gpointer data, GCancellable *cancellable,
                       GError **error);

/* Any may be NULL. */
typedef struct {
    /* With its ident, diagnosis and configuration, as far as it gives them. */
    void (*found)(const Rd6Station *station, gpointer data);
    /* `done` is 0 while it is listening for other masters. */
    void (*progress)(guint address, guint done, guint total, gpointer data);
    Rd6FrameFunc frame;
    gpointer data;
} Rd6DpScanObserver;

/* On a bus without a master, asks each address, the one in `settings` first. It changes nothing in
 * any slave. Finding nothing is not an error; another master is (RD6_ERROR_REFUSED). */
gboolean rd6_dp_scan(Rd6Connector *connector, const Rd6Settings *settings,
                     const Rd6DpScanObserver *observer, GCancellable *cancellable, GError **error);

/* Gives the slave in `settings` a new address, if it is what `plan` expects; see
 * rd6_dp_set_address(). Of the observer, only `frame` is called. */
gboolean rd6_dp_move_slave(Rd6Connector *connector, const Rd6Settings *settings,
                           const Rd6DpPlan *plan, guint address, const Rd6DpScanObserver *observer,
                           GCancellable *cancellable, GError **error);
