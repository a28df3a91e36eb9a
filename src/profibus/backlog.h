/* What may still arrive for earlier requests: their echoes, and the replies of a slave.
 *
 * A reply does not say which request it answers, but a slave answers in order, and its reply to a
 * status request looks like no other. Once a status request has been answered, no reply to an
 * earlier request can follow. */
#pragma once

#include "profibus/telegram.h"

typedef struct {
    gsize count;
    guint8 bytes[RD6_DP_MAX_BYTES];
} Rd6DpSent;

/* Our latest requests, which the adapter may yet return. Begin with all zero. */
typedef struct {
    Rd6DpSent unechoed[4];
    guint next;
} Rd6DpEchoes;

void rd6_dp_echoes_add(Rd6DpEchoes *echoes, const Rd6DpSent *sent);
/* TRUE if these bytes are one of them, which is then forgotten. */
gboolean rd6_dp_echoes_take(Rd6DpEchoes *echoes, const guint8 *bytes, gsize count);

/* The requests that one slave has not answered. Begin with all zero. */
typedef struct {
    guint requests;                        /* all but status requests */
    guint statuses_before, statuses_after; /* before and after the latest of those */
} Rd6DpBacklog;

void rd6_dp_backlog_add(Rd6DpBacklog *backlog, Rd6DpFunction function);

/* TRUE if `telegram`, which came from the slave, answers one of the status requests. */
gboolean rd6_dp_backlog_take_status(Rd6DpBacklog *backlog, const Rd6Telegram *telegram);

/* For a reply that can answer only the latest request or one of its retries. */
void rd6_dp_backlog_take_reply(Rd6DpBacklog *backlog);
