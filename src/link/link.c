#include "link/link.h"

#include "base/error.h"
#include "base/i18n.h"
#include "device/registers.h"
#include "link/traffic.h"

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
#define EXCEPTION_STILL_WORKING 5
#define EXCEPTION_BUSY 6
#define AWAITED_BYTES 2
/* Some units and converters hear nothing for a while after each reply. These pauses are tried. */
#define PAUSE_STEP_US RD6_MS(8)
#define MAX_PAUSE_US RD6_MS(48)
#define PAUSE_TOLERANCE_US RD6_MS(2)
#define PAUSE_TRIALS 12
#define MISSES_BEFORE_PAUSE 2
/* Short enough for the watchdog, and for readings to stay fresh. */
#define RIVAL_LISTEN_US RD6_MS(300)
#define DIAGNOSIS_PERIOD_US RD6_MS(3000)

typedef struct {
    gboolean out_of_step; /* a reply to an earlier request may still come */
    guint misses;         /* unanswered requests in a row, of those that closely followed a reply */
    gint64 pause_us;
} Node;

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
    gint64 latency_us; /* smoothed, from a request's end to the first byte of its reply */
    gint64 replied_us; /* the end of the latest reply */
    gint64 rest_us;    /* from the reply before it to the latest request */
    gint64 next_diagnosis_us;
    Node nodes[RD6_MAX_NODE + 1];
    Rd6Traffic traffic;
    gboolean probing;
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
    link->replied_us = link->busy_until_us - BURST_GAP_US;
    return link;
}

void rd6_link_close(Rd6Link *link)
{
    rd6_port_close(link->port);
    g_free(link);
}

void rd6_link_address(Rd6Link *link, guint node, guint timeout_ms)
{
    link->settings.node = node;
    link->settings.timeout_ms = timeout_ms;
}

gboolean rd6_link_was_rejected(Rd6Link *link)
{
    return link->exception <= LAST_REJECTING_EXCEPTION;
}

gboolean rd6_link_was_busy(Rd6Link *link)
{
    return link->exception == EXCEPTION_STILL_WORKING || link->exception == EXCEPTION_BUSY;
}

static gint64 now_us(Rd6Link *link)
{
    return rd6_clock_now_us(link->clock);
}

static Node *addressed(Rd6Link *link)
{
    return &link->nodes[link->settings.node];
}

gboolean rd6_link_check_alone(Rd6Link *link, GError **error)
{
    const char *rival = rd6_health_rival(link->health, now_us(link));

    return rival == NULL || rd6_fail(error, RD6_ERROR_REFUSED,
                                     _("Only Stop and Emergency can be sent to node %u. %s"),
                                     link->settings.node, _(rival));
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
        gsize length = rd6_rtu_frame_length(bytes + at, count - at);
        Rd6FrameKind kind;

        if (length > 0) {
            kind = rd6_traffic_classify(&link->traffic, link->settings.node, bytes + at, length);
            if (bytes[at] != link->settings.node && bytes[at] != 0)
                link->health->counts.other_node = bytes[at];
        } else {
            while (at + length < count &&
                   rd6_rtu_frame_length(bytes + at + length, count - at - length) == 0)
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

/* Whether the bytes end with another master's request and its reply, so that the line is free. */
static gboolean ends_with_transaction(const Inbox *inbox)
{
    gboolean asked = FALSE;

    for (gsize at = 0; at < inbox->count;) {
        gsize length = rd6_rtu_frame_length(inbox->bytes + at, inbox->count - at);
        gboolean is_reply = length > 0 && rd6_rtu_reply_length(inbox->bytes + at, length) > 0;
        if (asked && is_reply && at + length == inbox->count)
            return TRUE;
        asked = length > 0 && !asked && (!is_reply || inbox->bytes[at + 1] == RD6_WRITE_ONE);
        at += MAX(length, 1);
    }
    return FALSE;
}

static gboolean drain(Rd6Link *link, Inbox *inbox, Rd6Priority priority, GError **error)
{
    const Node *node = addressed(link);
    gint64 silence_us = MAX(rd6_settings_silence_us(&link->settings), node->pause_us);
    gint64 give_up_us = now_us(link) + BURST_GAP_US;

    if (priority == RD6_IN_TURN)
        give_up_us += RD6_MS(link->settings.timeout_ms) +
                      rd6_settings_wire_us(&link->settings, RD6_FRAME_MAX_BYTES);

    for (;;) {
        gint64 quiet_us = link->busy_until_us + silence_us;
        if (priority == RD6_IN_TURN && (node->out_of_step || inbox->count >= MIN_DAMAGED_BYTES) &&
            !ends_with_transaction(inbox))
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

gboolean rd6_link_listen(Rd6Link *link, gint64 span_us, GError **error)
{
    gint64 end_us = now_us(link) + span_us;
    Inbox inbox = {.count = 0};
    gboolean listening = TRUE;

    for (;;) {
        /* A frame that has begun is heard to its end. */
        gint64 quiet_us = link->busy_until_us + BURST_GAP_US;
        gint64 until_us = inbox.count > 0 ? MIN(quiet_us, end_us + BURST_GAP_US) : end_us;
        gssize count = receive(link, &inbox, MIN(until_us, now_us(link) + SLICE_US), error);

        listening = count >= 0 && !must_yield(link, error);
        if (listening && inbox.count < sizeof inbox.bytes && (count > 0 || now_us(link) < until_us))
            continue;
        record_leftovers(link, inbox.bytes, inbox.count, FALSE);
        inbox.count = 0;
        if (!listening || now_us(link) >= end_us)
            return listening;
    }
}

static gboolean send_query(Rd6Link *link, const Rd6Query *query, GError **error)
{
    const Rd6PortOps *ops = link->port->ops;

    link->sent_us = now_us(link);
    link->rest_us = link->sent_us - link->replied_us;
    rd6_traffic_sent(&link->traffic, query);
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
            rd6_rtu_frame_length(inbox->bytes + after_echo, inbox->count - after_echo) == 0;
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
        rd6_traffic_answered(&link->traffic, query, link->probing);
        link->replied_us = link->busy_until_us;
        if (link->rest_us < BURST_GAP_US)
            addressed(link)->misses = 0;
        gboolean accepted =
            accept_reply(link, request, inbox->bytes + match.reply.start, match.reply.length);
        record_leftovers(link, inbox->bytes + end, inbox->count - end, FALSE);
        return accepted || fail_with_exception(link, error);
    }

    gboolean damaged = record_leftovers(link, inbox->bytes + at, inbox->count - at, TRUE);
    if (match.echo.length == 0)
        rd6_traffic_heard_nothing(&link->traffic);
    addressed(link)->out_of_step = TRUE;
    link->failed_us = damaged ? 0 : now_us(link);
    if (*cut_short != NULL)
        return rd6_fail_with(error, cut_short);
    if (damaged)
        return rd6_fail(error, RD6_ERROR_NO_ANSWER, _("The reply of node %u was damaged."),
                        link->settings.node);
    addressed(link)->misses += link->rest_us < BURST_GAP_US;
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

/* A reply does not say which request it answers, and no wait is sure to outlast a late one. But a
 * unit answers in order: once it has answered a read of a length that no open request has, nothing
 * older can follow. */
static gboolean probe(Rd6Link *link, GError **error)
{
    Rd6Request request = {RD6_READ_INPUT, RD6_INPUT_ALARMS, link->probes++ % PROBE_SIZES + 1};

    link->probing = TRUE;
    gboolean answered = exchange(link, &request, RD6_IN_TURN, error);
    link->probing = FALSE;
    if (answered)
        addressed(link)->out_of_step = FALSE;
    return answered;
}

/* Called just after a reply. Lengthens the pause until a request that follows a reply is heard. */
static gboolean learn_pause(Rd6Link *link, GError **error)
{
    Node *node = addressed(link);
    gint64 known_us = node->pause_us;
    gboolean usable = TRUE;

    for (int trial = 0; usable && trial < PAUSE_TRIALS && node->pause_us <= MAX_PAUSE_US; trial++) {
        gint64 planned_us = MAX(node->pause_us, rd6_settings_silence_us(&link->settings));
        g_autoptr(GError) cause = NULL;

        if (probe(link, &cause)) {
            /* If this computer was slow to send, the trial proves nothing. */
            if (link->rest_us > planned_us + PAUSE_TOLERANCE_US)
                continue;
            if (node->pause_us > known_us)
                known_us = node->pause_us + PAUSE_TOLERANCE_US;
            break;
        }
        node->pause_us += PAUSE_STEP_US;
        usable =
            cause->code == RD6_ERROR_NO_ANSWER ? probe(link, error) : rd6_fail_with(error, &cause);
    }
    node->pause_us = known_us;
    node->misses = 0;
    return usable;
}

static void diagnose_port(Rd6Link *link)
{
    if (link->port->ops->diagnose == NULL || now_us(link) < link->next_diagnosis_us)
        return;

    g_autofree char *advice = link->port->ops->diagnose(link->port);
    link->health->port_advice = g_intern_string(advice);
    link->next_diagnosis_us = now_us(link) + DIAGNOSIS_PERIOD_US;
}

gboolean rd6_link_transact(Rd6Link *link, Rd6Request *request, Rd6Priority priority, GError **error)
{
    Node *node = addressed(link);
    g_autoptr(GError) cause = NULL;

    if (priority == RD6_URGENT)
        return exchange(link, request, priority, error);
    /* Our own requests drown another master's, which must not make us think that it has gone. */
    if (rd6_health_other_master_is_fading(link->health, now_us(link)) &&
        !rd6_link_listen(link, RIVAL_LISTEN_US, error))
        return FALSE;
    if (node->out_of_step && probe(link, &cause) && node->misses >= MISSES_BEFORE_PAUSE)
        learn_pause(link, &cause);
    link->health->counts.pause_us = node->pause_us;
    if (cause == NULL && exchange(link, request, priority, &cause))
        return TRUE;
    if (cause->code == RD6_ERROR_NO_ANSWER)
        diagnose_port(link);
    return rd6_fail_with(error, &cause);
}
