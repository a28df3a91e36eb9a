#include "bus/schedule.h"

/* A watchdog is fed within this time, which is less than half of what the units allow. */
#define FEEDING_PERIOD_US RD6_MS(440)
/* A member that has waited this long goes before the active ones. */
#define LONGEST_WAIT_US RD6_MS(1450)

Rd6BusDemand rd6_member_demand(Rd6BusMember *member)
{
    return member->ops->demand(member->data);
}

Rd6BusMember *rd6_schedule_watchdog_due(const GPtrArray *members, gint64 now_us, gint64 room_us)
{
    Rd6BusMember *oldest = NULL;
    gint64 begin_us = G_MAXINT64;

    for (guint i = 0; i < members->len; i++) {
        Rd6BusMember *member = members->pdata[i];
        gint64 latest_us = member->asked_us + FEEDING_PERIOD_US;

        if (!rd6_member_demand(member).has_watchdog)
            continue;
        for (guint k = 0; k < members->len; k++) {
            Rd6BusMember *before = members->pdata[k];
            if (before->asked_us < member->asked_us && rd6_member_demand(before).has_watchdog)
                latest_us -= before->reading_us;
        }
        begin_us = MIN(begin_us, latest_us);
        if (oldest == NULL || member->asked_us < oldest->asked_us)
            oldest = member;
    }
    return now_us + room_us >= begin_us ? oldest : NULL;
}

/* A halt feeds the watchdog too, so one that is due goes first. */
Rd6BusMember *rd6_schedule_halt_owed(const GPtrArray *members, gint64 now_us, Rd6BusMember *except)
{
    Rd6BusMember *hungry = rd6_schedule_watchdog_due(members, now_us, 0);

    if (hungry != NULL && hungry != except && rd6_member_demand(hungry).owes_halt)
        return hungry;
    for (guint i = 0; i < members->len; i++) {
        if (members->pdata[i] != except && rd6_member_demand(members->pdata[i]).owes_halt)
            return members->pdata[i];
    }
    return NULL;
}

/* While an axis moves or is on the screen, a long command must not hide the others' alarms. */
Rd6BusMember *rd6_schedule_most_neglected(const GPtrArray *members, gint64 now_us,
                                          Rd6BusMember *caller)
{
    Rd6BusMember *oldest = NULL;
    gboolean any_active = FALSE;

    for (guint i = 0; i < members->len; i++) {
        Rd6BusMember *member = members->pdata[i];
        Rd6BusDemand demand = rd6_member_demand(member);

        any_active |= demand.active;
        if (member != caller && demand.online &&
            now_us - MAX(member->asked_us, member->turn_us) >= LONGEST_WAIT_US &&
            (oldest == NULL || member->asked_us < oldest->asked_us))
            oldest = member;
    }
    return any_active ? oldest : NULL;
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
