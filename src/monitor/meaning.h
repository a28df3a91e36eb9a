/* What a frame means, as text. The frame's protocol finds the values, and its model names them.
 * Any thread. */
#pragma once

#include "bus/frame.h"

typedef enum {
    RD6_MEANING_FOR_WINDOW, /* translated */
    RD6_MEANING_FOR_FILE,   /* English in every locale */
} Rd6MeaningFor;

/* Such as "Write control word: Start, Watchdog". */
void rd6_frame_append_meaning(GString *text, const Rd6Frame *frame, Rd6MeaningFor use);

/* Whether the line's counts take it for an error. */
gboolean rd6_frame_is_error(const Rd6Frame *frame);

/* Whether it is an error-free part of the continuous reading. */
gboolean rd6_frame_is_polling(const Rd6Frame *frame);

/* Whether it is a request that writes. */
gboolean rd6_frame_is_write(const Rd6Frame *frame);
