/* What a frame means, in words from the tables of registers and bits. Any thread. */
#pragma once

#include "link/frame.h"

typedef enum {
    RD6_WORDS_FOR_WINDOW, /* translated */
    RD6_WORDS_FOR_FILE,   /* English in every locale */
} Rd6WordsFor;

/* Such as "Write control word: Start, Watchdog". */
void rd6_frame_append_words(GString *text, const Rd6Frame *frame, Rd6WordsFor use);

/* What the line's counts take for an error. */
gboolean rd6_frame_is_error(const Rd6Frame *frame);

/* Whether it is a sound part of the reading that goes on all the time. */
gboolean rd6_frame_is_polling(const Rd6Frame *frame);

/* Whether it is a request that writes. */
gboolean rd6_frame_is_write(const Rd6Frame *frame);
