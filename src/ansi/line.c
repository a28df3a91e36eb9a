#include "ansi/line.h"

#include "base/error.h"
#include "base/i18n.h"

#include <string.h>

/* How often a wait checks whether it must yield. */
#define SLICE_US RD6_MS(10)
/* A USB adapter may pause for this long in the middle of a message. */
#define BURST_GAP_US RD6_MS(40)
/* Fewer bytes than this are noise rather than a reply that was damaged. */
#define MIN_DAMAGED_BYTES 3

typedef struct {
    guint8 bytes[256];
    gsize count;
    gint64 latest_us; /* when the last of them came */
} Inbox;

/* What the inbox holds for the open request. */
typedef struct {
    Rd6AnsiMessage reply; /* RD6_ANSI_JUNK while there is none */
    gsize reply_at;
    gboolean has_echo, has_rival;
    gsize junk; /* bytes since the last whole message */
} Finding;

static gint64 now_us(Rd6AnsiLine *line)
{
    return rd6_clock_now_us(line->clock);
}

static gint64 wire_us(Rd6AnsiLine *line, gsize bytes)
{
    return rd6_settings_wire_us(&line->settings, bytes);
}

static gboolean is_request(const Rd6AnsiMessage *message)
{
    return message->kind == RD6_ANSI_READ || message->kind == RD6_ANSI_WRITE;
}

static gboolean is_echo(Rd6AnsiLine *line, const Rd6AnsiMessage *message)
{
    return message->kind == line->request.kind && message->node == line->request.node &&
           message->number == line->request.number;
}

/* --- The record --- */

static void record(Rd6AnsiLine *line, Rd6FrameKind kind, const guint8 *bytes, gsize count)
{
    Rd6Frame frame = {
        .time_us = kind == RD6_FRAME_REQUEST ? line->sent_us : now_us(line),
        .protocol = RD6_PROTOCOL_ANSI,
        .kind = (guint8)kind,
        .function = (guint8)line->request.kind,
        .address = (guint16)line->request.number,
        .length = (guint8)MIN(count, RD6_FRAME_MAX_BYTES),
    };

    if (kind == RD6_FRAME_REPLY || kind == RD6_FRAME_EXCEPTION)
        frame.reply_time_us = (gint32)MIN(frame.time_us - line->sent_us, G_MAXINT32);
    memcpy(frame.bytes, bytes, frame.length);
    rd6_health_count(line->health, &frame);
    if (line->hooks.frame != NULL)
        line->hooks.frame(&frame, line->hooks.data);
}

static Rd6FrameKind classify_unasked(Rd6AnsiLine *line, const Rd6AnsiMessage *message,
                                     gboolean follows_rival)
{
    if (is_request(message)) {
        /* The echo of a request that we gave up on may come as late as its reply. */
        gboolean is_ours = is_echo(line, message) && !line->is_answered;
        return is_ours || (line->is_out_of_step && line->health->counts.echo)
                   ? RD6_FRAME_ECHO
                   : RD6_FRAME_OTHER_MASTER;
    }
    if (follows_rival)
        return RD6_FRAME_OTHER_MASTER;
    if (message->kind != RD6_ANSI_VALUE)
        return RD6_FRAME_STRAY;
    return line->is_answered && message->number == line->request.number ? RD6_FRAME_DUPLICATE
                                                                        : RD6_FRAME_LATE;
}

/* Bytes that hold no awaited reply. A run of junk at their end is recorded as `last_junk`. */
static void record_unasked(Rd6AnsiLine *line, const guint8 *bytes, gsize count,
                           Rd6FrameKind last_junk)
{
    gboolean follows_rival = FALSE;
    gsize junk = 0;

    for (gsize at = 0; at < count;) {
        Rd6AnsiMessage message = rd6_ansi_parse(bytes + at, count - at);

        if (message.length == 1 && (junk > 0 || message.kind == RD6_ANSI_JUNK)) {
            junk++;
        } else {
            Rd6FrameKind kind = classify_unasked(line, &message, follows_rival);
            if (junk > 0)
                record(line, RD6_FRAME_STRAY, bytes + at - junk, junk);
            record(line, kind, bytes + at, message.length);
            follows_rival = kind == RD6_FRAME_OTHER_MASTER && is_request(&message);
            junk = 0;
        }
        at += message.length;
    }
    if (junk > 0)
        record(line, last_junk, bytes + count - junk, junk);
}

/* --- Receiving --- */

/* Waits for one slice at most. */
static gboolean receive(Rd6AnsiLine *line, Inbox *inbox, gint64 deadline_us, GError **error)
{
    gint64 slice_end_us = now_us(line) + SLICE_US;
    gssize count = line->port->ops->read(line->port, inbox->bytes + inbox->count,
                                         sizeof inbox->bytes - inbox->count,
                                         MIN(deadline_us, slice_end_us), error);

    if (count > 0) {
        inbox->count += (gsize)count;
        inbox->latest_us = now_us(line);
    }
    return count >= 0;
}

static gboolean is_full(const Inbox *inbox)
{
    return inbox->count == sizeof inbox->bytes;
}

static gboolean may_go_on(Rd6AnsiLine *line, GError **error)
{
    return line->hooks.must_yield == NULL || !line->hooks.must_yield(line->hooks.data) ||
           rd6_fail(error, RD6_ERROR_STOPPED, _("Stopped."));
}

/* Records what comes until `end_us`, and hears a message that has begun to its end. */
static gboolean hear_until(Rd6AnsiLine *line, Inbox *inbox, gint64 end_us, GError **error)
{
    gboolean hears;

    do {
        hears = receive(line, inbox, end_us, error) && may_go_on(line, error);
        if (inbox->count > 0)
            end_us = MAX(end_us, inbox->latest_us + BURST_GAP_US);
    } while (hears && !is_full(inbox) && now_us(line) < end_us);
    record_unasked(line, inbox->bytes, inbox->count, RD6_FRAME_STRAY);
    return hears;
}

gboolean rd6_ansi_line_listen(Rd6AnsiLine *line, gint64 span_us, GError **error)
{
    gint64 end_us = now_us(line) + span_us;

    do {
        if (!hear_until(line, &(Inbox){.count = 0}, end_us, error))
            return FALSE;
    } while (now_us(line) < end_us);
    return TRUE;
}

static gboolean wait_for_silence(Rd6AnsiLine *line, GError **error)
{
    Inbox inbox = {.count = 0};

    return hear_until(line, &inbox, line->quiet_us, error) &&
           (!is_full(&inbox) ||
            rd6_fail(error, RD6_ERROR_NO_ANSWER,
                     _("The line is never silent. Check its bias resistors, and make sure that no "
                       "other master is connected.")));
}

/* --- The exchange --- */

/* EOT, ACK and NAK have no check, so they count only where nothing else is around them. */
static gboolean answers(Rd6AnsiLine *line, const Rd6AnsiMessage *message, gboolean is_alone)
{
    if (line->request.kind == RD6_ANSI_WRITE)
        return is_alone && (message->kind == RD6_ANSI_ACK || message->kind == RD6_ANSI_NAK);
    return message->kind == RD6_ANSI_VALUE ? message->number == line->request.number
                                           : is_alone && message->kind == RD6_ANSI_UNKNOWN;
}

static Finding find_reply(Rd6AnsiLine *line, const Inbox *inbox)
{
    Finding found = {{RD6_ANSI_JUNK}};

    for (gsize at = 0; at < inbox->count;) {
        Rd6AnsiMessage message = rd6_ansi_parse(inbox->bytes + at, inbox->count - at);

        /* No reply names its drive, so one that follows another master's request may be its own. */
        if (!found.has_rival &&
            answers(line, &message, found.junk == 0 && at + 1 == inbox->count)) {
            found.reply = message;
            found.reply_at = at;
            break;
        }
        if (is_request(&message) && classify_unasked(line, &message, FALSE) == RD6_FRAME_ECHO)
            found.has_echo = TRUE;
        else if (is_request(&message))
            found.has_rival = TRUE;
        found.junk = message.length == 1 ? found.junk + 1 : 0;
        at += message.length;
    }
    return found;
}

/* An EOT may be the first byte of an echo, unless that has passed or the adapter gives none. */
static gboolean is_certain(Rd6AnsiLine *line, const Finding *found)
{
    if (found->reply.kind != RD6_ANSI_UNKNOWN)
        return found->reply.kind != RD6_ANSI_JUNK;
    return found->has_echo || (line->knows_echo && !line->health->counts.echo);
}

static gboolean await_reply(Rd6AnsiLine *line, Inbox *inbox, gint64 timeout_us, Finding *found,
                            GError **error)
{
    gint64 deadline_us = timeout_us;

    while (!is_certain(line, found) && !is_full(inbox) && now_us(line) < deadline_us) {
        if (!receive(line, inbox, deadline_us, error))
            return FALSE;
        *found = find_reply(line, inbox);

        /* Nothing better will follow a reply that is there but damaged. */
        gboolean is_damaged = found->junk >= MIN_DAMAGED_BYTES &&
                              (found->has_echo || !line->health->counts.echo) && line->knows_echo &&
                              !line->is_out_of_step;
        if (inbox->count > 0)
            deadline_us = MAX(is_damaged ? 0 : timeout_us, inbox->latest_us + BURST_GAP_US);
    }
    return TRUE;
}

static void accept_reply(Rd6AnsiLine *line, const Inbox *inbox, const Finding *found)
{
    const guint8 *reply = inbox->bytes + found->reply_at;
    const guint8 *rest = reply + found->reply.length;
    gboolean has_value = found->reply.kind == RD6_ANSI_VALUE;

    record_unasked(line, inbox->bytes, found->reply_at, RD6_FRAME_STRAY);
    if (found->has_echo || (has_value && found->reply_at == 0)) {
        line->health->counts.echo = found->has_echo;
        line->knows_echo = TRUE;
    }
    /* "No such parameter" is an ordinary reply: a backup gets hundreds. */
    record(line, found->reply.kind == RD6_ANSI_NAK ? RD6_FRAME_EXCEPTION : RD6_FRAME_REPLY, reply,
           found->reply.length);
    line->is_answered = has_value && !line->is_out_of_step;
    record_unasked(line, rest, (gsize)(inbox->bytes + inbox->count - rest), RD6_FRAME_STRAY);
    /* A single byte may have been noise just before the true reply. */
    line->quiet_us = inbox->latest_us + rd6_settings_silence_us(&line->settings) +
                     (has_value ? 0 : wire_us(line, 1));
}

static gboolean fail_unanswered(Rd6AnsiLine *line, const Inbox *inbox, const Finding *found,
                                guint timeout_ms, GError **error)
{
    gboolean is_damaged = found->junk >= MIN_DAMAGED_BYTES;
    Rd6Settings asked = line->settings;

    asked.node = line->request.node;
    record_unasked(line, inbox->bytes, inbox->count,
                   is_damaged ? RD6_FRAME_DAMAGED : RD6_FRAME_STRAY);
    line->is_out_of_step = TRUE;
    line->health->counts.echo |= found->has_echo;
    if (is_damaged)
        return rd6_fail(error, RD6_ERROR_NO_ANSWER, _("The reply of drive %s was damaged."),
                        rd6_node_text(&asked).text);
    record(line, RD6_FRAME_TIMEOUT, inbox->bytes, 0);
    return rd6_fail(error, RD6_ERROR_NO_ANSWER, _("Drive %s did not answer within %u ms."),
                    rd6_node_text(&asked).text, timeout_ms);
}

gboolean rd6_ansi_line_exchange(Rd6AnsiLine *line, const Rd6AnsiMessage *request, guint timeout_ms,
                                Rd6AnsiMessage *reply, GError **error)
{
    guint8 bytes[RD6_ANSI_MAX_BYTES];
    guint length = rd6_ansi_encode(request, bytes);
    Finding found = {{RD6_ANSI_JUNK}};
    Inbox inbox = {.count = 0};

    if (!wait_for_silence(line, error))
        return FALSE;
    line->request = *request;
    line->is_answered = FALSE;
    line->sent_us = now_us(line);
    if (!line->port->ops->write(line->port, bytes, length, error))
        return FALSE;
    record(line, RD6_FRAME_REQUEST, bytes, length);

    /* This wait does not yield, because no drive on such a line takes a halt. */
    if (!await_reply(line, &inbox, line->sent_us + wire_us(line, length) + RD6_MS(timeout_ms),
                     &found, error))
        return FALSE;
    if (found.reply.kind == RD6_ANSI_JUNK)
        return fail_unanswered(line, &inbox, &found, timeout_ms, error);
    accept_reply(line, &inbox, &found);
    *reply = found.reply;
    return TRUE;
}
