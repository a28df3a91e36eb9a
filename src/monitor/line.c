#include "monitor/line.h"

#include "base/bytes.h"
#include "base/number.h"
#include "monitor/meaning.h"

/* For a field without a value, since a shell's `read` takes two tabs for one. */
#define NOTHING '-'

static const char *const kind_keys[] = {
    [RD6_FRAME_REQUEST] = "request",     [RD6_FRAME_REPLY] = "reply",
    [RD6_FRAME_EXCEPTION] = "exception", [RD6_FRAME_ECHO] = "echo",
    [RD6_FRAME_TIMEOUT] = "timeout",     [RD6_FRAME_DAMAGED] = "damaged",
    [RD6_FRAME_STRAY] = "stray",         [RD6_FRAME_FOREIGN] = "other-node",
    [RD6_FRAME_LATE] = "late",           [RD6_FRAME_OTHER_MASTER] = "other-master",
    [RD6_FRAME_DUPLICATE] = "duplicate", [RD6_FRAME_OVERHEARD] = "overheard",
};

static void append_time(GString *text, gint64 unix_us, gboolean whole)
{
    /* Finding the local time costs more than the rest of a line, so it is done once a second. */
    static _Thread_local struct {
        gint64 second;
        char date[16], time[16], offset[16];
    } latest = {-1};

    if (unix_us / G_USEC_PER_SEC != latest.second) {
        g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(unix_us / G_USEC_PER_SEC);
        int offset_minutes = (int)(g_date_time_get_utc_offset(time) / G_TIME_SPAN_MINUTE);

        latest.second = unix_us / G_USEC_PER_SEC;
        g_snprintf(latest.date, sizeof latest.date, "%04d-%02d-%02dT", g_date_time_get_year(time),
                   g_date_time_get_month(time), g_date_time_get_day_of_month(time));
        g_snprintf(latest.time, sizeof latest.time, "%02d:%02d:%02d", g_date_time_get_hour(time),
                   g_date_time_get_minute(time), g_date_time_get_second(time));
        g_snprintf(latest.offset, sizeof latest.offset, "%c%02d:%02d",
                   offset_minutes < 0 ? '-' : '+', ABS(offset_minutes) / 60,
                   ABS(offset_minutes) % 60);
    }
    g_string_append_printf(text, "%s%s.%03d%s", whole ? latest.date : "", latest.time,
                           (int)(unix_us % G_USEC_PER_SEC / 1000), whole ? latest.offset : "");
}

void rd6_frame_append_time_of_day(GString *text, const Rd6Frame *frame, Rd6Clock *clock)
{
    append_time(text, rd6_clock_to_unix_us(clock, frame->time_us), FALSE);
}

const char *rd6_frame_direction(const Rd6Frame *frame)
{
    return frame->kind == RD6_FRAME_REQUEST && !frame->heard ? "Tx" : "Rx";
}

gboolean rd6_frame_append_reply_time(GString *text, const Rd6Frame *frame)
{
    if (frame->kind != RD6_FRAME_REPLY && frame->kind != RD6_FRAME_EXCEPTION)
        return FALSE;
    g_string_append(text, rd6_fixed_text(frame->reply_time_us / 1000.0, 1).text);
    return TRUE;
}

void rd6_frame_append_bytes(GString *text, const Rd6Frame *frame)
{
    rd6_append_hex(text, frame->bytes, frame->length);
}

void rd6_frame_append_line(GString *text, const Rd6Frame *frame, Rd6Clock *clock)
{
    append_time(text, rd6_clock_to_unix_us(clock, frame->time_us), TRUE);
    g_string_append_printf(text, "\t%s\t", rd6_frame_direction(frame));
    if (!rd6_frame_append_reply_time(text, frame))
        g_string_append_c(text, NOTHING);
    g_string_append_printf(text, "\t%s\t", kind_keys[frame->kind]);
    rd6_frame_append_bytes(text, frame);
    if (frame->length == 0)
        g_string_append_c(text, NOTHING);
    g_string_append_c(text, '\t');
    rd6_frame_append_meaning(text, frame, RD6_MEANING_FOR_FILE);
    g_string_append_c(text, '\n');
}
