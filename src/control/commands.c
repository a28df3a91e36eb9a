/* Taking and handing back PC control, the emergency, and resetting alarms. */
#include "control/drive-private.h"

#include "device/kinematics.h"

#define BRAKING_MARGIN_US RD6_MS(2000)
#define SECOND_REPLY_US RD6_MS(150)
#define RESET_WAIT_US RD6_MS(400)
/* Long enough for the silence that follows a lost link, and for one try after it. */
#define RETURN_WAIT_US RD6_MS(2500)

void rd6_commands_provoke_alarms(Rd6Drive *drive, guint alarms, gint64 span_us)
{
    drive->provoked_alarms = (guint16)alarms;
    drive->provoked_until_us = rd6_drive_now_us(drive) + span_us;
}

static guint alarms_to_reset(Rd6Drive *drive)
{
    return drive->now.reading.alarms & ~(drive->now.emergency_held ? RD6_ALARM_EMERGENCY : 0);
}

static gboolean has_no_alarms(Rd6Drive *drive)
{
    return alarms_to_reset(drive) == 0;
}

static gboolean fail_with_alarms(guint alarms, GError **error)
{
    g_autofree char *explanation = rd6_alarms_explain(rd6_alarm_bits, alarms);

    return rd6_fail(error, RD6_ERROR_ALARM, "%s", explanation);
}

static gboolean reset(Rd6Drive *drive, GError **error)
{
    if (!rd6_word_pulse(drive, RD6_CONTROL_RESET, has_no_alarms, error))
        return FALSE;
    drive->now.stalled = FALSE;
    rd6_drive_emit(drive, RD6_EVENT_RESET, 0, 0, 0);

    gint64 deadline_us = rd6_drive_now_us(drive) + RESET_WAIT_US;
    while (rd6_polling_read(drive, error)) {
        if (has_no_alarms(drive))
            return TRUE;
        if (rd6_drive_now_us(drive) >= deadline_us)
            return fail_with_alarms(alarms_to_reset(drive), error);
    }
    return FALSE;
}

void rd6_commands_clear_own_alarms(Rd6Drive *drive)
{
    if (!has_no_alarms(drive) && !(alarms_to_reset(drive) & ~drive->now.caused_alarms))
        reset(drive, NULL);
}

/* A second unit at our address is heard only in a silence after a read. Another master, which a
 * service port cannot have, feeds the watchdog only if it asks at least once a second. */
static gboolean listen_for_others(Rd6Drive *drive, GError **error)
{
    gboolean on_bus = drive->now.identity.interface_code == RD6_INTERFACE_MODBUS;

    if (drive->known.listened)
        return TRUE;
    if (!rd6_polling_read(drive, error))
        return FALSE;

    gboolean heard_all = rd6_link_listen(
        drive->link, SECOND_REPLY_US + (on_bus ? RD6_MS(RD6_WATCHDOG_MS) : 0), error);
    rd6_exchange_note_conflict(drive);
    drive->known.listened = heard_all && *drive->now.conflict == '\0';
    return heard_all;
}

gboolean rd6_drive_take_control(Rd6Drive *drive, GError **error)
{
    /* The PLC may have changed the parameters since they were read. */
    gboolean just_read = rd6_drive_now_us(drive) - drive->params_read_us < G_USEC_PER_SEC;

    if (!rd6_snapshot_allows(&drive->now, RD6_NEED_RD6, error))
        return FALSE;
    if (drive->now.in_control)
        return TRUE;
    if (!listen_for_others(drive, error) || !(just_read || rd6_drive_read_params(drive, error)) ||
        !rd6_polling_require(drive, RD6_NEED_RD6, error))
        return FALSE;
    /* An Emergency may have taken it meanwhile. */
    if (drive->now.in_control)
        return TRUE;
    if (*drive->now.conflict != '\0')
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s", drive->now.conflict);
    rd6_word_take(drive);
    if (!rd6_polling_require(drive, RD6_NEED_RD6, error))
        return FALSE;
    rd6_commands_clear_own_alarms(drive);
    return rd6_snapshot_allows(&drive->now, RD6_NEED_CONTROL, error);
}

gboolean rd6_drive_halt(Rd6Drive *drive, gboolean emergency, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!rd6_snapshot_allows(&drive->now, RD6_NEED_RD6, error))
        return FALSE;
    if (!emergency && !drive->now.in_control)
        rd6_word_take(drive);
    (emergency ? rd6_drive_request_emergency : rd6_drive_request_stop)(drive);
    if (rd6_word_flush(drive, &cause))
        return rd6_drive_wait_for_standstill(drive, error);
    return rd6_fail(error, (Rd6Error)cause->code, "%s\n%s", cause->message,
                    rd6_snapshot_explain_unconfirmed_halt(&drive->now));
}

gboolean rd6_drive_check_standstill(Rd6Drive *drive, GError **error)
{
    if (!rd6_polling_require(drive, RD6_NEED_PARAMS, error) || !rd6_polling_settle(drive, error))
        return FALSE;
    return rd6_motion_stands(drive) ||
           rd6_fail(error, RD6_ERROR_REFUSED,
                    _("The axis is moving. Wait until it has stopped, or stop it."));
}

gboolean rd6_drive_wait_for_standstill(Rd6Drive *drive, GError **error)
{
    const Rd6Params *params = &drive->now.params;
    double braking_s = rd6_braking_time_s(
        params, rd6_param(params->model, rd6_param_id(params->model, RD6_ROLE_WORK_SPEED))->max);
    gint64 deadline_us = rd6_drive_now_us(drive) + (gint64)(braking_s * 1e6) + BRAKING_MARGIN_US;

    while (rd6_polling_read(drive, error)) {
        if (rd6_motion_stands(drive))
            return TRUE;
        if (rd6_drive_now_us(drive) >= deadline_us)
            return rd6_fail(error, RD6_ERROR_REFUSED,
                            _("The axis did not stop. Cut the motor's power if it still turns."));
    }
    return FALSE;
}

static gboolean wait_for_return(Rd6Drive *drive)
{
    gint64 deadline_us = drive->answered_us + RD6_MS(RD6_WATCHDOG_MS) + RETURN_WAIT_US;

    while (drive->now.link != RD6_LINK_ONLINE) {
        rd6_drive_poll(drive, NULL);
        if (rd6_drive_now_us(drive) >= deadline_us)
            break;
    }
    return drive->now.link == RD6_LINK_ONLINE;
}

static gboolean stop_and_hand_back(Rd6Drive *drive, GError **error)
{
    g_autoptr(GError) cause = NULL;

    rd6_word_halt(drive, FALSE);
    if (rd6_drive_wait_for_standstill(drive, &cause)) {
        /* The PLC is to inherit neither our target nor our alarm. Only on the Modbus variant
         * does it share the target register with us. */
        if (drive->tracking.target_left &&
            drive->now.identity.interface_code == RD6_INTERFACE_MODBUS)
            rd6_motion_withdraw_target(drive, NULL);
        rd6_commands_clear_own_alarms(drive);
        return !drive->word.held || rd6_word_hand_back(drive, error);
    }

    /* An axis that ignores Stop gets Emergency, and keeps its watchdog. */
    if (cause->code == RD6_ERROR_REFUSED) {
        rd6_word_halt(drive, TRUE);
        rd6_word_flush(drive, NULL);
    }
    return !drive->word.held || rd6_fail_with(error, &cause);
}

gboolean rd6_drive_release_control(Rd6Drive *drive, GError **error)
{
    g_autoptr(GError) cause = NULL;

    rd6_word_take_requests(drive);
    if (!drive->word.held)
        return TRUE;

    rd6_drive_interrupt(drive, RD6_ERROR_STOPPED, _("PC control was handed back."));
    /* The second round is for a link that fails during the first. */
    for (int round = 0; round < 2 && wait_for_return(drive); round++) {
        g_clear_error(&cause);
        if (!drive->word.held || stop_and_hand_back(drive, &cause)) {
            if (drive->now.is_rd6)
                drive->now.problem[0] = '\0';
            return TRUE;
        }
        if (drive->now.link == RD6_LINK_ONLINE)
            return rd6_fail_with(error, &cause);
    }
    return rd6_fail(
        error, drive->link == NULL ? RD6_ERROR_PORT : RD6_ERROR_NO_ANSWER,
        _("PC control could not be handed back, because the link is lost. %s Connect again and "
          "reset the alarm, or switch the unit off and on."),
        rd6_snapshot_explain_unconfirmed_halt(&drive->now));
}

gboolean rd6_drive_release_emergency(Rd6Drive *drive, GError **error)
{
    gboolean was_held = drive->now.emergency_held;

    if (!rd6_polling_require(drive, RD6_NEED_CONTROL, error) ||
        !rd6_word_change(drive, RD6_CONTROL_NO_EMERGENCY, 0, error))
        return FALSE;
    if (was_held)
        rd6_drive_emit(drive, RD6_EVENT_EMERGENCY_RELEASED, 0, 0, 0);
    return TRUE;
}

gboolean rd6_drive_reset_alarms(Rd6Drive *drive, GError **error)
{
    return rd6_polling_require(drive, RD6_NEED_CONTROL, error) &&
           rd6_drive_check_ticket(drive, error) && reset(drive, error);
}

static gboolean has_only_emergency(Rd6Drive *drive, GError **error)
{
    guint alarms = drive->now.reading.alarms;

    return !(alarms & ~RD6_ALARM_EMERGENCY) || fail_with_alarms(alarms, error);
}

gboolean rd6_drive_make_ready(Rd6Drive *drive, GError **error)
{
    if (!rd6_polling_require(drive, RD6_NEED_RD6, error) || !has_only_emergency(drive, error) ||
        !rd6_drive_check_ticket(drive, error))
        return FALSE;

    /* Taking control stops whatever the PLC had set going. */
    if (!drive->now.in_control &&
        (!rd6_drive_take_control(drive, error) || !rd6_drive_wait_for_standstill(drive, error) ||
         !has_only_emergency(drive, error)))
        return FALSE;
    if (drive->now.reading.alarms == 0 && !drive->now.emergency_held)
        return TRUE;
    return rd6_drive_release_emergency(drive, error) && rd6_drive_reset_alarms(drive, error);
}

gboolean rd6_drive_set_torque_released(Rd6Drive *drive, gboolean released, GError **error)
{
    guint bit = RD6_CONTROL_RELEASE_TORQUE;

    if (!rd6_word_change(drive, released ? bit : 0, released ? 0 : bit, error))
        return FALSE;
    rd6_drive_emit(drive, RD6_EVENT_TORQUE, 0, !released, released);
    return TRUE;
}
