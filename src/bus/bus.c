#include "bus/bus.h"

#include "base/error.h"
#include "base/i18n.h"
#include "bus/schedule.h"
#include "port/address.h"

/* What one transfer is given before a watchdog can cut it short. */
#define TRANSFER_ROOM_US RD6_MS(100)
/* Members that do not answer get one part of the time, together, to this many of the others. */
#define SILENT_REST_FACTOR 11
/* After a reply that does not come, the next request must wait a little. */
#define GIVING_UP_US RD6_MS(15)
#define STALE_US RD6_MS(2000)
/* Members that come this soon after a failed attempt to connect share its error. */
#define SAME_ATTEMPT_US RD6_MS(200)
#define SLICE_US RD6_MS(5)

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
    gint64 attempt_ends_us;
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

gboolean rd6_bus_is_crowded(Rd6Bus *bus)
{
    return rd6_schedule_is_crowded(bus->members);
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

Rd6BusMember *rd6_bus_join(Rd6Bus *bus, guint node, const Rd6BusMemberOps *ops, gpointer data,
                           GError **error)
{
    for (guint i = 0; i < bus->members->len; i++) {
        if (((Rd6BusMember *)bus->members->pdata[i])->node == node) {
            rd6_set_error(error, RD6_ERROR_INVALID, _("Node %u on %s is already connected."), node,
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

static void begin_round(Rd6Bus *bus)
{
    for (guint i = 0; i < bus->members->len; i++)
        ((Rd6BusMember *)bus->members->pdata[i])->served = FALSE;
}

/* Every halt is sent before any is read back. `room_us` is what the caller needs afterwards. */
static void serve_others(Rd6Bus *bus, Rd6BusMember *caller, gint64 room_us,
                         gboolean reads_neglected)
{
    gint64 began_us = now_us(bus);

    if (bus->serving)
        return;
    bus->serving = TRUE;
    begin_round(bus);
    for (;;) {
        Rd6BusMember *member = rd6_schedule_halt_owed(bus->members, now_us(bus), caller);
        if (member != NULL) {
            member->ops->send_halt(member->data);
            continue;
        }
        if (caller != NULL && rd6_member_demand(caller).owes_halt)
            break;
        member = rd6_schedule_short_turn_due(bus->members, now_us(bus), caller, room_us);
        if (member == NULL && reads_neglected) {
            member = rd6_schedule_most_neglected(bus->members, now_us(bus), caller, began_us);
            begin_round(bus);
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

static void on_frame_of(guint node, const Rd6Frame *frame, gpointer data)
{
    Rd6Bus *bus = data;

    for (guint i = 0; i < bus->members->len; i++) {
        Rd6BusMember *member = bus->members->pdata[i];
        if (member->node == node)
            member->ops->frame(frame, member->data);
    }
}

static gboolean must_yield(gpointer data)
{
    Rd6Bus *bus = data;

    if (rd6_member_demand(bus->current).must_yield)
        return TRUE;
    if (bus->is_urgent && !bus->was_sent)
        return FALSE;
    if (rd6_schedule_halt_owed(bus->members, now_us(bus), bus->current) != NULL)
        return TRUE;

    gboolean is_overdue = now_us(bus) - bus->current->asked_us > bus->current->reading_us;
    Rd6BusMember *hungry = bus->was_sent ? rd6_schedule_watchdog_due(bus->members, now_us(bus),
                                                                     is_overdue ? GIVING_UP_US : 0)
                                         : NULL;
    bus->cut_for_watchdog = hungry != NULL && hungry != bus->current;
    return bus->cut_for_watchdog;
}

gboolean rd6_bus_open(Rd6Bus *bus, GError **error)
{
    if (bus->link != NULL || (bus->port_error != NULL && now_us(bus) < bus->attempt_ends_us))
        return TRUE;
    bus->alive_us = now_us(bus);
    bus->link = bus->protocol->open(bus->connector, &bus->settings, &bus->health,
                                    &(Rd6LinkHooks){on_frame, must_yield, bus, on_frame_of}, error);
    return bus->link != NULL;
}

gboolean rd6_bus_is_still_opening(Rd6Bus *bus)
{
    if (bus->link == NULL || bus->link->port == NULL)
        return FALSE;

    int state = rd6_port_await_open(bus->link->port, SLICE_US, NULL);
    if (state == 0)
        bus->alive_us = now_us(bus);
    if (state < 0)
        bus->attempt_ends_us = now_us(bus) + SAME_ATTEMPT_US;
    return state == 0;
}

void rd6_bus_drop_stale_connection(Rd6Bus *bus)
{
    for (guint i = 0; i < bus->members->len; i++) {
        if (rd6_member_demand(bus->members->pdata[i]).online)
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
    } else if ((*cause)->code == RD6_ERROR_STOPPED && !rd6_member_demand(member).must_yield) {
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
    transfer->asked_us = member->asked_us;
    /* A halt that is repeated takes the place of a reading. */
    if (!writes || bus->serving)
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

        serve_others(bus, member, TRANSFER_ROOM_US, TRUE);
        if (!begin(member, FALSE, error))
            return FALSE;
        gint64 slice_us = MAX(end_us - now_us(bus), 0);
        if (bus->members->len > 1)
            slice_us = MIN(slice_us, TRANSFER_ROOM_US);
        if (!bus->protocol->listen(bus->link, member->node, slice_us, &cause))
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
        /* Such a protocol feeds them only while it is called. */
        if (bus->protocol->feeds_watchdogs && bus->link != NULL && begin(member, FALSE, NULL))
            bus->protocol->listen(bus->link, member->node, 0, NULL);
        sleep_until(bus, bus->members->len > 1 ? MIN(end_us, now_us(bus) + SLICE_US) : end_us);
    }
}

void rd6_bus_poll(Rd6Bus *bus)
{
    serve_others(bus, NULL, TRANSFER_ROOM_US, TRUE);

    Rd6BusMember *next =
        rd6_schedule_next_turn(bus->members, now_us(bus), bus->silent_rest_until_us);
    if (next == NULL) {
        sleep_until(bus, now_us(bus) + SLICE_US);
        return;
    }

    gint64 began_us = now_us(bus);
    next->ops->turn(next->data);
    next->turn_us = now_us(bus);
    if (!rd6_member_demand(next).online)
        bus->silent_rest_until_us = next->turn_us + (next->turn_us - began_us) * SILENT_REST_FACTOR;
}
