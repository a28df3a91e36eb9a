#include "modbus/recorder.h"

#include <string.h>

/* Until a node has answered two reads, a frame from it may be meant for the program that had the
 * port before us, and we do not know whether the adapter echoes. */
#define SETTLING_ANSWERS 2

typedef struct {
    guint owed;    /* requests whose reply may still come */
    guint answers; /* reads that it has answered, counted up to 2 */
} NodeTraffic;

typedef struct {
    Rd6Query query;
    gboolean echo_owed;
} SentQuery;

/* What tells whose frame it is when one arrives that is not the awaited reply. */
typedef struct {
    SentQuery sent[16]; /* our latest requests, each once, the newest first */
    NodeTraffic nodes[256];
} Traffic;

struct Rd6RtuRecorder {
    Rd6Clock *clock;
    Rd6Health *health;
    Rd6LinkHooks hooks;
    Rd6Request latest;
    gint64 sent_us; /* when the latest request began */
    Traffic traffic;
    gint64 duplicate_us[G_MAXUINT8 + 1];
};

Rd6RtuRecorder *rd6_rtu_recorder_new(Rd6Clock *clock, guint node, Rd6Health *health,
                                     const Rd6LinkHooks *hooks)
{
    Rd6RtuRecorder *self = g_new(Rd6RtuRecorder, 1);

    *self = (Rd6RtuRecorder){clock, health, *hooks, {.node = node}};
    return self;
}

static int find_request(const Traffic *traffic, const guint8 *bytes, gsize length)
{
    for (int i = 0; i < (int)G_N_ELEMENTS(traffic->sent); i++) {
        if (traffic->sent[i].query.length == length &&
            memcmp(traffic->sent[i].query.bytes, bytes, length) == 0)
            return i;
    }
    return -1;
}

static void note_sent(Traffic *traffic, const Rd6Query *query)
{
    int known = find_request(traffic, query->bytes, query->length);
    SentQuery sent = {*query, known >= 0 && traffic->sent[known].echo_owed};
    gsize newer = known >= 0 ? (gsize)known : G_N_ELEMENTS(traffic->sent) - 1;

    memmove(traffic->sent + 1, traffic->sent, newer * sizeof sent);
    traffic->sent[0] = sent;
    traffic->nodes[query->bytes[0]].owed++;
}

/* The latest request was answered. `in_step`: the reply proves that no older one can follow. */
static void note_answered(Traffic *traffic, gboolean in_step)
{
    const Rd6Query *query = &traffic->sent[0].query;
    NodeTraffic *node = &traffic->nodes[query->bytes[0]];

    node->owed = in_step || node->owed == 0 ? 0 : node->owed - 1;
    if (rd6_function_is_read(query->bytes[1]))
        node->answers += node->answers < SETTLING_ANSWERS;
    for (gsize i = 0; in_step && i < G_N_ELEMENTS(traffic->sent); i++)
        traffic->sent[i].echo_owed = FALSE;
}

/* Whether it begins like the reply to one of our requests, from whichever node. */
static gboolean answers_ours(const Traffic *traffic, const guint8 *bytes, gsize length)
{
    for (gsize i = 0; i < G_N_ELEMENTS(traffic->sent); i++) {
        const Rd6Query *query = &traffic->sent[i].query;
        if (query->length > 0 && length <= query->reply_length &&
            (bytes[1] == (query->bytes[1] | RD6_RTU_EXCEPTION_FLAG) ||
             memcmp(bytes + 1, query->reply_head + 1, MIN(query->reply_head_length, length) - 1) ==
                 0))
            return TRUE;
    }
    return FALSE;
}

/* The kind of a whole frame with a good CRC, while we talk to `node`. `missing`: it came in
 * place of the reply. */
static Rd6FrameKind classify(Traffic *traffic, guint node, gboolean missing, const guint8 *bytes,
                             gsize length)
{
    NodeTraffic *sender = &traffic->nodes[bytes[0]];
    gboolean settled = traffic->nodes[node].answers >= SETTLING_ANSWERS;
    gboolean expected = answers_ours(traffic, bytes, length);

    if (rd6_rtu_reply_length(bytes, length) != length) {
        int ours = find_request(traffic, bytes, length);
        if (ours >= 0 && traffic->sent[ours].echo_owed)
            return RD6_FRAME_ECHO;
        /* A reply that ends in a zero byte still has a good CRC without that byte. */
        return expected && ours < 0 ? RD6_FRAME_STRAY : RD6_FRAME_OTHER_MASTER;
    }
    /* A function 06 request cannot be told from its reply, but either shows the other master. */
    if (!expected && settled && (bytes[1] == RD6_WRITE_ONE || (bytes[0] == node && !sender->owed)))
        return RD6_FRAME_OTHER_MASTER;

    gboolean owed = sender->owed > 0;
    sender->owed -= owed && expected;
    if (bytes[0] != node && (missing || !expected || sender->answers < SETTLING_ANSWERS))
        return RD6_FRAME_FOREIGN;
    /* The first copy of a function 06 frame may have been an echo that we did not expect. */
    return owed || sender->answers < SETTLING_ANSWERS || bytes[1] == RD6_WRITE_ONE
               ? RD6_FRAME_LATE
               : RD6_FRAME_DUPLICATE;
}

static void record(Rd6RtuRecorder *self, Rd6FrameKind kind, const guint8 *bytes, gsize count)
{
    Rd6Frame frame =
        rd6_request_frame(&self->latest, kind, self->sent_us, rd6_clock_now_us(self->clock));

    if (kind == RD6_FRAME_DUPLICATE)
        self->duplicate_us[bytes[0]] = frame.time_us;
    rd6_frame_publish(&frame, bytes, count, self->health, &self->hooks);
}

void rd6_rtu_record_request(Rd6RtuRecorder *self, const Rd6Request *request, const Rd6Query *query,
                            gint64 sent_us)
{
    self->latest = *request;
    self->sent_us = sent_us;
    note_sent(&self->traffic, query);
    record(self, RD6_FRAME_REQUEST, query->bytes, query->length);
}

/* Records bytes that are neither echo nor reply. TRUE if they hold a damaged reply, which they
 * can only while one is `missing`. */
static gboolean record_others(Rd6RtuRecorder *self, const guint8 *bytes, gsize count,
                              gboolean missing)
{
    gboolean damaged = FALSE;

    for (gsize at = 0; at < count;) {
        gsize length = rd6_rtu_frame_length(bytes + at, count - at);
        Rd6FrameKind kind;

        if (length > 0) {
            kind = classify(&self->traffic, self->latest.node, missing, bytes + at, length);
            if (bytes[at] != self->latest.node && bytes[at] != 0)
                self->health->counts.other_node = bytes[at];
        } else {
            while (at + length < count &&
                   rd6_rtu_frame_length(bytes + at + length, count - at - length) == 0)
                length++;
            kind = missing && !damaged && length >= RD6_MIN_DAMAGED_BYTES ? RD6_FRAME_DAMAGED
                                                                          : RD6_FRAME_STRAY;
        }
        damaged |= kind == RD6_FRAME_DAMAGED;
        record(self, kind, bytes + at, length);
        at += length;
    }
    return damaged;
}

Rd6FrameKind rd6_rtu_record_answer(Rd6RtuRecorder *self, const Rd6Inbox *inbox, Rd6Match match,
                                   gboolean cut_short)
{
    const guint8 *reply = inbox->bytes + match.reply.start;
    gsize at = match.echo.start + match.echo.length;
    gsize end = match.reply.start + match.reply.length;

    if (match.echo.length > 0) {
        record_others(self, inbox->bytes, match.echo.start, FALSE);
        record(self, RD6_FRAME_ECHO, inbox->bytes + match.echo.start, match.echo.length);
    }
    if (match.reply.length > 0) {
        Rd6FrameKind kind =
            reply[1] & RD6_RTU_EXCEPTION_FLAG ? RD6_FRAME_EXCEPTION : RD6_FRAME_REPLY;

        record_others(self, inbox->bytes + at, match.reply.start - at, FALSE);
        note_answered(&self->traffic, self->latest.is_probe);
        record(self, kind, reply, match.reply.length);
        record_others(self, inbox->bytes + end, inbox->count - end, FALSE);
        return kind;
    }

    gboolean damaged = record_others(self, inbox->bytes + at, inbox->count - at, TRUE);
    /* If nothing came back, even the echo may still come. */
    self->traffic.sent[0].echo_owed |= match.echo.length == 0;
    if (!damaged && !cut_short)
        record(self, RD6_FRAME_TIMEOUT, inbox->bytes, 0);
    return damaged ? RD6_FRAME_DAMAGED : RD6_FRAME_TIMEOUT;
}

void rd6_rtu_record_unasked(Rd6RtuRecorder *self, const Rd6Inbox *inbox)
{
    record_others(self, inbox->bytes, inbox->count, FALSE);
}

gint64 rd6_rtu_recorder_duplicate_us(const Rd6RtuRecorder *self, guint node)
{
    return self->duplicate_us[node];
}
