/* Estimates when a reply ended on the wire, behind an adapter that delivers once a millisecond.
 * No I/O.
 *
 * The last bytes wait for the next tick, and that wait is already part of the silence. The bytes
 * that were missing at the tick before it show the end, if the unit sends them without a pause.
 * So each unit must first show that it does, and one pause that is seen ends the estimates. */
#pragma once

#include "base/clock.h"
#include "port/settings.h"

/* A tick, with the delay in waking up that is tolerated. */
#define RD6_LONGEST_TICK_US 1250

/* The arrival of one reply. */
typedef struct {
    const Rd6Settings *settings;
    gsize length;      /* of the whole reply */
    gboolean is_blind; /* the caller has not watched each arrival */

    /* Zero at first. */
    gsize count, last_piece;
    gint64 time_us;
    gint64 tick_us;   /* when the piece before the last came, if that was one tick earlier; or 0 */
    gboolean has_gap; /* a tick brought fewer bytes than fit into it */
} Rd6Pieces;

/* What is known of one unit. All zero at first. */
typedef struct {
    guint trials, proofs;
    gboolean is_doubted;
} Rd6Sender;

/* `count` bytes of the reply are there at `time_us`. TRUE if the next arrival is worth watching. */
gboolean rd6_pieces_add(Rd6Pieces *self, gsize count, gint64 time_us);

/* The time from which the silence after this reply may count, or 0 if there is no estimate. While
 * the unit is on trial it is later than the arrival, so that the ticks meet other bytes next time.
 */
gint64 rd6_sender_estimate_end(Rd6Sender *self, const Rd6Pieces *reply);
