#include "bus/schedule.h"

/* A watchdog is fed within this time, which is less than half of what the units allow. */
#define FEEDING_PERIOD_US RD6_MS(450)
/* A member that has waited this long goes before the active ones. */
#define LONGEST_WAIT_US RD6_MS(1450)
/* On a crowded line it may then have to wait for a round of feeding. */
#define CROWDED_WAIT_US RD6_MS(1350)
/* The share of the line's time beyond which too little is left for commands. */
#define CROWDED_SHARE 0.7
/* A node address is one byte in each protocol. */
#define MAX_MEMBERS 256

Rd6BusDemand rd6_member_demand(Rd6BusMember *member)
{
    return member->ops->demand(member->data);
}

Rd6BusMember *rd6_schedule_watchdog_due(const GPtrArray *members, gint64 now_us, gint64 room_us)
{
    Rd6BusMember *queue[MAX_MEMBERS];
    guint count = 0;

    for (guint i = 0; i < members->len && count < MAX_MEMBERS; i++) {
        Rd6BusMember *member = members->pdata[i];
        guint place = count;

        if (!rd6_member_demand(member).has_watchdog)
            continue;
        for (count++; place > 0 && queue[place - 1]->asked_us > member->asked_us; place--)
            queue[place] = queue[place - 1];
        queue[place] = member;
    }

    gint64 turn_us = now_us + room_us;
    for (guint i = 0; i < count; i++) {
        if (turn_us >= queue[i]->asked_us + FEEDING_PERIOD_US)
            return queue[0];
        turn_us += queue[i]->reading_us;
    }
    return NULL;
}

/* A halt feeds the watchdog too, so one that is due goes first. */
Rd6BusMember *rd6_schedule_halt_owed(const GPtrArray *members, gint64 now_us, Rd6BusMember *except)
{
    Rd6BusMember *hungry = rd6_schedule_watchdog_due(members, now_us, 0);

    if (hungry != NULL && rd6_member_demand(hungry).owes_halt)
        return hungry != except ? hungry : NULL;
    for (guint i = 0; i < members->len; i++) {
        if (members->pdata[i] != except && rd6_member_demand(members->pdata[i]).owes_halt)
            return members->pdata[i];
    }
    return NULL;
}

gboolean rd6_schedule_is_crowded(const GPtrArray *members)
{
    double feeding = 0, waiting = 0;

    for (guint i = 0; i < members->len; i++) {
        Rd6BusMember *member = members->pdata[i];
        Rd6BusDemand demand = rd6_member_demand(member);

        if (demand.has_watchdog)
            feeding += (double)member->reading_us / FEEDING_PERIOD_US;
        else if (demand.wants_readings)
            waiting += (double)member->reading_us / LONGEST_WAIT_US;
    }
    return feeding > 0 && waiting > 0 && feeding + waiting > CROWDED_SHARE;
}

/* A long command must not hide the others' alarms. Only the watchdogs matter more. */
Rd6BusMember *rd6_schedule_most_neglected(const GPtrArray *members, gint64 now_us,
                                          Rd6BusMember *caller, gint64 since_us)
{
    Rd6BusMember *oldest = NULL;
    gint64 wait_us = rd6_schedule_is_crowded(members) ? CROWDED_WAIT_US : LONGEST_WAIT_US;
    gint64 oldest_us = MIN(now_us - wait_us, since_us);

    for (guint i = 0; i < members->len; i++) {
        Rd6BusMember *member = members->pdata[i];
        Rd6BusDemand demand = rd6_member_demand(member);
        gint64 read_us = MAX(demand.read_us, member->turn_us);

        if (member != caller && demand.wants_readings && read_us < oldest_us) {
            oldest = member;
            oldest_us = read_us;
        }
    }
    return oldest != NULL && rd6_schedule_watchdog_due(members, now_us, oldest->reading_us) == NULL
               ? oldest
               : NULL;
}

Rd6BusMember *rd6_schedule_short_turn_due(const GPtrArray *members, gint64 now_us,
                                          Rd6BusMember *caller, gint64 room_us)
{
    Rd6BusMember *hungry = rd6_schedule_watchdog_due(members, now_us, room_us);

    if (hungry != NULL && (hungry == caller || !hungry->served))
        return hungry != caller ? hungry : NULL;
    for (guint i = 0; i < members->len; i++) {
        Rd6BusMember *member = members->pdata[i];
        if (member != caller && !member->served && rd6_member_demand(member).unconfirmed)
            return member;
    }
    return NULL;
}

/* An active member counts its wait many times over. */
static gint64 rank(const GPtrArray *members, gint64 now_us, Rd6BusMember *member,
                   gint64 rest_until_us, gboolean any_online)
{
    Rd6BusDemand demand = rd6_member_demand(member);
    gint64 waited_us = now_us - member->turn_us;
    gint64 active_factor = 2 * (gint64)members->len;

    if (!demand.online && any_online)
        return now_us < rest_until_us ? -1 : waited_us;
    if (waited_us >= LONGEST_WAIT_US)
        return G_MAXINT64 / 2 + waited_us;
    return (waited_us + member->reading_us) * (demand.active ? active_factor : 1);
}

Rd6BusMember *rd6_schedule_next_turn(const GPtrArray *members, gint64 now_us, gint64 rest_until_us)
{
    Rd6BusMember *next = NULL;
    gboolean any_online = FALSE;
    gint64 highest = G_MININT64;

    for (guint i = 0; i < members->len; i++)
        any_online |= rd6_member_demand(members->pdata[i]).online;
    for (guint i = 0; i < members->len; i++) {
        gint64 own = rank(members, now_us, members->pdata[i], rest_until_us, any_online);
        if (own > highest) {
            highest = own;
            next = members->pdata[i];
        }
    }
    return next;
}
