/* Puts a unit together from its parts, and onto a bus. */
#include "control/drive-private.h"

#include "base/i18n.h"
#include "control/polling.h"
#include "control/protocols.h"
#include "device/registry.h"

/* Nothing that was learnt of one device is kept for the next. */
static void reset_parts(Rd6Drive *drive)
{
    Rd6Status *status = &drive->status;

    drive->params = (Rd6ParamStore){status};
    drive->own_alarms = (Rd6OwnAlarms){status};
    drive->channel = (Rd6Channel){status};
    drive->command_block = (Rd6CommandBlock){&drive->channel};
    drive->intent = (Rd6Intent){status, &drive->channel, &drive->params, &drive->own_alarms};
    drive->word = (Rd6ControlWord){&drive->intent, &drive->command_block};
    drive->tracker = (Rd6Tracker){status, &drive->word};
    drive->readings =
        (Rd6Readings){status, &drive->intent, &drive->tracker, drive->readings.always_whole};
    drive->identifier = (Rd6Identifier){status, &drive->word, &drive->readings};
    drive->edges = (Rd6Edges){&drive->identifier};
}

Rd6Drive *rd6_drive_new(Rd6Clock *clock, const Rd6Observer *observer)
{
    Rd6Drive *drive = g_new0(Rd6Drive, 1);

    rd6_requests_init(&drive->requests, clock);
    rd6_status_init(&drive->status, &drive->requests, observer);
    reset_parts(drive);
    rd6_drive_set_model(drive, rd6_model_default(), rd6_protocol(RD6_PROTOCOL_MODBUS));
    return drive;
}

void rd6_drive_free(Rd6Drive *drive)
{
    rd6_drive_disconnect(drive, NULL);
    rd6_status_clear(&drive->status);
    rd6_requests_clear(&drive->requests);
    g_free(drive);
}

void rd6_drive_set_model(Rd6Drive *drive, const Rd6Model *model, const Rd6Protocol *protocol)
{
    g_return_if_fail(drive->channel.bus == NULL);
    drive->protocol = protocol;
    rd6_status_reset(&drive->status, model, &protocol->default_settings, "");
}

static Rd6BusDemand demand(gpointer data)
{
    Rd6Drive *drive = data;
    const Rd6Snapshot *now = &drive->status.now;
    gboolean has_news = rd6_intent_has_news(&drive->intent);
    gboolean due = rd6_control_word_is_due(&drive->word);

    return (Rd6BusDemand){
        .online = now->link == RD6_LINK_ONLINE,
        .must_yield = has_news,
        .owes_halt = has_news || (due && drive->intent.control.unsent),
        .unconfirmed = due,
        .has_watchdog = now->in_control && now->watchdog_on,
        .active = drive->is_watched || now->moving || now->motion != RD6_MOTION_NONE,
    };
}

static void send_halt(gpointer data)
{
    Rd6Drive *drive = data;

    rd6_intent_update(&drive->intent);
    if (rd6_control_word_is_due(&drive->word))
        rd6_control_word_send(&drive->word, NULL);
}

static void short_turn(gpointer data)
{
    rd6_polling_short_turn(&((Rd6Drive *)data)->identifier);
}

static void turn(gpointer data)
{
    rd6_drive_poll(data, NULL);
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    rd6_status_publish_frame(&((Rd6Drive *)data)->status, frame);
}

gboolean rd6_drive_join(Rd6Drive *drive, Rd6Bus *bus, guint node, GError **error)
{
    static const Rd6BusMemberOps ops = {demand, send_halt, short_turn, turn, on_frame};
    g_autoptr(Rd6Bus) kept = rd6_bus_ref(bus);
    g_autoptr(GError) cause = NULL;
    Rd6Settings settings = *rd6_bus_get_settings(bus);

    rd6_drive_disconnect(drive, NULL);
    reset_parts(drive);
    settings.node = node;
    rd6_status_reset(&drive->status, drive->status.now.model, &settings, rd6_bus_get_port(bus));
    if (!rd6_channel_open(&drive->channel, kept, &ops, drive, &cause)) {
        rd6_status_set_problem(&drive->status, "%s", cause->message);
    } else {
        rd6_status_publish(&drive->status);
        rd6_identifier_identify(&drive->identifier, &cause);
    }
    rd6_status_publish(&drive->status);
    return cause == NULL || rd6_fail_with(error, &cause);
}

gboolean rd6_drive_connect(Rd6Drive *drive, Rd6Connector *connector, const Rd6Settings *settings,
                           GError **error)
{
    g_autoptr(Rd6Bus) bus = rd6_bus_new(drive->protocol, connector, settings);

    return rd6_drive_join(drive, bus, settings->node, error);
}

gboolean rd6_drive_disconnect(Rd6Drive *drive, GError **error)
{
    if (drive->channel.bus == NULL)
        return TRUE;

    gboolean returned = rd6_drive_release_control(drive, error);
    rd6_intent_forget_control(&drive->intent);
    rd6_param_store_forget_writes(&drive->params);
    rd6_channel_close(&drive->channel);
    rd6_status_publish(&drive->status);
    return returned;
}

gboolean rd6_drive_poll(Rd6Drive *drive, GError **error)
{
    return rd6_polling_turn(&drive->identifier, error);
}

gboolean rd6_drive_run(Rd6Drive *drive, Rd6Job job, gpointer data, GError **error)
{
    Rd6JobResult result;

    while ((result = job(drive, data, error)) == RD6_JOB_AGAIN) {
        if (drive->channel.bus != NULL)
            rd6_bus_poll(drive->channel.bus);
        else
            rd6_drive_poll(drive, NULL);
    }
    return result == RD6_JOB_DONE;
}

gboolean rd6_drive_assume_rd6(Rd6Drive *drive, GError **error)
{
    return rd6_status_allows(&drive->status, RD6_NEED_PARAMS, error) &&
           (drive->status.now.is_rd6 || rd6_identifier_assume_model(&drive->identifier, error)) &&
           rd6_status_allows(&drive->status, RD6_NEED_RD6, error);
}

/* A silent unit needs nothing here: each attempt to reach it explains the silence anew. */
gboolean rd6_drive_restate_problem(Rd6Drive *drive, GError **error)
{
    const Rd6Snapshot *now = &drive->status.now;

    if (*now->problem != '\0' && now->link == RD6_LINK_ONLINE && !now->is_rd6)
        return rd6_identifier_identify(&drive->identifier, error);
    if (now->link == RD6_LINK_PORT_GONE)
        rd6_status_set_problem(&drive->status,
                               _("The port %s has gone. Plug the adapter in again."), now->port);
    else
        rd6_status_translate_problem(&drive->status);
    return TRUE;
}

Rd6Clock *rd6_drive_get_clock(Rd6Drive *drive)
{
    return drive->status.clock;
}

const Rd6Snapshot *rd6_drive_get_snapshot(Rd6Drive *drive)
{
    return &drive->status.now;
}

void rd6_drive_set_whole_readings(Rd6Drive *drive, gboolean whole)
{
    rd6_readings_set_always_whole(&drive->readings, whole);
}

void rd6_drive_set_watched(Rd6Drive *drive, gboolean watched)
{
    drive->is_watched = watched;
}

void rd6_drive_request_stop(Rd6Drive *drive)
{
    rd6_requests_halt(&drive->requests, RD6_REQUEST_STOP);
}

void rd6_drive_request_emergency(Rd6Drive *drive)
{
    rd6_requests_halt(&drive->requests, RD6_REQUEST_EMERGENCY);
}

void rd6_drive_lease_jog(Rd6Drive *drive, Rd6Direction direction)
{
    rd6_requests_lease_jog(&drive->requests, direction, RD6_MS(RD6_JOG_LEASE_MS));
}

gboolean rd6_drive_renew_jog(Rd6Drive *drive)
{
    return rd6_requests_renew_jog(&drive->requests, RD6_MS(RD6_JOG_LEASE_MS));
}

void rd6_drive_end_jog(Rd6Drive *drive)
{
    rd6_requests_end_jog(&drive->requests);
}

guint rd6_drive_take_ticket(Rd6Drive *drive)
{
    return rd6_requests_valid_ticket(&drive->requests);
}

void rd6_drive_use_ticket(Rd6Drive *drive, guint ticket)
{
    rd6_status_use_ticket(&drive->status, ticket);
}

gboolean rd6_drive_check_ticket(Rd6Drive *drive, GError **error)
{
    return rd6_intent_check_ticket(&drive->intent, error);
}
