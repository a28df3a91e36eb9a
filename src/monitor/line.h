/* A frame as a line of a log, and the fields of that line. Any thread. */
#pragma once

#include "base/clock.h"
#include "bus/frame.h"

/* Time, direction, reply time, kind, bytes and words, separated by tabs and ended by a line feed.
 * The same in every locale. `clock` is the one that timed the frame. */
void rd6_frame_append_line(GString *text, const Rd6Frame *frame, Rd6Clock *clock);

/* "14:03:27.120", in local time. */
void rd6_frame_append_time_of_day(GString *text, const Rd6Frame *frame, Rd6Clock *clock);

/* "Tx" or "Rx". A timeout is "Rx", in the place of the reply. */
const char *rd6_frame_direction(const Rd6Frame *frame);

/* "35.2", in milliseconds. FALSE, with nothing appended, unless it answers a request. */
gboolean rd6_frame_append_reply_time(GString *text, const Rd6Frame *frame);

/* "01 04 00 00 00 01 31 CA" */
void rd6_frame_append_bytes(GString *text, const Rd6Frame *frame);
