#include "modbus/line.h"

#include "base/error.h"
#include "base/i18n.h"
#include "modbus/bursts.h"
#include "modbus/library.h"
#include "modbus/reply-end.h"

#include <string.h>

/* How often a wait checks whether it must yield. */
#define SLICE_US RD6_MS(5)
/* The least time that a unit is given to begin or continue its reply before we yield. */
#define MIN_PATIENCE_US RD6_MS(20)
#define AWAITED_BYTES 2
/* libmodbus takes over again after this many clean replies in a row. */
#define CLEAN_REPLIES 16

struct Rd6RtuLine {
    Rd6Port *port;
    Rd6Clock *clock;
    Rd6Settings settings;
    Rd6RtuRecorder *recorder;
    Rd6LineCounts *counts;
    Rd6LinkHooks hooks;
    Rd6Library *library;  /* NULL if libmodbus cannot use the port */
    guint finder_turns;   /* the clean replies that are still needed */
    gint64 busy_until_us; /* the end of the latest byte on the wire, in either direction */
    gint64 failed_us;
    gint64 replied_us; /* the end of the latest reply */
    gint64 latency_us; /* smoothed, from a request's end to the first byte of its reply */
    Rd6Bursts bursts;
    Rd6Sender senders[RD6_MAX_NODE + 1];
    gint64 reply_end_us; /* estimated, while that reply is the latest traffic; otherwise 0 */
};

/* The wait for one reply. */
typedef struct {
    Rd6Query query;
    gint64 timeout_us;    /* when the reply must have begun */
    gint64 first_byte_us; /* of the reply; 0 until then */
    gsize first_piece;    /* the bytes of the reply that were there then */
    gboolean stalled;     /* the reply paused for longer than we let libmodbus wait */
    Rd6Pieces pieces;
    Rd6Inbox inbox;
    Rd6Match match;
} Wait;

Rd6RtuLine *rd6_rtu_line_new(Rd6Port *port, Rd6Clock *clock, const Rd6Settings *settings,
                             Rd6RtuRecorder *recorder, Rd6LineCounts *counts,
                             const Rd6LinkHooks *hooks)
{
    Rd6RtuLine *line = g_new(Rd6RtuLine, 1);

    *line = (Rd6RtuLine){port, clock, *settings, recorder, counts, *hooks};
    line->library = rd6_library_new(port, settings);
    line->busy_until_us = rd6_clock_now_us(clock);
    line->replied_us = line->busy_until_us - RD6_BURST_GAP_US;
    return line;
}

void rd6_rtu_line_free(Rd6RtuLine *line)
{
    if (line->library != NULL)
        line->library->free(line->library);
    g_free(line);
}

static gint64 now_us(Rd6RtuLine *line)
{
    return rd6_clock_now_us(line->clock);
}

static gint64 wire_us(Rd6RtuLine *line, gsize bytes)
{
    return rd6_settings_wire_us(&line->settings, bytes);
}

static gboolean must_yield(Rd6RtuLine *line, GError **error)
{
    return rd6_link_must_yield(&line->hooks, error);
}

/* Fills the inbox up to `limit` bytes, and waits for one slice at most. */
static gssize receive(Rd6RtuLine *line, Rd6Inbox *inbox, gsize limit, gint64 deadline_us,
                      GError **error)
{
    gint64 slice_end_us = now_us(line) + SLICE_US;
    gssize count =
        line->port->ops->read(line->port, inbox->bytes + inbox->count, limit - inbox->count,
                              MIN(deadline_us, slice_end_us), error);
    if (count > 0) {
        inbox->count += (gsize)count;
        line->busy_until_us = now_us(line);
        line->reply_end_us = 0;
    }
    return count;
}

/* --- Between requests --- */

/* Only a read may rely on an estimate, because nothing is lost if the unit does not hear it. */
static gint64 silent_since_us(Rd6RtuLine *line, const Rd6Exchange *next)
{
    return line->reply_end_us != 0 && rd6_function_is_read(next->request.function) &&
                   next->priority == RD6_IN_TURN && next->pause_us == 0
               ? line->reply_end_us
               : line->busy_until_us;
}

static gboolean drain(Rd6RtuLine *line, const Rd6Exchange *next, Rd6Inbox *inbox, GError **error)
{
    gint64 silence_us = MAX(rd6_settings_silence_us(&line->settings), next->pause_us);
    gint64 give_up_us = now_us(line) + RD6_BURST_GAP_US;

    if (next->priority == RD6_IN_TURN)
        give_up_us += RD6_MS(next->timeout_ms) + wire_us(line, RD6_FRAME_MAX_BYTES);

    for (;;) {
        gint64 quiet_us = silent_since_us(line, next) + silence_us;
        if (next->priority == RD6_IN_TURN &&
            (next->out_of_step || inbox->count >= RD6_MIN_DAMAGED_BYTES) &&
            !rd6_rtu_ends_with_transaction(inbox))
            quiet_us =
                MAX(line->busy_until_us, line->failed_us) + MAX(RD6_BURST_GAP_US, silence_us);

        gssize count = receive(line, inbox, RD6_INBOX_BYTES, quiet_us, error);
        if (count < 0 || must_yield(line, error))
            return FALSE;
        if (count == 0 && now_us(line) >= quiet_us)
            return TRUE;
        if (inbox->count == RD6_INBOX_BYTES || (count > 0 && now_us(line) >= give_up_us)) {
            /* A halt is worth sending into any noise. */
            return next->priority == RD6_URGENT ||
                   rd6_fail(error, RD6_ERROR_NO_ANSWER,
                            _("The line is never silent. Check its bias resistors, and make sure "
                              "that no other master is connected."));
        }
    }
}

static gboolean wait_for_silence(Rd6RtuLine *line, const Rd6Exchange *next, GError **error)
{
    Rd6Inbox inbox = {.count = 0};
    gboolean silent = drain(line, next, &inbox, error);

    rd6_rtu_record_unasked(line->recorder, &inbox);
    return silent && !must_yield(line, error);
}

gboolean rd6_rtu_line_listen(Rd6RtuLine *line, gint64 span_us, GError **error)
{
    gint64 end_us = now_us(line) + span_us;
    Rd6Inbox inbox = {.count = 0};

    for (;;) {
        /* A frame that has begun is heard to its end. */
        gint64 until_us =
            inbox.count > 0 ? MIN(line->busy_until_us, end_us) + RD6_BURST_GAP_US : end_us;
        gssize count = receive(line, &inbox, RD6_INBOX_BYTES, until_us, error);
        gboolean listening = count >= 0 && !must_yield(line, error);

        if (listening && inbox.count < RD6_INBOX_BYTES && (count > 0 || now_us(line) < until_us))
            continue;
        rd6_rtu_record_unasked(line->recorder, &inbox);
        inbox.count = 0;
        if (!listening || now_us(line) >= end_us)
            return listening;
    }
}

/* --- Waiting for a reply --- */

/* Yielding any sooner could send the next request into the reply. */
static gboolean yields_reply(Rd6RtuLine *line, const Wait *wait, GError **error)
{
    gint64 patience_us =
        wait->first_byte_us == 0 ? MAX(MIN_PATIENCE_US, line->latency_us * 3 / 2) : MIN_PATIENCE_US;

    return now_us(line) >= line->busy_until_us + patience_us && must_yield(line, error);
}

static gboolean follow_reply(Rd6RtuLine *line, Wait *wait, gsize count)
{
    return rd6_pieces_add(&wait->pieces, count, now_us(line));
}

/* Waking for each byte would be most of our processor time, so we sleep until the last few bytes
 * of the reply are due. */
static void sleep_through_reply(Rd6RtuLine *line, Wait *wait)
{
    Rd6Pieces *pieces = &wait->pieces;

    if (pieces->count + AWAITED_BYTES >= pieces->length)
        return;
    pieces->is_blind = TRUE;
    rd6_clock_sleep_until(line->clock,
                          pieces->time_us +
                              wire_us(line, pieces->length - pieces->count - AWAITED_BYTES));
}

/* Reads a known echo, then lets libmodbus receive the reply. Whatever else arrives is left in the
 * inbox for find_reply(). FALSE if cut short by `error`. */
static gboolean receive_reply(Rd6RtuLine *line, Wait *wait, GError **error)
{
    Rd6Library *library = line->library;
    Rd6Inbox *inbox = &wait->inbox;
    gsize echo = line->counts->echo ? wait->query.length : 0;
    gssize waiting = 0;

    while (waiting == 0 && now_us(line) < wait->timeout_us) {
        gint64 slice_end_us = now_us(line) + SLICE_US;

        if (inbox->count == echo)
            waiting = library->await(library, MIN(wait->timeout_us, slice_end_us));
        else if (receive(line, inbox, echo, wait->timeout_us, error) < 0)
            return FALSE;
        if (memcmp(inbox->bytes, wait->query.bytes, inbox->count) != 0)
            return TRUE;
        if (waiting == 0 && yields_reply(line, wait, error))
            return FALSE;
    }
    if (waiting <= 0)
        return TRUE;

    wait->first_byte_us = now_us(line);
    wait->first_piece = (gsize)waiting;
    for (gsize count = (gsize)waiting; count > 0 && follow_reply(line, wait, count);)
        count = library->await_more(library, count, wait->pieces.time_us + RD6_LONGEST_TICK_US);
    sleep_through_reply(line, wait);
    Rd6Reception result = library->receive(library, MIN_PATIENCE_US, inbox);
    line->busy_until_us = now_us(line) - (result == RD6_RECEIVED_PART ? MIN_PATIENCE_US : 0);
    if (result == RD6_RECEIVED_FRAME && rd6_rtu_answers(&wait->query, inbox->bytes + echo))
        wait->match = (Rd6Match){{0, echo}, {echo, inbox->count - echo}};
    else
        line->finder_turns = CLEAN_REPLIES;
    return TRUE;
}

/* Reads until the reply is in the inbox or cannot come any more. FALSE if cut short by `error`. */
static gboolean find_reply(Rd6RtuLine *line, Wait *wait, GError **error)
{
    const Rd6Query *query = &wait->query;
    Rd6Inbox *inbox = &wait->inbox;
    gboolean echoing = line->counts->echo;
    gint64 gap_us = RD6_BURST_GAP_US + rd6_settings_silence_us(&line->settings);
    gint64 deadline_us = wait->timeout_us;

    for (gsize seen = 0; inbox->count < RD6_INBOX_BYTES;) {
        if (inbox->count == seen) {
            gssize count = receive(line, inbox, RD6_INBOX_BYTES, deadline_us, error);
            if (count < 0)
                return FALSE;
            if (count > 0)
                continue;
            if (now_us(line) >= deadline_us)
                return TRUE;
            wait->stalled |=
                wait->first_byte_us != 0 && now_us(line) >= line->busy_until_us + MIN_PATIENCE_US;
            if (yields_reply(line, wait, error))
                return FALSE;
            continue;
        }

        Rd6Match match = rd6_rtu_match(query, echoing, inbox, FALSE);
        const guint8 *rest = inbox->bytes + match.echo.start + match.echo.length;
        gsize count = (gsize)(inbox->bytes + inbox->count - rest);

        seen = inbox->count;
        if (wait->first_byte_us == 0 && seen > (echoing ? query->length : 0)) {
            wait->first_byte_us = now_us(line);
            wait->first_piece = count;
        }
        if (match.reply.length > 0) {
            follow_reply(line, wait, count);
            return TRUE;
        }

        /* Nothing better will follow a reply that is all there but damaged. */
        gboolean damaged = count >= query->reply_length && rd6_rtu_frame_length(rest, count) == 0;
        deadline_us = MAX(damaged ? 0 : wait->timeout_us, now_us(line) + gap_us);
        if ((match.echo.length > 0 || !echoing) && count >= 2 &&
            memcmp(rest, query->reply_head, 2) == 0 && !follow_reply(line, wait, count))
            sleep_through_reply(line, wait);
    }
    return TRUE;
}

static void await_reply(Rd6RtuLine *line, Wait *wait, GError **error)
{
    gboolean ordinary = line->library != NULL && line->finder_turns == 0;
    gboolean waits_on = !ordinary || receive_reply(line, wait, error);

    if (wait->match.reply.length > 0)
        return;
    if (waits_on)
        find_reply(line, wait, error);
    wait->match = rd6_rtu_match(&wait->query, line->counts->echo, &wait->inbox, TRUE);
    if (wait->stalled || wait->inbox.count > wait->match.echo.length + wait->match.reply.length)
        line->finder_turns = CLEAN_REPLIES;
    else if (wait->match.reply.length > 0 && line->finder_turns > 0)
        line->finder_turns--;
}

/* --- The exchange --- */

/* Where libmodbus fails to send, the port tries, and explains its own failure. */
static gboolean send_query(Rd6RtuLine *line, const Rd6Query *query, GError **error)
{
    return (line->library != NULL && line->library->send(line->library, query)) ||
           line->port->ops->write(line->port, query->bytes, query->length, error);
}

static void accept_reply(Rd6RtuLine *line, Rd6Exchange *exchange, const Wait *wait, gint64 sent_us)
{
    const guint8 *reply = wait->inbox.bytes + wait->match.reply.start;
    gint64 latency_us = wait->first_byte_us - sent_us - wire_us(line, wait->query.length);

    line->latency_us += (MAX(latency_us, 0) - line->latency_us) / 4;
    line->replied_us = line->busy_until_us;
    /* A line that is not paced, such as a pseudo-terminal, is faster than the wire. */
    exchange->sampled_us = MAX(line->replied_us - wire_us(line, wait->match.reply.length), sent_us);
    rd6_exchange_take_reply(exchange, reply);
    if (wait->inbox.count == wait->match.echo.length + wait->query.reply_length)
        line->reply_end_us =
            rd6_sender_estimate_end(&line->senders[exchange->request.node], &wait->pieces);
    line->counts->bursts =
        rd6_bursts_add(&line->bursts, &line->settings,
                       (Rd6Delivery){sent_us + wire_us(line, wait->query.length), line->replied_us,
                                     wait->match.reply.length, wait->first_piece});
}

gboolean rd6_rtu_line_exchange(Rd6RtuLine *line, Rd6Exchange *exchange, GError **error)
{
    const Rd6Request *request = &exchange->request;
    Wait wait = {rd6_rtu_encode(request)};
    g_autoptr(GError) cut_short = NULL;

    if (!wait_for_silence(line, exchange, error))
        return FALSE;

    gint64 sent_us = now_us(line);
    gboolean was_early = sent_us < line->busy_until_us + rd6_settings_silence_us(&line->settings);
    line->reply_end_us = 0;
    if (!send_query(line, &wait.query, error))
        return FALSE;
    exchange->sent = TRUE;
    exchange->rest_us = sent_us - line->replied_us;
    line->busy_until_us = now_us(line) + wire_us(line, wait.query.length);
    wait.timeout_us = line->busy_until_us + RD6_MS(exchange->timeout_ms);
    wait.pieces = (Rd6Pieces){&line->settings, wait.query.reply_length};
    rd6_rtu_record_request(line->recorder, request, &wait.query, sent_us);

    await_reply(line, &wait, &cut_short);
    if (wait.match.echo.length > 0)
        line->counts->echo = TRUE;
    else if (wait.match.reply.length > 0 && wait.match.reply.start == 0 &&
             rd6_function_is_read(request->function))
        line->counts->echo = FALSE;
    exchange->result =
        rd6_rtu_record_answer(line->recorder, &wait.inbox, wait.match, cut_short != NULL);
    if (wait.match.reply.length > 0) {
        accept_reply(line, exchange, &wait, sent_us);
        return TRUE;
    }

    line->senders[request->node].is_doubted |= was_early && exchange->result == RD6_FRAME_TIMEOUT;
    line->failed_us = exchange->result == RD6_FRAME_DAMAGED ? 0 : now_us(line);
    return cut_short != NULL ? rd6_fail_with(error, &cut_short)
                             : rd6_exchange_fail(exchange, error);
}
