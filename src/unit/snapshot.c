#include "unit/snapshot.h"

#include "base/clock.h"
#include "base/error.h"
#include "base/i18n.h"
#include "port/address.h"

#define FRESH_US RD6_MS(600)
#define SLOW_FRESH_US RD6_MS(1600)

gboolean rd6_snapshot_is_fresh(const Rd6Snapshot *snapshot, gint64 now_us)
{
    return snapshot->link == RD6_LINK_ONLINE && snapshot->has_reading &&
           now_us - snapshot->reading.time_us <= FRESH_US + RD6_MS(snapshot->settings.interval_ms);
}

gboolean rd6_snapshot_slow_is_fresh(const Rd6Snapshot *snapshot, gint64 now_us)
{
    return rd6_snapshot_is_fresh(snapshot, now_us) &&
           now_us - snapshot->reading.slow_time_us <=
               SLOW_FRESH_US + RD6_MS(snapshot->settings.interval_ms);
}

Rd6Scale rd6_snapshot_scale(const Rd6Snapshot *snapshot)
{
    return snapshot->has_params
               ? rd6_travel_scale(snapshot->axis.label.travel_per_turn, &snapshot->params)
               : RD6_SCALE_PULSES;
}

Rd6LengthText rd6_snapshot_format(const Rd6Snapshot *snapshot, gint64 pulses)
{
    return rd6_scale_format(rd6_snapshot_scale(snapshot), pulses);
}

Rd6LengthText rd6_snapshot_brief(const Rd6Snapshot *snapshot, gint64 pulses)
{
    return rd6_scale_brief(rd6_snapshot_scale(snapshot), pulses);
}

gboolean rd6_snapshot_check_target(const Rd6Snapshot *snapshot, gint64 target, GError **error)
{
    return rd6_params_check_target(&snapshot->params, rd6_snapshot_scale(snapshot), target, error);
}

Rd6Fingerprint rd6_snapshot_fingerprint(const Rd6Snapshot *snapshot)
{
    return rd6_fingerprint_make(snapshot->settings.node, &snapshot->identity, &snapshot->params);
}

gboolean rd6_snapshot_check_zero(const Rd6Snapshot *snapshot, GError **error)
{
    return !snapshot->axis.needs_preset ||
           rd6_fail(
               error, RD6_ERROR_REFUSED, "%s",
               snapshot->axis.is_anonymous
                   ? _("The zero is no longer valid on this unit, or on another that also has the "
                       "factory values. The preset must be set again before the axis is used.")
                   : _("The zero is no longer valid. The preset must be set again before the axis "
                       "is used."));
}

gboolean rd6_snapshot_needs_confirmation(const Rd6Snapshot *snapshot)
{
    return snapshot->link == RD6_LINK_ONLINE && snapshot->has_params && !snapshot->fits_model;
}

const char *rd6_snapshot_explain_unconfirmed_halt(const Rd6Snapshot *snapshot)
{
    /* Any master's requests feed the watchdog, and those of a gateway's clients are not heard. */
    if (!snapshot->watchdog_on || *snapshot->conflict != '\0' ||
        rd6_port_is_network(snapshot->port))
        return _("The halt was not confirmed; the axis may still be moving. Use the machine's "
                 "emergency stop.");
    return _("The halt was not confirmed. The unit's watchdog is on, and halts the axis after one "
             "second without a request from any master.");
}

static gboolean is_online(const Rd6Snapshot *snapshot, GError **error)
{
    switch (snapshot->link) {
    case RD6_LINK_ONLINE:
        return TRUE;
    case RD6_LINK_SILENT:
        return rd6_fail(error, RD6_ERROR_NO_ANSWER, "%s",
                        *snapshot->problem ? snapshot->problem : _("The unit does not answer."));
    case RD6_LINK_PORT_GONE:
        return rd6_fail(error, RD6_ERROR_PORT, "%s", snapshot->problem);
    case RD6_LINK_CLOSED:
        break;
    }
    return rd6_fail(error, RD6_ERROR_PORT, _("No unit is connected."));
}

gboolean rd6_snapshot_check_only_emergency(const Rd6Snapshot *snapshot, GError **error)
{
    return !(snapshot->reading.alarms & ~(RD6_ALARM_EMERGENCY | snapshot->model->usual_alarms)) ||
           rd6_snapshot_fail_with_alarms(snapshot, snapshot->reading.alarms, error);
}

gboolean rd6_snapshot_fail_with_alarms(const Rd6Snapshot *snapshot, guint alarms, GError **error)
{
    g_autofree char *explanation = rd6_alarms_explain(snapshot->model->alarms, alarms);

    return rd6_fail(error, RD6_ERROR_ALARM, "%s", explanation);
}

gboolean rd6_snapshot_check_caused_alarms(const Rd6Snapshot *snapshot, GError **error)
{
    guint others = snapshot->reading.alarms & ~(snapshot->caused_alarms | RD6_ALARM_EMERGENCY);

    /* While we hold control we can still reset them, unless that would also reset another. */
    if (snapshot->caused_alarms == 0 || (snapshot->in_control && others == 0))
        return TRUE;

    g_autofree char *names = rd6_bits_describe(snapshot->model->alarms, snapshot->caused_alarms);
    return rd6_fail(error, RD6_ERROR_ALARM,
                    _("A command of RD6 Setup raised an alarm that is still active: %s. Reset the "
                      "alarms before the PLC uses the axis."),
                    names);
}

gboolean rd6_snapshot_check_stopped(const Rd6Snapshot *snapshot, GError **error)
{
    const char *own = rd6_model_text(snapshot->model, RD6_TEXT_NO_WRITE_IN_MOTION);

    if (snapshot->reading.unknown_states & RD6_STATE_RUNNING)
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The drive does not report whether it is running. Change its parameters "
                          "at the keypad."));
    if (snapshot->moving && own != NULL)
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s", own);
    return (snapshot->motion == RD6_MOTION_NONE && !snapshot->moving) ||
           rd6_fail(error, RD6_ERROR_REFUSED,
                    _("The axis is moving. Wait until it has stopped, or stop it."));
}

static gboolean is_free_of_alarms(const Rd6Snapshot *snapshot, GError **error)
{
    if (snapshot->reading.alarms & ~RD6_ALARM_EMERGENCY)
        return rd6_snapshot_fail_with_alarms(snapshot, snapshot->reading.alarms, error);
    if (snapshot->emergency_held)
        return rd6_fail(error, RD6_ERROR_ALARM,
                        _("The unit is in emergency. Release it, then reset the alarm."));
    if (snapshot->reading.alarms != 0)
        return rd6_fail(error, RD6_ERROR_ALARM, _("The emergency alarm is still set. Reset it."));
    return TRUE;
}

gboolean rd6_snapshot_allows(const Rd6Snapshot *snapshot, Rd6Need need, GError **error)
{
    if (!is_online(snapshot, error))
        return FALSE;
    if ((need >= RD6_NEED_PARAMS && !snapshot->has_params) ||
        (need >= RD6_NEED_MODEL && !snapshot->fits_model))
        return rd6_fail(error, RD6_ERROR_WRONG_MODEL, "%s", snapshot->problem);
    if (need >= RD6_NEED_CONTROL && *snapshot->conflict != '\0')
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s", snapshot->conflict);
    if (need >= RD6_NEED_CONTROL && !snapshot->in_control && snapshot->model->menus == NULL)
        return rd6_fail(error, RD6_ERROR_REFUSED, _("Take PC control first."));
    if (need >= RD6_NEED_READY && !is_free_of_alarms(snapshot, error))
        return FALSE;
    if (need < RD6_NEED_STANDSTILL)
        return TRUE;

    if (snapshot->in_sequence)
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("A program or a test move is using the axis. Stop it first."));
    return (need == RD6_NEED_JOG && snapshot->motion == RD6_MOTION_JOG) ||
           rd6_snapshot_check_stopped(snapshot, error);
}
