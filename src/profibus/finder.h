/* Finds the telegrams in a stream of bytes. A USB adapter hides the pauses between them, so it goes
 * by lengths and checksums, and its results do not depend on how the stream was cut. */
#pragma once

#include "profibus/telegram.h"

/* `telegram` is NULL for bytes that are not a telegram; at most RD6_DP_MAX_BYTES come at a time. */
typedef void (*Rd6DpFoundFunc)(const Rd6Telegram *telegram, const guint8 *bytes, gsize count,
                               gpointer data);

/* Set the first two members, and leave the rest zero. */
typedef struct {
    Rd6DpFoundFunc found;
    gpointer data;

    guint8 held[3 * RD6_DP_MAX_BYTES];
    gsize held_count;
    gsize stray_count;    /* the first of those held, which begin no telegram */
    gboolean out_of_step; /* stray bytes came since the last telegram or pause */
} Rd6DpFinder;

void rd6_dp_finder_feed(Rd6DpFinder *finder, const guint8 *bytes, gsize count);

/* The line has paused, so nothing more will join the bytes that are held. */
void rd6_dp_finder_flush(Rd6DpFinder *finder);
