/* One request and its reply on an ANSI line: the pause between them, the adapter's echo, and the
 * record of all that arrives. */
#pragma once

#include "ansi/message.h"
#include "bus/protocol.h"

typedef struct {
    Rd6Port *port;
    Rd6Clock *clock;
    Rd6Settings settings;
    Rd6Health *health;
    Rd6LinkHooks hooks;

    Rd6AnsiMessage request; /* the latest */
    gint64 sent_us;
    gint64 quiet_us;         /* the next request waits until then */
    gboolean knows_echo;     /* a reply has shown whether the adapter echoes */
    gboolean is_answered;    /* a second reply to the latest request would be another drive's */
    gboolean is_out_of_step; /* a reply to an earlier request may still come */
} Rd6AnsiLine;

/* A reply is a value of the same parameter or RD6_ANSI_UNKNOWN for a read, and ACK or NAK for a
 * write. Fails with RD6_ERROR_NO_ANSWER, _PORT or _STOPPED. */
gboolean rd6_ansi_line_exchange(Rd6AnsiLine *line, const Rd6AnsiMessage *request, guint timeout_ms,
                                Rd6AnsiMessage *reply, GError **error);

/* Sends nothing. Fails with RD6_ERROR_PORT or _STOPPED. */
gboolean rd6_ansi_line_listen(Rd6AnsiLine *line, gint64 span_us, GError **error);
