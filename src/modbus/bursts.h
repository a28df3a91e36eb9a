/* Notices a USB adapter that holds received bytes back for its latency timer. No I/O.
 *
 * A slow unit delays replies too. What shows the timer is that replies come late, begin with many
 * bytes at once, and end a whole number of its periods apart. */
#pragma once

#include "port/settings.h"

/* All zero at first. */
typedef struct {
    gint64 ended_us; /* the latest reply */
    guint32 recent;  /* a bit for each of the latest replies that fitted */
    gboolean noticed;
} Rd6Bursts;

typedef struct {
    gint64 asked_us; /* the end of the request on the wire */
    gint64 ended_us;
    gsize length;
    gsize first_piece; /* the bytes that arrived together at its beginning */
} Rd6Delivery;

/* Gives `noticed`. */
gboolean rd6_bursts_add(Rd6Bursts *self, const Rd6Settings *settings, Rd6Delivery reply);
