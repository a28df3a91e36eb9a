#include "bus/bus.h"

#include "base/error.h"
#include "base/i18n.h"
#include "port/address.h"

/* A watchdog is fed within this time, which is less than half of what the units allow. */
#define FEEDING_PERIOD_US RD6_MS(440)
/* What one transfer is given before a watchdog can cut it short. */
#define TRANSFER_ROOM_US RD6_MS(100)
/* A member that has waited this long goes before the active ones. */
#define LONGEST_WAIT_US RD6_MS(1450)
/* Members that do not answer get one part of the time, together, to this many of the others. */
#define SILENT_REST_FACTOR 11
#define STALE_US RD6_MS(2000)
#define SLICE_US RD6_MS(5)

struct Rd6BusMember {
    Rd6Bus *bus;
    guint node;
    const Rd6BusMemberOps *ops;
    gpointer data;
    gint64 asked_us;   /* its latest request */
    gint64 turn_us;    /* the end of its latest turn */
    gint64 reading_us; /* how long its reads take, smoothed */
    gboolean served;   /* in the present round of serve_others() */
};

struct Rd6Bus {
    const Rd6Protocol *protocol;
    Rd6Connector *connector;
    Rd6Settings settings;
    Rd6Health health;
    Rd6Link *link;
    GError *port_error; /* why there is no link */
    GPtrArray *members;
    gint64 silent_rest_until_us;
    gint64 alive_us; /* when the port was opened, or last brought a reply */
    gboolean heard_out;
    gboolean serving;

    /* The transfer in progress. */
    Rd6BusMember *current;
    gboolean is_urgent, was_sent, cut_for_watchdog;
};

Rd6Bus *rd6_bus_new(const Rd6Protocol *protocol, Rd6Connector *connector,
                    const Rd6Settings *settings)
{
    Rd6Bus *bus = g_rc_box_new0(Rd6Bus);

    bus->protocol = protocol;
    bus->connector = rd6_connector_ref(connector);
    bus->settings = *settings;
    bus->members = g_ptr_array_new();
    return bus;
}

Rd6Bus *rd6_bus_ref(Rd6Bus *bus)
{
    return g_rc_box_acquire(bus);
}

static void close_link(Rd6Bus *bus)
{
    g_clear_pointer(&bus->link, rd6_link_close);
    bus->heard_out = FALSE;
}

static void bus_clear(gpointer data)
{
    Rd6Bus *bus = data;

    close_link(bus);
    g_clear_error(&bus->port_error);
    g_ptr_array_unref(bus->members);
    rd6_connector_unref(bus->connector);
}

void rd6_bus_unref(Rd6Bus *bus)
{
    g_rc_box_release_full(bus, bus_clear);
}

const Rd6Protocol *rd6_bus_get_protocol(Rd6Bus *bus)
{
    return bus->protocol;
}

const Rd6Settings *rd6_bus_get_settings(Rd6Bus *bus)
{
    return &bus->settings;
}

const char *rd6_bus_get_port(Rd6Bus *bus)
{
    return rd6_connector_get_name(bus->connector);
}

const Rd6Health *rd6_bus_get_health(Rd6Bus *bus)
{
    return &bus->health;
}

Rd6Link *rd6_bus_get_link(Rd6Bus *bus)
{
    return bus->link;
}

guint rd6_bus_count_members(Rd6Bus *bus)
{
    return bus->members->len;
}

gboolean rd6_bus_was_heard_out(Rd6Bus *bus)
{
    return bus->heard_out;
}

static gint64 now_us(Rd6Bus *bus)
{
    return rd6_clock_now_us(rd6_connector_get_clock(bus->connector));
}

static void sleep_until(Rd6Bus *bus, gint64 time_us)
{
    rd6_clock_sleep_until(rd6_connector_get_clock(bus->connector), time_us);
}

static Rd6BusDemand demand_of(Rd6BusMember *member)
{
    return member->ops->demand(member->data);
}

Rd6BusMember *rd6_bus_join(Rd6Bus *bus, guint node, const Rd6BusMemberOps *ops, gpointer data,
                           GError **error)
{
    for (guint i = 0; i < bus->members->len; i++) {
        if (((Rd6BusMember *)bus->members->pdata[i])->node == node) {
            rd6_set_error(error, RD6_ERROR_INVALID, _("Node %u on %s is connected already."), node,
                          rd6_bus_get_port(bus));
            return NULL;
        }
    }

    Rd6BusMember *member = g_new(Rd6BusMember, 1);
    *member = (Rd6BusMember){rd6_bus_ref(bus), node, ops, data};
    g_ptr_array_add(bus->members, member);
    return member;
}

void rd6_bus_leave(Rd6BusMember *member)
{
    g_autoptr(Rd6Bus) bus = member->bus;

    bus->current = member;
    if (bus->link != NULL && bus->protocol->leave != NULL)
        bus->protocol->leave(bus->link, member->node);
    g_ptr_array_remove(bus->members, member);
    if (bus->members->len == 0)
        close_link(bus);
    g_free(member);
}

/* The member whose watchdog is next, if the feeding must begin within `room_us` for every watchdog
 * to be reached in time. */
static Rd6BusMember *watchdog_due(Rd6Bus *bus, gint64 room_us)
{
    Rd6BusMember *oldest = NULL;
    gint64 begin_us = G_MAXINT64;

    for (guint i = 0; i < bus->members->len; i++) {
        Rd6BusMember *member = bus->members->pdata[i];
        gint64 latest_us = member->asked_us + FEEDING_PERIOD_US;

        if (!demand_of(member).has_watchdog)
            continue;
        for (guint k = 0; k < bus->members->len; k++) {
            Rd6BusMember *before = bus->members->pdata[k];
            if (before->asked_us < member->asked_us && demand_of(before).has_watchdog)
                latest_us -= before->reading_us;
        }
        begin_us = MIN(begin_us, latest_us);
        if (oldest == NULL || member->asked_us < oldest->asked_us)
            oldest = member;
    }
    return now_us(bus) + room_us >= begin_us ? oldest : NULL;
}

/* A halt feeds the watchdog too, so one that is due goes first. */
static Rd6BusMember *halt_owed(Rd6Bus *bus, Rd6BusMember *except)
{
    Rd6BusMember *hungry = watchdog_due(bus, 0);

    if (hungry != NULL && hungry != except && demand_of(hungry).owes_halt)
        return hungry;
    for (guint i = 0; i < bus->members->len; i++) {
        if (bus->members->pdata[i] != except && demand_of(bus->members->pdata[i]).owes_halt)
            return bus->members->pdata[i];
    }
    return NULL;
}

/* While an axis moves or is on the screen, a long command must not hide the others' alarms. */
static Rd6BusMember *most_neglected(Rd6Bus *bus, Rd6BusMember *caller)
{
    Rd6BusMember *oldest = NULL;
    gboolean any_active = FALSE;

    for (guint i = 0; i < bus->members->len; i++) {
        Rd6BusMember *member = bus->members->pdata[i];
        Rd6BusDemand demand = demand_of(member);

        any_active |= demand.active;
        if (member != caller && demand.online &&
            now_us(bus) - MAX(member->asked_us, member->turn_us) >= LONGEST_WAIT_US &&
            (oldest == NULL || member->asked_us < oldest->asked_us))
            oldest = member;
    }
    return any_active ? oldest : NULL;
}

static Rd6BusMember *short_turn_due(Rd6Bus *bus, Rd6BusMember *caller, gint64 room_us)
{
    Rd6BusMember *hungry = watchdog_due(bus, room_us);

    if (hungry != NULL && (hungry == caller || !hungry->served))
        return hungry != caller ? hungry : NULL;
    for (guint i = 0; i < bus->members->len; i++) {
        Rd6BusMember *member = bus->members->pdata[i];
        if (member != caller && !member->served && demand_of(member).unconfirmed)
            return member;
    }
    return NULL;
}

/* Every halt is sent before any is read back. `room_us` is what the caller needs afterwards. */
static void serve_others(Rd6Bus *bus, Rd6BusMember *caller, gint64 room_us,
                         gboolean reads_neglected)
{
    if (bus->serving)
        return;
    bus->serving = TRUE;
    for (guint i = 0; i < bus->members->len; i++)
        ((Rd6BusMember *)bus->members->pdata[i])->served = FALSE;

    for (;;) {
        Rd6BusMember *member = halt_owed(bus, caller);
        if (member != NULL) {
            member->ops->send_halt(member->data);
            continue;
        }
        if (caller != NULL && demand_of(caller).owes_halt)
            break;
        member = short_turn_due(bus, caller, room_us);
        if (member == NULL && reads_neglected) {
            reads_neglected = FALSE;
            member = most_neglected(bus, caller);
        }
        if (member == NULL)
            break;
        member->served = TRUE;
        member->ops->short_turn(member->data);
        member->turn_us = now_us(bus);
    }
    bus->serving = FALSE;
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    Rd6Bus *bus = data;

    if (frame->kind == RD6_FRAME_REQUEST) {
        bus->current->asked_us = frame->time_us;
        bus->was_sent = TRUE;
    }
    if (frame->kind == RD6_FRAME_REPLY || frame->kind == RD6_FRAME_EXCEPTION)
        bus->alive_us = frame->time_us;
    bus->current->ops->frame(frame, bus->current->data);
}

static gboolean must_yield(gpointer data)
{
    Rd6Bus *bus = data;

    if (demand_of(bus->current).must_yield)
        return TRUE;
    if (bus->is_urgent && !bus->was_sent)
        return FALSE;
    if (halt_owed(bus, bus->current) != NULL)
        return TRUE;

    Rd6BusMember *hungry = bus->was_sent ? watchdog_due(bus, 0) : NULL;
    bus->cut_for_watchdog = hungry != NULL && hungry != bus->current;
    return bus->cut_for_watchdog;
}

gboolean rd6_bus_open(Rd6Bus *bus, GError **error)
{
    if (bus->link != NULL)
        return TRUE;
    bus->alive_us = now_us(bus);
    bus->link = bus->protocol->open(bus->connector, &bus->settings, &bus->health,
                                    &(Rd6LinkHooks){on_frame, must_yield, bus}, error);
    return bus->link != NULL;
}

void rd6_bus_drop_stale_connection(Rd6Bus *bus)
{
    for (guint i = 0; i < bus->members->len; i++) {
        if (demand_of(bus->members->pdata[i]).online)
            return;
    }
    if (rd6_port_is_network(rd6_bus_get_port(bus)) && now_us(bus) - bus->alive_us >= STALE_US)
        close_link(bus);
}

static gboolean begin(Rd6BusMember *member, gboolean is_urgent, GError **error)
{
    Rd6Bus *bus = member->bus;

    if (bus->link == NULL) {
        g_propagate_error(error, g_error_copy(bus->port_error));
        return FALSE;
    }
    bus->current = member;
    bus->is_urgent = is_urgent;
    bus->was_sent = bus->cut_for_watchdog = FALSE;
    return TRUE;
}

static gboolean fail(Rd6BusMember *member, GError **cause, GError **error)
{
    Rd6Bus *bus = member->bus;
    gboolean unanswered = (*cause)->code == RD6_ERROR_STOPPED && bus->cut_for_watchdog;

    if ((*cause)->code == RD6_ERROR_PORT) {
        close_link(bus);
        g_clear_error(&bus->port_error);
        bus->port_error = g_error_copy(*cause);
    } else if ((*cause)->code == RD6_ERROR_STOPPED && !demand_of(member).must_yield) {
        serve_others(bus, member, TRANSFER_ROOM_US, FALSE);
    }
    /* Its next turn begins with a wait for a late reply. */
    if (unanswered || (*cause)->code == RD6_ERROR_NO_ANSWER)
        member->reading_us = TRANSFER_ROOM_US;
    if (unanswered)
        return rd6_fail(error, RD6_ERROR_NO_ANSWER,
                        _("Node %u did not answer before the other axes needed the line."),
                        member->node);
    return rd6_fail_with(error, cause);
}

/* The next reading may be one of the longer ones, so the estimate falls only slowly. */
static void measure_reading(Rd6BusMember *member)
{
    Rd6Bus *bus = member->bus;
    gint64 took_us = MIN(now_us(bus) - member->asked_us, TRANSFER_ROOM_US) +
                     rd6_settings_silence_us(&bus->settings);

    member->reading_us = MAX(took_us, member->reading_us - (member->reading_us - took_us) / 4);
}

/* A usual reading, and this transfer's own values. */
static gint64 room_for(Rd6BusMember *member, const Rd6Transfer *transfer)
{
    gint64 values_us =
        rd6_settings_wire_us(&member->bus->settings, 2 * (gsize)rd6_block_words(transfer->block));

    return member->reading_us > 0 ? MIN(member->reading_us + values_us, TRANSFER_ROOM_US)
                                  : TRANSFER_ROOM_US;
}

gboolean rd6_bus_transfer(Rd6BusMember *member, gboolean writes, Rd6Transfer *transfer,
                          GError **error)
{
    Rd6Bus *bus = member->bus;
    g_autoptr(GError) cause = NULL;

    if (transfer->priority != RD6_URGENT)
        serve_others(bus, member, room_for(member, transfer), TRUE);
    if (!begin(member, transfer->priority == RD6_URGENT, error))
        return FALSE;
    transfer->node = member->node;
    if (!(writes ? bus->protocol->write : bus->protocol->read)(bus->link, transfer, &cause))
        return fail(member, &cause, error);
    if (!writes)
        measure_reading(member);
    return TRUE;
}

gboolean rd6_bus_listen(Rd6BusMember *member, gint64 span_us, GError **error)
{
    Rd6Bus *bus = member->bus;
    gint64 end_us = now_us(bus) + span_us;

    /* With other members, in slices between which they are served. */
    do {
        g_autoptr(GError) cause = NULL;

        serve_others(bus, member, TRANSFER_ROOM_US, FALSE);
        if (!begin(member, FALSE, error))
            return FALSE;
        gint64 slice_us = MAX(end_us - now_us(bus), 0);
        if (watchdog_due(bus, slice_us) != NULL)
            slice_us = MIN(slice_us, TRANSFER_ROOM_US);
        if (!bus->protocol->listen(bus->link, slice_us, &cause))
            return fail(member, &cause, error);
    } while (now_us(bus) < end_us);
    bus->heard_out |=
        span_us >= G_USEC_PER_SEC && bus->protocol->check_alone(bus->link, member->node, NULL);
    return TRUE;
}

void rd6_bus_pause(Rd6BusMember *member, gint64 span_us)
{
    Rd6Bus *bus = member->bus;
    gint64 end_us = now_us(bus) + span_us;

    while (now_us(bus) < end_us) {
        serve_others(bus, member, TRANSFER_ROOM_US, FALSE);
        sleep_until(bus, bus->members->len > 1 ? MIN(end_us, now_us(bus) + SLICE_US) : end_us);
    }
}

gint64 rd6_bus_get_request_time_us(Rd6BusMember *member)
{
    return member->asked_us;
}

/* An active member counts its wait many times over. */
static gint64 rank(Rd6Bus *bus, Rd6BusMember *member, gboolean any_online)
{
    Rd6BusDemand demand = demand_of(member);
    gint64 waited_us = now_us(bus) - member->turn_us;
    gint64 active_factor = 2 * (gint64)bus->members->len;

    if (!demand.online && any_online)
        return now_us(bus) < bus->silent_rest_until_us ? -1 : waited_us;
    if (waited_us >= LONGEST_WAIT_US)
        return G_MAXINT64 / 2 + waited_us;
    return (waited_us + member->reading_us) * (demand.active ? active_factor : 1);
}

void rd6_bus_poll(Rd6Bus *bus)
{
    Rd6BusMember *next = NULL;
    gboolean any_online = FALSE;

    serve_others(bus, NULL, TRANSFER_ROOM_US, TRUE);
    for (guint i = 0; i < bus->members->len; i++)
        any_online |= demand_of(bus->members->pdata[i]).online;
    for (guint i = 0; i < bus->members->len; i++) {
        Rd6BusMember *member = bus->members->pdata[i];
        if (next == NULL || rank(bus, member, any_online) > rank(bus, next, any_online))
            next = member;
    }
    if (next == NULL) {
        sleep_until(bus, now_us(bus) + SLICE_US);
        return;
    }

    gint64 began_us = now_us(bus);
    next->ops->turn(next->data);
    next->turn_us = now_us(bus);
    if (!demand_of(next).online)
        bus->silent_rest_until_us = next->turn_us + (next->turn_us - began_us) * SILENT_REST_FACTOR;
}
