/* Taking and returning PC control, halting, and resetting alarms. */
#include "control/commands.h"

#include "base/i18n.h"
#include "control/access.h"
#include "control/drive-private.h"
#include "control/motion.h"
#include "control/polling.h"
#include "device/kinematics.h"

#define BRAKING_MARGIN_US RD6_MS(2000)
#define SECOND_REPLY_US RD6_MS(150)
#define RESET_WAIT_US RD6_MS(400)
/* Long enough for the silence that follows a lost connection, and for one try after it. */
#define RETURN_WAIT_US RD6_MS(2500)

static gint64 now_us(Rd6Drive *drive)
{
    return rd6_status_now_us(&drive->status);
}

static guint alarms_to_reset(const Rd6Snapshot *now)
{
    return now->reading.alarms & ~(now->emergency_held ? RD6_ALARM_EMERGENCY : 0);
}

static gboolean has_no_alarms(Rd6Tracker *tracker)
{
    return alarms_to_reset(&tracker->status->now) == 0;
}

static gboolean reset(Rd6Drive *drive, GError **error)
{
    const Rd6Snapshot *now = &drive->status.now;

    if (!rd6_edge_pulse(&drive->edges, RD6_CONTROL_RESET, has_no_alarms, error))
        return FALSE;
    rd6_tracker_forget_stall(&drive->tracker);
    rd6_status_emit(&drive->status, RD6_EVENT_RESET, 0, 0, 0);

    gint64 deadline_us = now_us(drive) + RESET_WAIT_US;
    while (rd6_polling_read(&drive->identifier, error)) {
        if (alarms_to_reset(now) == 0)
            return TRUE;
        if (now_us(drive) >= deadline_us)
            return rd6_snapshot_fail_with_alarms(now, alarms_to_reset(now), error);
    }
    return FALSE;
}

void rd6_commands_clear_own_alarms(Rd6Drive *drive)
{
    const Rd6Snapshot *now = &drive->status.now;

    if (alarms_to_reset(now) != 0 && !(alarms_to_reset(now) & ~now->caused_alarms))
        reset(drive, NULL);
}

/* A second unit at our address is heard only in a silence after a read. Another master, which a
 * service port cannot have, feeds the watchdog only if it asks at least once a second. */
static gboolean listen_for_others(Rd6Drive *drive, GError **error)
{
    gboolean may_have_master = rd6_command_block_is_shared(&drive->status.now.identity) &&
                               !rd6_bus_was_heard_out(drive->channel.bus);

    if (drive->channel.heard_alone)
        return TRUE;

    gboolean heard = rd6_polling_read(&drive->identifier, error) &&
                     rd6_channel_listen(
                         &drive->channel,
                         SECOND_REPLY_US + (may_have_master ? RD6_MS(RD6_WATCHDOG_MS) : 0), error);
    rd6_intent_update(&drive->intent);
    return heard;
}

gboolean rd6_drive_take_control(Rd6Drive *drive, GError **error)
{
    const Rd6Snapshot *now = &drive->status.now;
    /* The PLC may have changed the parameters since they were read. */
    gboolean just_read = rd6_param_store_is_recent(&drive->params);

    if (!rd6_snapshot_allows(now, RD6_NEED_RD6, error))
        return FALSE;
    if (now->in_control)
        return TRUE;
    if (!listen_for_others(drive, error) ||
        !(just_read || rd6_access_read_params(&drive->word, error)) ||
        !rd6_polling_require(&drive->identifier, RD6_NEED_RD6, error))
        return FALSE;
    /* An Emergency may have taken it meanwhile. */
    if (now->in_control)
        return TRUE;
    if (*now->conflict != '\0')
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s", now->conflict);
    rd6_intent_take_control(&drive->intent);
    if (!rd6_polling_require(&drive->identifier, RD6_NEED_RD6, error))
        return FALSE;
    rd6_commands_clear_own_alarms(drive);
    return rd6_snapshot_allows(now, RD6_NEED_CONTROL, error);
}

gboolean rd6_drive_halt(Rd6Drive *drive, gboolean emergency, GError **error)
{
    const Rd6Snapshot *now = &drive->status.now;
    g_autoptr(GError) cause = NULL;

    if (!rd6_model_can(now->model, RD6_CAN_MOVE, error) ||
        !rd6_snapshot_allows(now, RD6_NEED_RD6, error))
        return FALSE;
    if (!emergency && !now->in_control)
        rd6_intent_take_control(&drive->intent);
    rd6_requests_halt(&drive->requests, emergency ? RD6_REQUEST_EMERGENCY : RD6_REQUEST_STOP);
    if (rd6_control_word_flush(&drive->word, &cause))
        return rd6_drive_wait_for_standstill(drive, error);
    return rd6_fail(error, (Rd6Error)cause->code, "%s\n%s", cause->message,
                    rd6_snapshot_explain_unconfirmed_halt(&drive->status.now));
}

gboolean rd6_drive_check_standstill(Rd6Drive *drive, GError **error)
{
    return rd6_polling_require(&drive->identifier, RD6_NEED_PARAMS, error) &&
           rd6_polling_settle(&drive->identifier, error) &&
           rd6_snapshot_check_stopped(&drive->status.now, error);
}

gboolean rd6_drive_wait_for_standstill(Rd6Drive *drive, GError **error)
{
    const Rd6Snapshot *now = &drive->status.now;

    if (!rd6_model_can(now->model, RD6_CAN_MOVE, NULL))
        return TRUE;

    gint64 top_rpm = rd6_param(now->model, rd6_param_id(now->model, RD6_ROLE_WORK_SPEED))->max;
    gint64 deadline_us = now_us(drive) + (gint64)(1e6 * rd6_braking_time_s(&now->params, top_rpm)) +
                         rd6_standstill_longest_proof_us(&now->params) + BRAKING_MARGIN_US;
    while (rd6_polling_read(&drive->identifier, error)) {
        if (rd6_tracker_is_stopped(&drive->tracker))
            return TRUE;
        if (now_us(drive) >= deadline_us)
            return rd6_fail(error, RD6_ERROR_REFUSED,
                            _("The axis did not stop. Cut the motor's power if it still turns."));
    }
    return FALSE;
}

static gboolean wait_for_connection(Rd6Drive *drive)
{
    gint64 deadline_us = drive->channel.answered_us + RD6_MS(RD6_WATCHDOG_MS) + RETURN_WAIT_US;

    while (drive->status.now.link != RD6_LINK_ONLINE) {
        rd6_polling_turn(&drive->identifier, NULL);
        if (now_us(drive) >= deadline_us)
            break;
    }
    return drive->status.now.link == RD6_LINK_ONLINE;
}

static gboolean stop_and_return_control(Rd6Drive *drive, GError **error)
{
    g_autoptr(GError) cause = NULL;

    rd6_intent_halt(&drive->intent, FALSE);
    if (rd6_drive_wait_for_standstill(drive, &cause)) {
        /* The PLC is to inherit neither our target nor our alarm. */
        if (drive->tracker.target_left && rd6_command_block_is_shared(&drive->status.now.identity))
            rd6_motion_withdraw_target(drive, NULL);
        rd6_commands_clear_own_alarms(drive);
        return !drive->intent.control.held || rd6_access_return_control(&drive->word, error);
    }

    /* An axis that ignores Stop gets Emergency, and keeps its watchdog. */
    if (cause->code == RD6_ERROR_REFUSED) {
        rd6_intent_halt(&drive->intent, TRUE);
        rd6_control_word_flush(&drive->word, NULL);
    }
    return !drive->intent.control.held || rd6_fail_with(error, &cause);
}

gboolean rd6_drive_release_control(Rd6Drive *drive, GError **error)
{
    const Rd6Snapshot *now = &drive->status.now;
    g_autoptr(GError) cause = NULL;

    rd6_intent_update(&drive->intent);
    if (!drive->intent.control.held)
        return TRUE;

    rd6_status_interrupt(&drive->status, RD6_ERROR_STOPPED, _("PC control was handed back."));
    /* The second round is for a connection that fails during the first. */
    for (int round = 0; round < 2 && wait_for_connection(drive); round++) {
        g_clear_error(&cause);
        if (!drive->intent.control.held || stop_and_return_control(drive, &cause)) {
            if (now->is_rd6)
                rd6_status_clear_problem(&drive->status);
            return TRUE;
        }
        if (now->link == RD6_LINK_ONLINE)
            return rd6_fail_with(error, &cause);
    }
    return rd6_fail(
        error, now->link == RD6_LINK_PORT_GONE ? RD6_ERROR_PORT : RD6_ERROR_NO_ANSWER,
        _("PC control could not be handed back, because the link is lost. %s Connect again and "
          "reset the alarm, or switch the unit off and on."),
        rd6_snapshot_explain_unconfirmed_halt(now));
}

gboolean rd6_drive_release_emergency(Rd6Drive *drive, GError **error)
{
    gboolean was_held = drive->status.now.emergency_held;

    if (!rd6_polling_require(&drive->identifier, RD6_NEED_CONTROL, error) ||
        !rd6_control_word_change(&drive->word, RD6_CONTROL_NO_EMERGENCY, 0, error))
        return FALSE;
    if (was_held)
        rd6_status_emit(&drive->status, RD6_EVENT_EMERGENCY_RELEASED, 0, 0, 0);
    return TRUE;
}

gboolean rd6_drive_reset_alarms(Rd6Drive *drive, GError **error)
{
    return rd6_model_can(drive->status.now.model, RD6_CAN_MOVE, error) &&
           rd6_polling_require(&drive->identifier, RD6_NEED_CONTROL, error) &&
           rd6_intent_check_ticket(&drive->intent, error) && reset(drive, error);
}

static gboolean has_only_emergency(const Rd6Snapshot *now, GError **error)
{
    return !(now->reading.alarms & ~RD6_ALARM_EMERGENCY) ||
           rd6_snapshot_fail_with_alarms(now, now->reading.alarms, error);
}

gboolean rd6_drive_make_ready(Rd6Drive *drive, GError **error)
{
    const Rd6Snapshot *now = &drive->status.now;

    if (!rd6_polling_require(&drive->identifier, RD6_NEED_RD6, error) ||
        !has_only_emergency(now, error) || !rd6_intent_check_ticket(&drive->intent, error))
        return FALSE;

    /* Taking control stops whatever the PLC had set going. */
    if (!now->in_control &&
        (!rd6_drive_take_control(drive, error) || !rd6_drive_wait_for_standstill(drive, error) ||
         !has_only_emergency(now, error)))
        return FALSE;
    if (now->reading.alarms == 0 && !now->emergency_held)
        return TRUE;
    return rd6_drive_release_emergency(drive, error) && rd6_drive_reset_alarms(drive, error);
}

gboolean rd6_drive_set_torque_released(Rd6Drive *drive, gboolean released, GError **error)
{
    guint bit = RD6_CONTROL_RELEASE_TORQUE;

    if (!rd6_control_word_change(&drive->word, released ? bit : 0, released ? 0 : bit, error))
        return FALSE;
    rd6_status_emit(&drive->status, RD6_EVENT_TORQUE, 0, !released, released);
    return TRUE;
}
