/* Puts a unit together from its parts, and onto a bus. */
#include "unit/unit-private.h"

#include "base/i18n.h"
#include "model/registry.h"
#include "port/address.h"
#include "unit/group.h"
#include "unit/polling.h"
#include "unit/protocols.h"

/* Nothing that was learnt of one device is kept for the next. */
static void reset_members(Rd6Unit *unit)
{
    Rd6Status *status = &unit->status;

    unit->params = (Rd6ParamStore){status, &unit->recognizer};
    unit->own_alarms = (Rd6OwnAlarms){status};
    unit->channel = (Rd6Channel){status, unit->plan.profile != NULL ? &unit->plan : NULL};
    unit->command_block = (Rd6CommandBlock){&unit->channel};
    unit->intent = (Rd6Intent){status, &unit->channel, &unit->params, &unit->own_alarms};
    unit->control_word = (Rd6ControlWord){&unit->intent, &unit->command_block};
    unit->tracker = (Rd6Tracker){status, &unit->control_word};
    unit->readings = (Rd6Readings){status, &unit->intent, &unit->tracker,
                                   unit->readings.always_whole, .chosen = unit->readings.chosen};
    unit->identifier = (Rd6Identifier){status, &unit->control_word, &unit->readings};
    unit->edges = (Rd6Edges){&unit->identifier};
}

Rd6Unit *rd6_unit_new(Rd6Clock *clock, const Rd6Observer *observer)
{
    Rd6Unit *unit = g_new0(Rd6Unit, 1);

    rd6_requests_init(&unit->requests, clock);
    rd6_status_init(&unit->status, &unit->requests, observer);
    rd6_recognizer_init(&unit->recognizer, &unit->status);
    reset_members(unit);
    rd6_unit_set_model(unit, rd6_model_default(), rd6_protocol(RD6_PROTOCOL_MODBUS));
    return unit;
}

void rd6_unit_free(Rd6Unit *unit)
{
    rd6_unit_disconnect(unit, NULL);
    rd6_recognizer_clear(&unit->recognizer);
    rd6_status_clear(&unit->status);
    rd6_requests_clear(&unit->requests);
    g_free(unit);
}

void rd6_unit_set_model(Rd6Unit *unit, const Rd6Model *model, const Rd6Protocol *protocol)
{
    g_return_if_fail(unit->channel.bus == NULL);
    unit->protocol = protocol;
    if (model->menus == NULL)
        unit->readings.chosen = (Rd6Chosen){0};
    rd6_unit_set_plan(unit, NULL);
    rd6_status_reset(&unit->status, model, &protocol->default_settings, "");
}

void rd6_unit_set_plan(Rd6Unit *unit, const Rd6DpPlan *plan)
{
    unit->plan = plan != NULL ? *plan : (Rd6DpPlan){0};
}

void rd6_unit_set_haste(Rd6Unit *unit, gboolean in_haste)
{
    unit->status.in_haste = in_haste;
}

static gboolean defers_read_back(Rd6Unit *unit)
{
    return unit->status.in_haste && unit->control_word.acknowledged &&
           rd6_control_word_is_due(&unit->control_word);
}

static Rd6BusDemand demand(gpointer data)
{
    Rd6Unit *unit = data;
    const Rd6Snapshot *now = &unit->status.now;
    gboolean has_news = rd6_intent_has_news(&unit->intent);
    gboolean due = rd6_control_word_is_due(&unit->control_word);
    gboolean is_taking = unit->control_word.acknowledged && due && !unit->intent.control.taken;

    return (Rd6BusDemand){
        .online = now->link == RD6_LINK_ONLINE,
        .wants_readings = now->link == RD6_LINK_ONLINE && !unit->status.in_haste,
        .read_us = now->reading.time_us,
        .must_yield = has_news,
        .owes_halt = has_news || (due && unit->intent.control.unsent),
        .unconfirmed = due && !defers_read_back(unit),
        .has_watchdog = (is_taking || (now->in_control && now->watchdog_on)) &&
                        !unit->protocol->feeds_watchdogs,
        .active = unit->is_watched || now->moving || now->motion != RD6_MOTION_NONE,
    };
}

static void send_halt(gpointer data)
{
    Rd6Unit *unit = data;

    rd6_intent_update(&unit->intent);
    if (rd6_control_word_is_due(&unit->control_word))
        rd6_control_word_send(&unit->control_word, NULL);
}

static void short_turn(gpointer data)
{
    if (defers_read_back(data))
        send_halt(data);
    else
        rd6_polling_short_turn(&((Rd6Unit *)data)->identifier);
}

static void turn(gpointer data)
{
    rd6_unit_poll(data, NULL);
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    rd6_status_publish_frame(&((Rd6Unit *)data)->status, frame);
}

/* A Stop ends the wait for a network's connection. Later polls go on with the attempt. */
static gboolean await_port(Rd6Unit *unit, guint ticket, GError **error)
{
    while (rd6_bus_is_still_opening(unit->channel.bus)) {
        if (rd6_unit_take_ticket(unit) != ticket)
            return rd6_fail(error, RD6_ERROR_STOPPED, _("Stopped."));
    }
    return TRUE;
}

gboolean rd6_unit_join(Rd6Unit *unit, Rd6Bus *bus, guint node, GError **error)
{
    static const Rd6BusMemberOps ops = {demand, send_halt, short_turn, turn, on_frame};
    g_autoptr(Rd6Bus) kept = rd6_bus_ref(bus);
    g_autoptr(GError) cause = NULL;
    Rd6Settings settings = *rd6_bus_get_settings(bus);

    rd6_unit_disconnect(unit, NULL);
    reset_members(unit);
    settings.node = node;
    rd6_status_reset(&unit->status, unit->status.now.model, &settings, rd6_bus_get_port(bus));

    guint ticket = rd6_unit_take_ticket(unit);
    if (!rd6_channel_open(&unit->channel, kept, &ops, unit, &cause)) {
        rd6_status_set_problem(&unit->status, "%s", cause->message);
    } else {
        rd6_status_publish(&unit->status);
        if (await_port(unit, ticket, &cause))
            rd6_identifier_identify(&unit->identifier, &cause);
    }
    rd6_status_publish(&unit->status);
    return cause == NULL || rd6_fail_with(error, &cause);
}

gboolean rd6_unit_connect(Rd6Unit *unit, Rd6Connector *connector, const Rd6Settings *settings,
                          GError **error)
{
    g_autoptr(Rd6Bus) bus = rd6_bus_new(unit->protocol, connector, settings);

    return rd6_unit_join(unit, bus, settings->node, error);
}

gboolean rd6_unit_disconnect(Rd6Unit *unit, GError **error)
{
    if (unit->channel.bus == NULL)
        return TRUE;

    gboolean returned = rd6_unit_release_control(unit, error);
    rd6_intent_forget_control(&unit->intent);
    rd6_param_store_forget_writes(&unit->params);
    rd6_channel_close(&unit->channel);
    rd6_status_publish(&unit->status);
    return returned;
}

gboolean rd6_unit_poll(Rd6Unit *unit, GError **error)
{
    return rd6_polling_turn(&unit->identifier, error);
}

gboolean rd6_unit_run(Rd6Unit *unit, Rd6Job job, gpointer data, GError **error)
{
    Rd6JobResult result;

    while ((result = job(unit, data, error)) == RD6_JOB_AGAIN) {
        if (unit->channel.bus != NULL)
            rd6_bus_poll(unit->channel.bus);
        else
            rd6_unit_poll(unit, NULL);
    }
    return result == RD6_JOB_DONE;
}

gboolean rd6_unit_assume_model(Rd6Unit *unit, GError **error)
{
    return rd6_status_allows(&unit->status, RD6_NEED_PARAMS, error) &&
           (unit->status.now.fits_model || rd6_identifier_assume_model(&unit->identifier, error)) &&
           rd6_status_allows(&unit->status, RD6_NEED_MODEL, error);
}

/* A silent unit needs nothing here: each attempt to reach it explains the silence anew. */
gboolean rd6_unit_restate_problem(Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;

    if (*now->problem != '\0' && now->link == RD6_LINK_ONLINE && !now->fits_model)
        return rd6_identifier_identify(&unit->identifier, error);
    if (now->link == RD6_LINK_PORT_GONE && !rd6_port_is_network(now->port))
        rd6_status_set_problem(&unit->status, _("The port %s has gone. Plug the adapter in again."),
                               now->port);
    else
        rd6_status_translate_problem(&unit->status);
    return TRUE;
}

Rd6Clock *rd6_unit_get_clock(Rd6Unit *unit)
{
    return unit->status.clock;
}

const Rd6Snapshot *rd6_unit_get_snapshot(Rd6Unit *unit)
{
    return &unit->status.now;
}

void rd6_unit_set_whole_readings(Rd6Unit *unit, gboolean whole)
{
    unit->readings.always_whole = whole;
}

void rd6_unit_set_watched(Rd6Unit *unit, gboolean watched)
{
    unit->is_watched = watched;
}

void rd6_unit_request_stop(Rd6Unit *unit)
{
    rd6_requests_halt(&unit->requests, RD6_REQUEST_STOP);
}

void rd6_unit_request_emergency(Rd6Unit *unit)
{
    rd6_requests_halt(&unit->requests, RD6_REQUEST_EMERGENCY);
}

void rd6_unit_lease_jog(Rd6Unit *unit, Rd6Direction direction)
{
    rd6_requests_lease_jog(&unit->requests, direction, RD6_MS(RD6_JOG_LEASE_MS));
}

gboolean rd6_unit_renew_jog(Rd6Unit *unit)
{
    return rd6_requests_renew_jog(&unit->requests, RD6_MS(RD6_JOG_LEASE_MS));
}

void rd6_unit_end_jog(Rd6Unit *unit)
{
    rd6_requests_end_jog(&unit->requests);
}

guint rd6_unit_take_ticket(Rd6Unit *unit)
{
    return rd6_requests_valid_ticket(&unit->requests);
}

void rd6_unit_use_ticket(Rd6Unit *unit, guint ticket)
{
    unit->status.ticket = ticket;
}

gboolean rd6_unit_check_ticket(Rd6Unit *unit, GError **error)
{
    return rd6_intent_check_ticket(&unit->intent, error);
}
