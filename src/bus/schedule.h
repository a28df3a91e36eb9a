/* Which member of a bus is served next. These calls change nothing, and give NULL for none. */
#pragma once

#include "bus/member.h"

struct Rd6BusMember {
    Rd6Bus *bus;
    guint node;
    const Rd6BusMemberOps *ops;
    gpointer data;
    gint64 asked_us;   /* its latest request */
    gint64 turn_us;    /* the end of its latest turn */
    gint64 reading_us; /* how long its reads take, smoothed */
    gboolean served;   /* in the present round of short turns */
};

Rd6BusDemand rd6_member_demand(Rd6BusMember *member);

/* The member whose watchdog is next, if the feeding must begin within `room_us` for every watchdog
 * to be reached in time. */
Rd6BusMember *rd6_schedule_watchdog_due(const GPtrArray *members, gint64 now_us, gint64 room_us);
Rd6BusMember *rd6_schedule_halt_owed(const GPtrArray *members, gint64 now_us, Rd6BusMember *except);

/* Whether feeding the watchdogs leaves too little time to read the other members. */
gboolean rd6_schedule_is_crowded(const GPtrArray *members);

/* Those that cannot wait until `caller` has finished its work. `caller` may be NULL. */
Rd6BusMember *rd6_schedule_short_turn_due(const GPtrArray *members, gint64 now_us,
                                          Rd6BusMember *caller, gint64 room_us);
/* The one whose reading is about to be too old, unless it has had a turn after `since_us`. */
Rd6BusMember *rd6_schedule_most_neglected(const GPtrArray *members, gint64 now_us,
                                          Rd6BusMember *caller, gint64 since_us);

/* Members that do not answer come last until `rest_until_us`. */
Rd6BusMember *rd6_schedule_next_turn(const GPtrArray *members, gint64 now_us, gint64 rest_until_us);
