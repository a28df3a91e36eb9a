/* Takes readings into the snapshot, and acts on the alarms that they show. */
#pragma once

#include "unit/tracker.h"

typedef struct {
    Rd6Status *status;
    Rd6Intent *intent;
    Rd6Tracker *tracker;
    gboolean always_whole, next_whole;
    Rd6Chosen chosen;
    Rd6Decimal chosen_values[RD6_MAX_CHOSEN]; /* read for the next rd6_readings_accept() */
    gboolean outdated;
    guint faults_seen, writes_seen; /* the channel's counts at the latest reading */
    gint64 identified_us;           /* the last answer of the latest identification */
    gint64 rate_since_us;
    guint rate_count;
    gint64 travel, travel_since_us; /* for a speed that is worked out from the position */
    gboolean lacks_speed;
} Rd6Readings;

/* The fast or the whole reading, whichever is due. */
Rd6BlockKind rd6_readings_next(Rd6Readings *self);
void rd6_readings_ask_for_whole(Rd6Readings *self);
void rd6_readings_accept(Rd6Readings *self, Rd6BlockKind kind, const gint64 *values,
                         gint64 time_us);
/* Whether the latest reading is of this moment, with nothing written or missed since. */
gboolean rd6_readings_are_current(Rd6Readings *self);
