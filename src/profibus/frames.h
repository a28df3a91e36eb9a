/* Telegrams in the record of frames. One that is too long for a frame is recorded in pieces. */
#pragma once

#include "bus/frame.h"
#include "profibus/telegram.h"

typedef void (*Rd6FrameFunc)(const Rd6Frame *frame, gpointer data);

/* Calls `func` for each piece. `head` gives all but the bytes; its `count` is 1 if the telegram
 * is part of a write, since cyclic data does not show that. */
void rd6_dp_frames_record(Rd6Frame head, const guint8 *bytes, gsize count, Rd6FrameFunc func,
                          gpointer data);

gboolean rd6_dp_frame_is_continued(const Rd6Frame *frame);

/* FALSE unless the frame begins a telegram. Of a long one, the data is only what this piece holds.
 */
gboolean rd6_dp_frame_decode(const Rd6Frame *frame, Rd6Telegram *telegram);
