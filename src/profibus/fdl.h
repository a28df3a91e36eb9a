/* Requests and replies on a bus where we are the only master: the idle time, the frame count bit,
 * retries, echoes and late replies.
 *
 * Nothing is sent before the bus has been silent for RD6_DP_LISTEN_MS. Once anything has been heard
 * that another master may have sent, nothing is sent ever again. */
#pragma once

#include "bus/frame.h"
#include "port/port.h"
#include "profibus/telegram.h"

#define RD6_DP_LISTEN_MS 3000
#define RD6_DP_OWN_ADDRESS 0 /* the usual one of a service tool */

typedef struct Rd6Fdl Rd6Fdl;

/* Either may be NULL. */
typedef struct {
    /* All that passes. `reply_time_us` is 0 unless this is the reply to our request. */
    void (*record)(Rd6FrameKind kind, const guint8 *bytes, gsize count, gint64 reply_time_us,
                   gpointer data);
    /* Whether something more urgent waits. A request then ends with RD6_ERROR_STOPPED, as soon as
     * that will not talk over a reply. */
    gboolean (*must_yield)(gpointer data);
    gpointer data;
} Rd6FdlHooks;

typedef struct {
    guint node;
    guint timeout_ms;
    Rd6DpFunction function;
    guint sap;            /* or RD6_DP_NO_SAP */
    const Rd6Bytes *data; /* may be NULL */
    gboolean needs_data;  /* a short acknowledgement is not an answer to it */
    gboolean urgent;      /* it does not yield before its first attempt */
    gboolean once;        /* no retries */
} Rd6FdlRequest;

/* `address` is our own. Toward a slave with that same address we use the next one. */
Rd6Fdl *rd6_fdl_open(Rd6Connector *connector, const Rd6Settings *settings, guint address,
                     const Rd6FdlHooks *hooks, GError **error);
void rd6_fdl_close(Rd6Fdl *fdl);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Fdl, rd6_fdl_close)

gint64 rd6_fdl_now_us(Rd6Fdl *fdl);
guint rd6_fdl_own_address(Rd6Fdl *fdl, guint node);

/* Why nothing may be sent any more, as a sentence; NULL while all is well. */
const char *rd6_fdl_get_rival(Rd6Fdl *fdl);

/* Returns once sending is allowed. Requests do this themselves. */
gboolean rd6_fdl_await_silence(Rd6Fdl *fdl, GError **error);

/* Sends nothing until `until_us`, but hears what passes. Fails only with RD6_ERROR_PORT. */
gboolean rd6_fdl_listen(Rd6Fdl *fdl, gint64 until_us, GError **error);

/* A retry makes the slave repeat its reply and not act again. `reply` is NULL for RD6_DP_SEND.
 * Fails with RD6_ERROR_NO_ANSWER, _PORT, _STOPPED, or _REFUSED because of a rival. */
gboolean rd6_fdl_request(Rd6Fdl *fdl, const Rd6FdlRequest *request, Rd6Telegram *reply,
                         GError **error);

/* The next request to `node` is a first one, on which it acts whatever came before. */
void rd6_fdl_restart_count(Rd6Fdl *fdl, guint node);
