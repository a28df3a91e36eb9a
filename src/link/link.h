/* Modbus transactions on an open port, one at a time: the silence between frames, echoes, noise
 * and late replies. It never retries, since only its caller knows what may be sent twice. */
#pragma once

#include "link/health.h"
#include "link/port.h"
#include "link/rtu.h"

typedef struct Rd6Link Rd6Link;

typedef struct {
    void (*frame)(const Rd6Frame *frame, gpointer data);
    /* Whether something more urgent waits. The transaction then ends with RD6_ERROR_STOPPED, as
     * soon as that will not talk over a reply. May be NULL. */
    gboolean (*must_yield)(gpointer data);
    gpointer data;
} Rd6LinkHooks;

typedef enum {
    RD6_IN_TURN, /* after a failure, first makes sure that no late reply is on its way */
    RD6_URGENT,  /* waits only for the silence between frames; its reply proves less */
} Rd6Priority;

/* `health` is the caller's, so that the counts outlive a port that goes and returns. */
Rd6Link *rd6_link_open(Rd6Connector *connector, const Rd6Settings *settings, Rd6Health *health,
                       const Rd6LinkHooks *hooks, GError **error);
void rd6_link_close(Rd6Link *link);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Link, rd6_link_close)

void rd6_link_address(Rd6Link *link, guint node, guint timeout_ms);

/* A read fills in `request->words`. Fails with RD6_ERROR_NO_ANSWER, _EXCEPTION, _PORT or _STOPPED.
 */
gboolean rd6_link_transact(Rd6Link *link, Rd6Request *request, Rd6Priority priority,
                           GError **error);

/* Does no I/O. Fails with RD6_ERROR_REFUSED, the cause and the remedy if another master or a second
 * unit at our address was heard in the last five seconds. */
gboolean rd6_link_check_alone(Rd6Link *link, GError **error);

/* Sends nothing for `span_us`, and records what the line carries. A second unit at our address is
 * heard only if this directly follows a read. Fails with RD6_ERROR_PORT or _STOPPED. */
gboolean rd6_link_listen(Rd6Link *link, gint64 span_us, GError **error);

/* Whether the latest exception says "there is no such thing here" rather than "not now". */
gboolean rd6_link_was_rejected(Rd6Link *link);
/* Whether the latest exception says "busy, ask again later". */
gboolean rd6_link_was_busy(Rd6Link *link);
