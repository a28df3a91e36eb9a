#include "profibus/fdl.h"

#include "base/error.h"
#include "base/i18n.h"
#include "profibus/backlog.h"
#include "profibus/describe.h"
#include "profibus/finder.h"
#include "profibus/services.h"

#define ATTEMPTS 3
#define LATE_MEMORY 20
#define CHARACTER_BITS 11
#define LATEST_REPLY_BITS 100 /* at 500000 baud; lower rates allow less */
#define YIELD_PERIOD_US RD6_MS(10)
#define BUSY_LIMIT_US RD6_MS(500)

/* After this many requests in a row that brought only damaged bytes, the cable may lead to a bus
 * with a master at another rate. */
#define GARBLED_LIMIT 12

typedef struct {
    guint8 count_bits; /* for the next request; 0 before the first */
    gboolean owes;     /* a request timed out, so its reply may still come */
    guint timed_out;   /* the requests until a second reply can no longer be such a late one */
    Rd6DpBacklog backlog;
} Node;

struct Rd6Fdl {
    Rd6Port *port;
    Rd6Clock *clock;
    guint baud, address;
    Rd6FdlHooks hooks;
    Rd6DpFinder finder;
    Node nodes[RD6_DP_BROADCAST + 1];

    char *rival;
    gboolean listening; /* until `listen_until_us` */
    gint64 listen_until_us;
    guint garbled;

    gint64 busy_until_us; /* the end of the latest traffic that we know of */
    Rd6DpEchoes echoes;

    const Rd6FdlRequest *open; /* the request that waits for its reply */
    gint64 sent_us;
    Rd6Telegram *reply;
    gboolean damaged;
    guint lone_answer; /* the node that has just answered all it was asked; else the broadcast */
};

gint64 rd6_fdl_now_us(Rd6Fdl *fdl)
{
    return rd6_clock_now_us(fdl->clock);
}

guint rd6_fdl_own_address(Rd6Fdl *fdl, guint node)
{
    return fdl->address + (node == fdl->address);
}

const char *rd6_fdl_get_rival(Rd6Fdl *fdl)
{
    return fdl->rival;
}

void rd6_fdl_restart_count(Rd6Fdl *fdl, guint node)
{
    fdl->nodes[node].count_bits = 0;
}

static void record(Rd6Fdl *fdl, Rd6FrameKind kind, const guint8 *bytes, gsize count)
{
    gboolean answers = kind == RD6_FRAME_REPLY || kind == RD6_FRAME_EXCEPTION;

    if (fdl->hooks.record != NULL)
        fdl->hooks.record(kind, bytes, count, answers ? rd6_fdl_now_us(fdl) - fdl->sent_us : 0,
                          fdl->hooks.data);
}

static gboolean is_foreign(Rd6Fdl *fdl, const Rd6Telegram *telegram)
{
    return telegram->kind != RD6_TELEGRAM_ACKNOWLEDGE &&
           (telegram->kind == RD6_TELEGRAM_TOKEN || rd6_telegram_is_request(telegram) ||
            telegram->to != rd6_fdl_own_address(fdl, telegram->from));
}

static gboolean take_answer(Rd6Fdl *fdl, const Rd6Telegram *telegram)
{
    const Rd6FdlRequest *request = fdl->open;

    if (telegram->kind == RD6_TELEGRAM_ACKNOWLEDGE)
        return request != NULL && !request->needs_data;

    Rd6DpBacklog *backlog = &fdl->nodes[telegram->from].backlog;
    gboolean is_status = rd6_dp_backlog_take_status(backlog, telegram);
    if (request == NULL || telegram->from != request->node)
        return FALSE;
    if (request->function == RD6_DP_ASK_STATUS)
        return is_status || (backlog->requests == 0 && telegram->data.length == 0);
    return !is_status && (telegram->data.length == 0 || telegram->from_sap == request->sap);
}

static gboolean is_refusal(const Rd6Telegram *telegram)
{
    guint outcome = telegram->code & RD6_DP_CODE;

    return outcome >= RD6_DP_USER_ERROR && outcome <= RD6_DP_SERVICE_CLOSED;
}

static gboolean is_duplicate(Rd6Fdl *fdl, const Rd6Telegram *telegram)
{
    return telegram->kind == RD6_TELEGRAM_ADDRESSED && fdl->open == NULL &&
           telegram->from == fdl->lone_answer;
}

/* `foreign` is NULL if only bytes without a meaning were heard. */
static void note_rival(Rd6Fdl *fdl, const Rd6Telegram *foreign)
{
    if (fdl->rival == NULL)
        fdl->rival = rd6_dp_describe_rival(foreign);
}

static void on_found(const Rd6Telegram *telegram, const guint8 *bytes, gsize count, gpointer data)
{
    Rd6Fdl *fdl = data;

    if (telegram == NULL) {
        fdl->damaged = TRUE;
        record(fdl, fdl->open != NULL && count > 2 ? RD6_FRAME_DAMAGED : RD6_FRAME_STRAY, bytes,
               count);
    } else if (rd6_dp_echoes_take(&fdl->echoes, bytes, count)) {
        record(fdl, RD6_FRAME_ECHO, bytes, count);
    } else if (is_foreign(fdl, telegram)) {
        note_rival(fdl, telegram);
        record(fdl, RD6_FRAME_OTHER_MASTER, bytes, count);
    } else if (take_answer(fdl, telegram)) {
        *fdl->reply = *telegram;
        fdl->lone_answer =
            fdl->nodes[fdl->open->node].timed_out ? RD6_DP_BROADCAST : fdl->open->node;
        fdl->open = NULL;
        record(fdl, is_refusal(telegram) ? RD6_FRAME_EXCEPTION : RD6_FRAME_REPLY, bytes, count);
    } else if (is_duplicate(fdl, telegram)) {
        record(fdl, RD6_FRAME_DUPLICATE, bytes, count);
    } else {
        record(fdl, RD6_FRAME_LATE, bytes, count);
    }
}

/* Hears what arrives first, or nothing until `deadline_us`. The count, or -1. */
static gssize receive(Rd6Fdl *fdl, gint64 deadline_us, GError **error)
{
    guint8 bytes[RD6_DP_MAX_BYTES];
    gssize count = fdl->port->ops->read(fdl->port, bytes, sizeof bytes, deadline_us, error);

    if (count > 0) {
        gint64 now_us = rd6_fdl_now_us(fdl);
        fdl->busy_until_us = MAX(fdl->busy_until_us, now_us);
        rd6_dp_finder_feed(&fdl->finder, bytes, (gsize)count);
    }
    return count;
}

static gboolean check_rival(Rd6Fdl *fdl, GError **error)
{
    return fdl->rival == NULL || rd6_fail(error, RD6_ERROR_REFUSED, "%s", fdl->rival);
}

static gboolean check_turn(Rd6Fdl *fdl, GError **error)
{
    return fdl->hooks.must_yield == NULL || !fdl->hooks.must_yield(fdl->hooks.data) ||
           rd6_fail(error, RD6_ERROR_STOPPED, _("Interrupted."));
}

gboolean rd6_fdl_listen(Rd6Fdl *fdl, gint64 until_us, GError **error)
{
    gboolean heard = FALSE;
    gssize count;

    do {
        count = receive(fdl, until_us, error);
        heard |= count > 0;
    } while (count > 0 && rd6_fdl_now_us(fdl) < until_us);
    if (heard && fdl->listening) {
        /* A little more may tell who it is. */
        gint64 end_us = rd6_fdl_now_us(fdl) + BUSY_LIMIT_US;
        while (count >= 0 && fdl->rival == NULL && rd6_fdl_now_us(fdl) < end_us)
            count = receive(fdl, end_us, error);
        rd6_dp_finder_flush(&fdl->finder);
        note_rival(fdl, NULL);
    }
    return count >= 0;
}

static void begin_listening(Rd6Fdl *fdl)
{
    fdl->listening = TRUE;
    fdl->listen_until_us = rd6_fdl_now_us(fdl) + RD6_MS(RD6_DP_LISTEN_MS);
    fdl->garbled = 0;
}

gboolean rd6_fdl_await_silence(Rd6Fdl *fdl, GError **error)
{
    while (fdl->listening && fdl->rival == NULL) {
        gint64 until_us = rd6_fdl_now_us(fdl) + YIELD_PERIOD_US;

        if (!rd6_fdl_listen(fdl, MIN(until_us, fdl->listen_until_us), error))
            return FALSE;
        fdl->listening = until_us < fdl->listen_until_us;
        if (fdl->listening && fdl->rival == NULL && !check_turn(fdl, error))
            return FALSE;
    }
    return check_rival(fdl, error);
}

/* Returns once nothing has passed for `span_us`. */
static gboolean await_idle(Rd6Fdl *fdl, gint64 span_us, GError **error)
{
    gint64 limit_us = rd6_fdl_now_us(fdl) + span_us + BUSY_LIMIT_US;
    gssize count;

    while ((count = receive(fdl, fdl->busy_until_us + span_us, error)) > 0 && fdl->rival == NULL) {
        if (rd6_fdl_now_us(fdl) > limit_us)
            note_rival(fdl, NULL);
    }
    if (count < 0)
        return FALSE;
    rd6_dp_finder_flush(&fdl->finder);
    return check_rival(fdl, error);
}

static gboolean transmit(Rd6Fdl *fdl, const Rd6DpSent *frame, GError **error)
{
    if (!await_idle(fdl, rd6_dp_bits_us(fdl->baud, RD6_DP_IDLE_BITS), error))
        return FALSE;
    fdl->sent_us = rd6_fdl_now_us(fdl);
    if (!fdl->port->ops->write(fdl->port, frame->bytes, frame->count, error))
        return FALSE;
    fdl->busy_until_us =
        rd6_fdl_now_us(fdl) + rd6_dp_bits_us(fdl->baud, CHARACTER_BITS * frame->count);
    rd6_dp_echoes_add(&fdl->echoes, frame);
    record(fdl, RD6_FRAME_REQUEST, frame->bytes, frame->count);
    return TRUE;
}

/* Fails only if no retry may follow. */
static gboolean await_reply(Rd6Fdl *fdl, const Rd6FdlRequest *request, Rd6Telegram *reply,
                            gboolean *answered, GError **error)
{
    Node *node = &fdl->nodes[request->node];
    gint64 timeout_us = RD6_MS(request->timeout_ms);
    gint64 limit_us = fdl->busy_until_us + timeout_us + BUSY_LIMIT_US;
    gssize count = 1;

    rd6_dp_backlog_add(&node->backlog, request->function);
    fdl->open = request;
    fdl->reply = reply;
    fdl->damaged = FALSE;
    fdl->lone_answer = RD6_DP_BROADCAST;
    while (count > 0 && fdl->open != NULL && fdl->rival == NULL && rd6_fdl_now_us(fdl) < limit_us)
        count = receive(fdl, fdl->busy_until_us + timeout_us, error);
    /* After a stall of our own the reply may be waiting unread. */
    if (count > 0 && fdl->open != NULL)
        count = receive(fdl, 0, error);
    if (fdl->open != NULL)
        rd6_dp_finder_flush(&fdl->finder);

    *answered = fdl->open == NULL;
    fdl->open = NULL;
    if (*answered) {
        fdl->garbled = 0;
        node->timed_out -= node->timed_out > 0;
    } else if (!fdl->damaged) {
        node->timed_out = LATE_MEMORY;
        node->owes = TRUE;
        record(fdl, RD6_FRAME_TIMEOUT, NULL, 0);
    } else if (++fdl->garbled == GARBLED_LIMIT) {
        begin_listening(fdl);
    }
    return count >= 0 && check_rival(fdl, error);
}

static void encode(Rd6Fdl *fdl, const Rd6FdlRequest *request, guint count_bits, Rd6DpSent *frame)
{
    Rd6Telegram telegram = {
        .to = (guint8)request->node,
        .from = (guint8)rd6_fdl_own_address(fdl, request->node),
        .code = (guint8)(RD6_DP_REQUEST | count_bits | request->function),
        .to_sap = (guint8)request->sap,
        .from_sap = request->sap == RD6_DP_NO_SAP ? RD6_DP_NO_SAP : RD6_DP_MASTER_SAP,
    };

    if (request->data != NULL)
        telegram.data = *request->data;
    frame->count = rd6_telegram_encode(&telegram, frame->bytes);
}

/* After a timeout more replies may follow, and the next request must not talk over them. */
static gboolean converse(Rd6Fdl *fdl, const Rd6FdlRequest *request, guint count_bits,
                         Rd6Telegram *reply, GError **error)
{
    Node *node = &fdl->nodes[request->node];
    Rd6DpSent frame;

    encode(fdl, request, count_bits, &frame);
    for (guint left = request->once ? 1 : ATTEMPTS; left > 0 && !fdl->listening; left--) {
        gboolean answered;

        if ((!(request->urgent && left == ATTEMPTS) && !check_turn(fdl, error)) ||
            !transmit(fdl, &frame, error) || !await_reply(fdl, request, reply, &answered, error))
            return FALSE;
        if (!answered)
            continue;
        if (node->owes && !await_idle(fdl, RD6_MS(request->timeout_ms), error))
            return FALSE;
        node->owes = FALSE;
        return TRUE;
    }
    return rd6_fail(error, RD6_ERROR_NO_ANSWER, _("Node %u does not answer."), request->node);
}

/* Returns once no reply to an earlier request can come. An urgent request does not wait for this:
 * it is sent in advance too, and that reply is not trusted. */
static gboolean catch_up(Rd6Fdl *fdl, const Rd6FdlRequest *request, GError **error)
{
    Node *node = &fdl->nodes[request->node];
    Rd6FdlRequest status = {request->node, request->timeout_ms, RD6_DP_ASK_STATUS, RD6_DP_NO_SAP,
                            .needs_data = TRUE};
    Rd6Telegram reply;

    if (node->backlog.requests > 0 && request->urgent) {
        node->count_bits = 0;
        if (!converse(fdl, request, RD6_DP_COUNT_BIT, &reply, error))
            return FALSE;
    }
    while (node->backlog.requests > 0) {
        if (!converse(fdl, &status, 0, &reply, error))
            return FALSE;
    }
    return TRUE;
}

gboolean rd6_fdl_request(Rd6Fdl *fdl, const Rd6FdlRequest *request, Rd6Telegram *reply,
                         GError **error)
{
    Node *node = &fdl->nodes[request->node];

    if (!rd6_fdl_await_silence(fdl, error))
        return FALSE;
    if (request->function == RD6_DP_SEND) {
        Rd6DpSent frame;
        encode(fdl, request, 0, &frame);
        gboolean sent = transmit(fdl, &frame, error);
        fdl->busy_until_us += rd6_dp_bits_us(fdl->baud, LATEST_REPLY_BITS);
        return sent;
    }
    if (request->function == RD6_DP_ASK_STATUS)
        return converse(fdl, request, 0, reply, error);
    if (!catch_up(fdl, request, error))
        return FALSE;

    guint count_bits = node->count_bits != 0 ? node->count_bits : RD6_DP_COUNT_BIT;
    if (!converse(fdl, request, count_bits, reply, error)) {
        if (node->backlog.requests > 0)
            node->count_bits = 0;
        return FALSE;
    }
    rd6_dp_backlog_take_reply(&node->backlog);
    node->count_bits = (guint8)((count_bits ^ RD6_DP_COUNT_BIT) | RD6_DP_COUNT_VALID);
    return TRUE;
}

Rd6Fdl *rd6_fdl_open(Rd6Connector *connector, const Rd6Settings *settings, guint address,
                     const Rd6FdlHooks *hooks, GError **error)
{
    Rd6Port *port = rd6_connector_open(connector, settings, error);

    if (port == NULL)
        return NULL;

    Rd6Fdl *fdl = g_new0(Rd6Fdl, 1);
    fdl->port = port;
    fdl->clock = rd6_connector_get_clock(connector);
    fdl->baud = settings->baud;
    fdl->address = address;
    fdl->hooks = *hooks;
    fdl->lone_answer = RD6_DP_BROADCAST;
    fdl->finder.found = on_found;
    fdl->finder.data = fdl;
    begin_listening(fdl);
    return fdl;
}

void rd6_fdl_close(Rd6Fdl *fdl)
{
    rd6_port_close(fdl->port);
    g_free(fdl->rival);
    g_free(fdl);
}
