#include "link/link.h"

#include "base/error.h"
#include "base/i18n.h"

#include <string.h>

/* USB adapters deliver a frame in bursts, by default up to 16 ms apart. */
#define BURST_GAP_US RD6_MS(60)
/* How often a wait looks whether it must yield. */
#define SLICE_US RD6_MS(5)
/* The least time that a unit is given to begin its reply before we yield. */
#define MIN_PATIENCE_US RD6_MS(20)
/* Fewer bytes than this are noise rather than a reply that was damaged. */
#define MIN_DAMAGED_BYTES 3
/* Probes read 1 to this many registers, which no other request does. */
#define PROBE_SIZES (RD6_INPUTS_FAST - 1)
#define LAST_REJECTING_EXCEPTION 3
#define AWAITED_BYTES 2

typedef struct {
    guint8 bytes[256];
    gsize count;
} Inbox;

struct Rd6Link {
    Rd6Port *port;
    Rd6Clock *clock;
    Rd6Settings settings;
    Rd6Health *health;
    Rd6LinkHooks hooks;
    Rd6Request latest;
    gint64 sent_us;       /* when the latest request began */
    gint64 busy_until_us; /* the end of the latest byte on the wire, in either direction */
    gint64 failed_us;
    gint64 latency_us;    /* smoothed, from a request's end to the first byte of its reply */
    gboolean out_of_step; /* a reply to an earlier request may still come */
    guint probes;
    guint exception;
};

Rd6Link *rd6_link_open(Rd6Connector *connector, const Rd6Settings *settings, Rd6Health *health,
                       const Rd6LinkHooks *hooks, GError **error)
{
    Rd6Port *port = rd6_connector_open(connector, settings, error);
    if (port == NULL)
        return NULL;

    Rd6Link *link = g_new(Rd6Link, 1);
    *link = (Rd6Link){port, rd6_connector_get_clock(connector), *settings, health, *hooks};
    link->busy_until_us = rd6_clock_now_us(link->clock);
    return link;
}

void rd6_link_close(Rd6Link *link)
{
    rd6_port_close(link->port);
    g_free(link);
}

void rd6_link_address(Rd6Link *link, guint node, guint timeout_ms)
{
    /* A reply names its node, so one node's cannot pass for another's. */
    if (node != link->settings.node)
        link->out_of_step = FALSE;
    link->settings.node = node;
    link->settings.timeout_ms = timeout_ms;
}

gboolean rd6_link_was_rejected(Rd6Link *link)
{
    return link->exception <= LAST_REJECTING_EXCEPTION;
}

static gint64 now_us(Rd6Link *link)
{
    return rd6_clock_now_us(link->clock);
}

static gboolean must_yield(Rd6Link *link, GError **error)
{
    if (link->hooks.must_yield == NULL || !link->hooks.must_yield(link->hooks.data))
        return FALSE;
    rd6_set_error(error, RD6_ERROR_STOPPED, _("Stopped."));
    return TRUE;
}

static void record(Rd6Link *link, Rd6FrameKind kind, const guint8 *bytes, gsize count)
{
    Rd6Frame frame = {
        .time_us = kind == RD6_FRAME_REQUEST ? link->sent_us : now_us(link),
        .kind = (guint8)kind,
        .function = (guint8)link->latest.function,
        .address = (guint16)link->latest.address,
        .count = (guint8)link->latest.count,
    };

    if (kind == RD6_FRAME_REPLY || kind == RD6_FRAME_EXCEPTION)
        frame.reply_time_us = (gint32)MIN(frame.time_us - link->sent_us, G_MAXINT32);
    rd6_health_count(link->health, &frame);
    if (link->hooks.frame == NULL)
        return;

    gsize done = 0;
    do {
        frame.length = (guint8)MIN(count - done, sizeof frame.bytes);
        memcpy(frame.bytes, bytes + done, frame.length);
        link->hooks.frame(&frame, link->hooks.data);
        done += frame.length;
    } while (done < count);
}

/* Records bytes that are neither echo nor reply. TRUE if they hold a damaged reply, which they
 * can only while one is `missing`. */
static gboolean record_leftovers(Rd6Link *link, const guint8 *bytes, gsize count, gboolean missing)
{
    gboolean damaged = FALSE;

    for (gsize at = 0; at < count;) {
        gsize length = rd6_rtu_sound_length(bytes + at, count - at);
        Rd6FrameKind kind = bytes[at] == link->settings.node ? RD6_FRAME_LATE : RD6_FRAME_FOREIGN;

        if (length == 0) {
            while (at + length < count &&
                   rd6_rtu_sound_length(bytes + at + length, count - at - length) == 0)
                length++;
            kind = missing && !damaged && length >= MIN_DAMAGED_BYTES ? RD6_FRAME_DAMAGED
                                                                      : RD6_FRAME_STRAY;
        }
        damaged |= kind == RD6_FRAME_DAMAGED;
        record(link, kind, bytes + at, length);
        at += length;
    }
    return damaged;
}

static gssize receive(Rd6Link *link, Inbox *inbox, gint64 deadline_us, GError **error)
{
    gssize count = link->port->ops->read(link->port, inbox->bytes + inbox->count,
                                         sizeof inbox->bytes - inbox->count, deadline_us, error);
    if (count > 0) {
        inbox->count += (gsize)count;
        link->busy_until_us = now_us(link);
    }
    return count;
}

static gboolean drain(Rd6Link *link, Inbox *inbox, Rd6Priority priority, GError **error)
{
    gint64 silence_us = rd6_settings_silence_us(&link->settings);
    gint64 give_up_us = now_us(link) + BURST_GAP_US;

    if (priority == RD6_IN_TURN)
        give_up_us += RD6_MS(link->settings.timeout_ms) +
                      rd6_settings_wire_us(&link->settings, RD6_FRAME_MAX_BYTES);

    for (;;) {
        gint64 quiet_us = link->busy_until_us + silence_us;
        if (priority == RD6_IN_TURN && (link->out_of_step || inbox->count >= MIN_DAMAGED_BYTES))
            quiet_us = MAX(link->busy_until_us, link->failed_us) + MAX(BURST_GAP_US, silence_us);

        gssize count = receive(link, inbox, MIN(quiet_us, now_us(link) + SLICE_US), error);
        if (count < 0 || must_yield(link, error))
            return FALSE;
        if (count == 0 && now_us(link) >= quiet_us)
            return TRUE;
        if (inbox->count == sizeof inbox->bytes || (count > 0 && now_us(link) >= give_up_us)) {
            /* A halt is worth sending into any noise. */
            return priority == RD6_URGENT ||
                   rd6_fail(error, RD6_ERROR_NO_ANSWER,
                            _("The line never falls silent. Check its bias resistors, and that no "
                              "other master is on it."));
        }
    }
}

static gboolean wait_for_silence(Rd6Link *link, Rd6Priority priority, GError **error)
{
    Inbox inbox = {.count = 0};
    gboolean silent = drain(link, &inbox, priority, error);

    record_leftovers(link, inbox.bytes, inbox.count, FALSE);
    return silent && !must_yield(link, error);
}

static gboolean send_query(Rd6Link *link, const Rd6Query *query, GError **error)
{
    const Rd6PortOps *ops = link->port->ops;

    link->sent_us = now_us(link);
    if (!(ops->send_request != NULL ? ops->send_request : ops->write)(link->port, query->bytes,
                                                                      query->length, error))
        return FALSE;
    link->busy_until_us = now_us(link) + rd6_settings_wire_us(&link->settings, query->length);
    record(link, RD6_FRAME_REQUEST, query->bytes, query->length);
    return TRUE;
}

/* Waking for each byte would be most of our processor time, so once the reply has begun we sleep
 * until its last few bytes are due. */
static void sleep_through_reply(Rd6Link *link, const Rd6Query *query, const guint8 *bytes,
                                gsize count)
{
    if (count >= 2 && count + AWAITED_BYTES < query->reply_length &&
        memcmp(bytes, query->reply_head, 2) == 0)
        rd6_clock_sleep_until(
            link->clock,
            now_us(link) +
                rd6_settings_wire_us(&link->settings, query->reply_length - count - AWAITED_BYTES));
}

/* Reads until the reply is there or cannot come any more. FALSE if cut short by `error`. */
static gboolean await_reply(Rd6Link *link, const Rd6Query *query, Inbox *inbox, GError **error)
{
    gint64 request_end_us = link->busy_until_us;
    gint64 timeout_us = request_end_us + RD6_MS(link->settings.timeout_ms);
    gint64 patient_us = request_end_us + MAX(MIN_PATIENCE_US, link->latency_us * 3 / 2);
    gint64 gap_us = BURST_GAP_US + rd6_settings_silence_us(&link->settings);
    gint64 deadline_us = timeout_us;
    gint64 first_byte_us = 0;

    while (inbox->count < sizeof inbox->bytes) {
        gint64 look_us = MAX(patient_us, now_us(link) + SLICE_US);
        gssize count = receive(link, inbox, MIN(deadline_us, look_us), error);
        if (count < 0)
            return FALSE;
        if (count == 0) {
            if (now_us(link) >= deadline_us)
                return TRUE;
            if (now_us(link) >= link->busy_until_us + MIN_PATIENCE_US && must_yield(link, error))
                return FALSE;
            continue;
        }

        Rd6Match match =
            rd6_rtu_match(query, link->health->counts.echo, inbox->bytes, inbox->count, FALSE);
        gsize after_echo = match.echo.start + match.echo.length;
        if (first_byte_us == 0 && inbox->count > (link->health->counts.echo ? query->length : 0))
            first_byte_us = now_us(link);
        if (match.reply.length > 0) {
            link->latency_us += (MAX(first_byte_us - request_end_us, 0) - link->latency_us) / 4;
            return TRUE;
        }

        /* Nothing better will follow a reply that is all there but damaged. */
        gboolean spoilt =
            inbox->count - after_echo >= query->reply_length &&
            rd6_rtu_sound_length(inbox->bytes + after_echo, inbox->count - after_echo) == 0;
        deadline_us = MAX(spoilt ? 0 : timeout_us, now_us(link) + gap_us);
        if (match.echo.length > 0 || !link->health->counts.echo)
            sleep_through_reply(link, query, inbox->bytes + after_echo, inbox->count - after_echo);
    }
    return TRUE;
}

static gboolean fail_with_exception(Rd6Link *link, GError **error)
{
    const Rd6Request *request = &link->latest;
    Rd6Register found = {.label = N_("undocumented")};

    if (request->function == RD6_READ_INPUT)
        rd6_input_register_at(request->address, &found);
    else
        rd6_holding_register_at(request->address, &found);
    return rd6_fail(
        error, RD6_ERROR_EXCEPTION,
        rd6_request_is_read(request)
            ? _("Node %u refused the read from register 0x%02X (%s): %s (exception %u).")
            : _("Node %u refused the write to register 0x%02X (%s): %s (exception %u)."),
        link->settings.node, request->address, _(found.label),
        _(rd6_exception_label(link->exception)), link->exception);
}

static gboolean accept_reply(Rd6Link *link, Rd6Request *request, const guint8 *reply, gsize length)
{
    if (reply[1] & RD6_RTU_EXCEPTION_FLAG) {
        link->exception = reply[2];
        record(link, RD6_FRAME_EXCEPTION, reply, length);
        return FALSE;
    }
    for (gsize i = 0; rd6_request_is_read(request) && i < request->count; i++)
        request->words[i] = (guint16)(reply[3 + 2 * i] << 8 | reply[4 + 2 * i]);
    record(link, RD6_FRAME_REPLY, reply, length);
    return TRUE;
}

/* Records all that came back, in order, and says what it amounts to. */
static gboolean conclude(Rd6Link *link, Rd6Request *request, const Rd6Query *query,
                         const Inbox *inbox, GError **cut_short, GError **error)
{
    Rd6LineCounts *counts = &link->health->counts;
    Rd6Match match = rd6_rtu_match(query, counts->echo, inbox->bytes, inbox->count, TRUE);
    gsize at = match.echo.start + match.echo.length;

    if (match.echo.length > 0) {
        counts->echo = TRUE;
        record_leftovers(link, inbox->bytes, match.echo.start, FALSE);
        record(link, RD6_FRAME_ECHO, query->bytes, query->length);
    } else if (match.reply.length > 0 && match.reply.start == 0 && rd6_request_is_read(request)) {
        counts->echo = FALSE;
    }

    if (match.reply.length > 0) {
        gsize end = match.reply.start + match.reply.length;
        record_leftovers(link, inbox->bytes + at, match.reply.start - at, FALSE);
        gboolean accepted =
            accept_reply(link, request, inbox->bytes + match.reply.start, match.reply.length);
        record_leftovers(link, inbox->bytes + end, inbox->count - end, FALSE);
        return accepted || fail_with_exception(link, error);
    }

    gboolean damaged = record_leftovers(link, inbox->bytes + at, inbox->count - at, TRUE);
    link->out_of_step = TRUE;
    link->failed_us = damaged ? 0 : now_us(link);
    if (*cut_short != NULL)
        return rd6_fail_with(error, cut_short);
    if (damaged)
        return rd6_fail(error, RD6_ERROR_NO_ANSWER, _("The reply of node %u was damaged."),
                        link->settings.node);
    record(link, RD6_FRAME_TIMEOUT, inbox->bytes, 0);
    return rd6_fail(error, RD6_ERROR_NO_ANSWER, _("Node %u did not answer within %u ms."),
                    link->settings.node, link->settings.timeout_ms);
}

static gboolean exchange(Rd6Link *link, Rd6Request *request, Rd6Priority priority, GError **error)
{
    Rd6Query query = rd6_rtu_encode(link->settings.node, request);
    Inbox inbox = {.count = 0};
    g_autoptr(GError) cut_short = NULL;

    if (!wait_for_silence(link, priority, error))
        return FALSE;
    link->latest = *request;
    if (!send_query(link, &query, error))
        return FALSE;
    await_reply(link, &query, &inbox, &cut_short);
    return conclude(link, request, &query, &inbox, &cut_short, error);
}

gboolean rd6_link_transact(Rd6Link *link, Rd6Request *request, Rd6Priority priority, GError **error)
{
    /* A reply does not say which request it answers, and no wait is sure to outlast a late one.
     * But a unit answers in order: once it has answered a read of a length that no open request
     * has, nothing older can follow. */
    if (link->out_of_step && priority == RD6_IN_TURN) {
        Rd6Request probe = {RD6_READ_INPUT, RD6_INPUT_ALARMS, link->probes++ % PROBE_SIZES + 1};
        if (!exchange(link, &probe, priority, error))
            return FALSE;
        link->out_of_step = FALSE;
    }
    return exchange(link, request, priority, error);
}
