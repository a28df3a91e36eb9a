/* The thread of one bus. It runs work for the units on that bus, and polls them in between. */
#pragma once

#include "unit/unit.h"

/* Counted. The thread ends with the last reference, which must not be dropped on it. */
typedef struct Rd6Worker Rd6Worker;

Rd6Worker *rd6_worker_new(void);
Rd6Worker *rd6_worker_ref(Rd6Worker *worker);
void rd6_worker_unref(Rd6Worker *worker);

/* Called on the thread, in order. TRUE asks to be called again after the next poll. */
typedef gboolean (*Rd6Work)(gpointer data);
void rd6_worker_push(Rd6Worker *worker, Rd6Work work, gpointer data);

/* From now on the unit belongs to the thread. Removing it disconnects it, and waits for that. */
void rd6_worker_add(Rd6Worker *worker, Rd6Unit *unit);
void rd6_worker_remove(Rd6Worker *worker, Rd6Unit *unit);

/* --- On the thread --- */

/* Joins the bus of the other units, if any is connected. Fails with RD6_ERROR_INVALID if that is
 * another port, or has other settings. */
gboolean rd6_worker_connect(Rd6Worker *worker, Rd6Unit *unit, Rd6Connector *connector,
                            const Rd6Settings *settings, GError **error);
/* Stops every axis, and frees the port. */
void rd6_worker_disconnect_all(Rd6Worker *worker);
