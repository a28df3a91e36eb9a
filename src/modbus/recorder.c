#include "modbus/recorder.h"

struct Rd6RtuRecorder {
    Rd6Clock *clock;
    Rd6Health *health;
    Rd6LinkHooks hooks;
    Rd6Request latest;
    gint64 sent_us; /* when the latest request began */
    Rd6Traffic traffic;
    gint64 duplicate_us[G_MAXUINT8 + 1];
};

Rd6RtuRecorder *rd6_rtu_recorder_new(Rd6Clock *clock, guint node, Rd6Health *health,
                                     const Rd6LinkHooks *hooks)
{
    Rd6RtuRecorder *self = g_new(Rd6RtuRecorder, 1);

    *self = (Rd6RtuRecorder){clock, health, *hooks, {.node = node}};
    return self;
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
    rd6_traffic_sent(&self->traffic, query);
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
            kind = rd6_traffic_classify(&self->traffic, self->latest.node, missing, bytes + at,
                                        length);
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
        rd6_traffic_answered(&self->traffic, self->latest.is_probe);
        record(self, kind, reply, match.reply.length);
        record_others(self, inbox->bytes + end, inbox->count - end, FALSE);
        return kind;
    }

    gboolean damaged = record_others(self, inbox->bytes + at, inbox->count - at, TRUE);
    if (match.echo.length == 0)
        rd6_traffic_heard_nothing(&self->traffic);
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
