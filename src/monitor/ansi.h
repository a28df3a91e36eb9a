/* What a frame of the ANSI protocol means. Any thread. */
#pragma once

#include "bus/frame.h"
#include "model/model.h"

/* Such as "Write 7.08 Input scale: 1.500". */
void rd6_ansi_frame_append_meaning(GString *text, const Rd6Frame *frame, gboolean translated);
/* Whether the request that it belongs to writes, or reads a value of the continuous reading. */
gboolean rd6_ansi_frame_is_write(const Rd6Frame *frame);
gboolean rd6_ansi_frame_is_polling(const Rd6Frame *frame);
