/* Taking and returning PC control, halting, and resetting alarms. */
#include "unit/unit-private.h"

#include "base/i18n.h"
#include "model/kinematics.h"
#include "unit/access.h"
#include "unit/group.h"
#include "unit/motion.h"
#include "unit/polling.h"

#define BRAKING_MARGIN_US RD6_MS(2000)
#define SECOND_REPLY_US RD6_MS(150)
/* Long enough for the silence that follows a lost connection, and for one try after it. */
#define RETURN_WAIT_US RD6_MS(2500)

static gint64 now_us(Rd6Unit *unit)
{
    return rd6_status_now_us(&unit->status);
}

/* A second unit at our address is heard only in a silence after a read. Another master, which a
 * service port cannot have, feeds the watchdog only if it asks at least once a second. */
static gboolean listen_for_others(Rd6Unit *unit, GError **error)
{
    gboolean may_have_master = rd6_command_block_is_shared(&unit->status.now.identity) &&
                               !rd6_bus_was_heard_out(unit->channel.bus);

    if (unit->channel.heard_alone)
        return TRUE;

    gboolean heard = rd6_polling_read(&unit->identifier, error) &&
                     rd6_channel_listen(
                         &unit->channel,
                         SECOND_REPLY_US + (may_have_master ? RD6_MS(RD6_WATCHDOG_MS) : 0), error);
    rd6_intent_update(&unit->intent);
    return heard;
}

gboolean rd6_unit_take_control(Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;
    /* The PLC may have changed the parameters since they were read. */
    gboolean just_read = rd6_param_store_is_recent(&unit->params);

    if (!rd6_snapshot_allows(now, RD6_NEED_MODEL, error))
        return FALSE;
    if (now->in_control)
        return TRUE;
    if (now->model->menus != NULL)
        return listen_for_others(unit, error) && rd6_snapshot_allows(now, RD6_NEED_CONTROL, error);
    if (!listen_for_others(unit, error) ||
        !(just_read || rd6_access_read_params(&unit->control_word, error)) ||
        !rd6_polling_require(&unit->identifier, RD6_NEED_MODEL, error))
        return FALSE;
    /* An Emergency may have taken it meanwhile. */
    if (now->in_control)
        return TRUE;
    if (*now->conflict != '\0')
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s", now->conflict);
    rd6_intent_take_control(&unit->intent);
    if (!rd6_polling_require(&unit->identifier, RD6_NEED_MODEL, error))
        return FALSE;
    rd6_edge_clear_own_alarms(&unit->edges);
    return rd6_snapshot_allows(now, RD6_NEED_CONTROL, error);
}

void rd6_unit_set_interrupt_hook(Rd6Unit *unit, Rd6InterruptHook hook, gpointer data)
{
    unit->status.hook = hook;
    unit->status.hook_data = data;
}

gboolean rd6_unit_begin_halt(Rd6Unit *unit, gboolean emergency, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;

    if (!rd6_model_can(now->model, RD6_CAN_MOVE, error) ||
        !rd6_snapshot_allows(now, RD6_NEED_MODEL, error))
        return FALSE;
    if (!emergency && !now->in_control)
        rd6_intent_take_control(&unit->intent);
    rd6_requests_halt(&unit->requests, emergency ? RD6_REQUEST_EMERGENCY : RD6_REQUEST_STOP);
    return TRUE;
}

gboolean rd6_unit_finish_halt(Rd6Unit *unit, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (rd6_control_word_flush(&unit->control_word, &cause))
        return rd6_unit_wait_for_standstill(unit, error);
    return rd6_fail(error, (Rd6Error)cause->code, "%s\n%s", cause->message,
                    rd6_snapshot_explain_unconfirmed_halt(&unit->status.now));
}

gboolean rd6_unit_halt(Rd6Unit *unit, gboolean emergency, GError **error)
{
    return rd6_unit_begin_halt(unit, emergency, error) && rd6_unit_finish_halt(unit, error);
}

gboolean rd6_unit_check_standstill(Rd6Unit *unit, GError **error)
{
    return rd6_polling_require(&unit->identifier, RD6_NEED_PARAMS, error) &&
           rd6_polling_settle(&unit->identifier, error) &&
           rd6_snapshot_check_stopped(&unit->status.now, error);
}

gboolean rd6_unit_wait_for_standstill(Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;

    if (!rd6_model_can(now->model, RD6_CAN_MOVE, NULL))
        return TRUE;

    gint64 top_speed = rd6_param(now->model, rd6_param_id(now->model, RD6_ROLE_WORK_SPEED))->max;
    gint64 deadline_us = now_us(unit) +
                         (gint64)(1e6 * rd6_braking_time_s(&now->params, top_speed)) +
                         rd6_standstill_longest_proof_us(&now->params) + BRAKING_MARGIN_US;
    while (rd6_polling_read(&unit->identifier, error)) {
        if (rd6_tracker_is_stopped(&unit->tracker))
            return TRUE;
        if (now_us(unit) >= deadline_us)
            return rd6_fail(error, RD6_ERROR_REFUSED,
                            _("The axis did not stop. Cut the motor's power if it still turns."));
    }
    return FALSE;
}

static gboolean wait_for_connection(Rd6Unit *unit)
{
    gint64 deadline_us = unit->channel.answered_us + RD6_MS(RD6_WATCHDOG_MS) + RETURN_WAIT_US;

    while (unit->status.now.link != RD6_LINK_ONLINE) {
        rd6_polling_turn(&unit->identifier, NULL);
        if (now_us(unit) >= deadline_us)
            break;
    }
    return unit->status.now.link == RD6_LINK_ONLINE;
}

static gboolean stop_and_return_control(Rd6Unit *unit, GError **error)
{
    g_autoptr(GError) cause = NULL;

    rd6_intent_halt(&unit->intent, FALSE);
    if (rd6_unit_wait_for_standstill(unit, &cause)) {
        /* The PLC is to inherit neither our target nor our alarm. */
        if (unit->tracker.target_left && rd6_command_block_is_shared(&unit->status.now.identity))
            rd6_motion_withdraw_target(unit, NULL);
        rd6_edge_clear_own_alarms(&unit->edges);
        return !unit->intent.control.held || rd6_access_return_control(&unit->control_word, error);
    }

    /* An axis that ignores Stop gets Emergency, and keeps its watchdog. */
    if (cause->code == RD6_ERROR_REFUSED) {
        rd6_intent_halt(&unit->intent, TRUE);
        rd6_control_word_flush(&unit->control_word, NULL);
    }
    return !unit->intent.control.held || rd6_fail_with(error, &cause);
}

gboolean rd6_unit_release_control(Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;
    g_autoptr(GError) cause = NULL;

    rd6_intent_update(&unit->intent);
    if (!unit->intent.control.held)
        return TRUE;

    rd6_status_interrupt(&unit->status, RD6_ERROR_STOPPED,
                         _("PC control was returned to the PLC."));
    /* The second round is for a connection that fails during the first. */
    for (int round = 0; round < 2 && wait_for_connection(unit); round++) {
        g_clear_error(&cause);
        if (!unit->intent.control.held || stop_and_return_control(unit, &cause)) {
            if (now->fits_model)
                rd6_status_clear_problem(&unit->status);
            return TRUE;
        }
        if (now->link == RD6_LINK_ONLINE)
            return rd6_fail_with(error, &cause);
    }
    return rd6_fail(error, now->link == RD6_LINK_PORT_GONE ? RD6_ERROR_PORT : RD6_ERROR_NO_ANSWER,
                    _("PC control could not be returned to the PLC, because the connection is "
                      "lost. %s Connect again and reset the alarm, or switch the unit off and on."),
                    rd6_snapshot_explain_unconfirmed_halt(now));
}

gboolean rd6_unit_release_emergency(Rd6Unit *unit, GError **error)
{
    gboolean was_held = unit->status.now.emergency_held;

    if (!rd6_polling_require(&unit->identifier, RD6_NEED_CONTROL, error) ||
        !rd6_control_word_change(&unit->control_word, RD6_CONTROL_NO_EMERGENCY, 0, error))
        return FALSE;
    if (was_held)
        rd6_status_emit(&unit->status, RD6_EVENT_EMERGENCY_RELEASED, 0, 0, 0);
    return TRUE;
}

gboolean rd6_unit_reset_alarms(Rd6Unit *unit, GError **error)
{
    return rd6_model_can(unit->status.now.model, RD6_CAN_MOVE, error) &&
           rd6_polling_require(&unit->identifier, RD6_NEED_CONTROL, error) &&
           rd6_intent_check_ticket(&unit->intent, error) &&
           rd6_edge_reset_alarms(&unit->edges, error);
}

gboolean rd6_unit_make_ready(Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;

    if (!rd6_polling_require(&unit->identifier, RD6_NEED_MODEL, error) ||
        !rd6_snapshot_check_only_emergency(now, error) ||
        !rd6_intent_check_ticket(&unit->intent, error))
        return FALSE;

    /* Taking control stops whatever the PLC had set going. */
    if (!now->in_control &&
        (!rd6_unit_take_control(unit, error) || !rd6_unit_wait_for_standstill(unit, error) ||
         !rd6_snapshot_check_only_emergency(now, error)))
        return FALSE;
    if (now->reading.alarms == 0 && !now->emergency_held)
        return TRUE;
    return rd6_unit_release_emergency(unit, error) && rd6_unit_reset_alarms(unit, error);
}

gboolean rd6_unit_set_torque_released(Rd6Unit *unit, gboolean released, GError **error)
{
    guint bit = RD6_CONTROL_RELEASE_TORQUE;

    if (!rd6_control_word_change(&unit->control_word, released ? bit : 0, released ? 0 : bit,
                                 error))
        return FALSE;
    rd6_status_emit(&unit->status, RD6_EVENT_TORQUE, 0, !released, released);
    return TRUE;
}
