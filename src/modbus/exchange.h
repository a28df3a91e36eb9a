/* One request and what came of it, on a serial line or through a gateway. */
#pragma once

#include "modbus/rtu.h"

typedef struct {
    Rd6Request request; /* a read fills in its words */
    guint timeout_ms;
    Rd6Priority priority;
    gint64 pause_us;      /* the least silence before it */
    gboolean out_of_step; /* a reply to an earlier request may still come */

    /* What came of it. */
    gboolean sent;
    Rd6FrameKind result; /* if it was sent; see rd6_rtu_record_answer() */
    guint exception;
    gint64 rest_us; /* from the previous reply to this request */
    gint64 sampled_us;
} Rd6Exchange;

/* Takes the values or the exception code, as `result` says. `reply` begins with the node address.
 */
void rd6_exchange_take_reply(Rd6Exchange *exchange, const guint8 *reply);

/* Fails with RD6_ERROR_NO_ANSWER, for a damaged reply or a timeout. */
gboolean rd6_exchange_fail(const Rd6Exchange *exchange, GError **error);
