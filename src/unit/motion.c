/* Starting jogs, steps and moves. */
#include "unit/motion.h"

#include "base/i18n.h"
#include "unit/access.h"
#include "unit/polling.h"
#include "unit/unit-private.h"

/* How soon after a negative target "Target not valid" counts as its consequence. */
#define TARGET_ALARM_US RD6_MS(1500)

/* Motion that may have begun must not go on once its caller is told that it failed. */
static gboolean abandon(Rd6Unit *unit)
{
    rd6_tracker_abandon(&unit->tracker);
    if (unit->status.now.link == RD6_LINK_ONLINE)
        rd6_control_word_flush(&unit->control_word, NULL);
    return FALSE;
}

static gboolean write_target(Rd6Unit *unit, gint64 target, GError **error)
{
    gboolean in_doubt;

    rd6_tracker_set_target_left(&unit->tracker, TRUE);
    /* The guide gives 0 as the lowest target, although positions may be negative. */
    if (target < 0)
        rd6_own_alarms_expect(&unit->own_alarms, RD6_ALARM_TARGET, TARGET_ALARM_US);
    return rd6_access_write(&unit->control_word,
                            rd6_command_block_part(&unit->command_block, RD6_COMMAND_TARGET),
                            target, &in_doubt, error);
}

/* A target past a limit switch would raise an alarm. */
static gint64 resting_target(const Rd6Snapshot *now)
{
    Rd6Limits limits = rd6_params_limits(&now->params);

    return CLAMP(now->reading.position, limits.negative, limits.positive);
}

/* A target that the unit calls invalid moves nothing, so only the alarm has to go. A valid one such
 * as 0 would be a place to run to. */
static gboolean clear_target_alarm(Rd6Unit *unit, GError **error)
{
    if (!rd6_polling_read(&unit->identifier, error))
        return FALSE;
    if (unit->status.now.caused_alarms & RD6_ALARM_TARGET)
        rd6_edge_clear_own_alarms(&unit->edges);
    return TRUE;
}

gboolean rd6_motion_withdraw_target(Rd6Unit *unit, GError **error)
{
    if (!rd6_control_word_change(&unit->control_word, 0, RD6_CONTROL_RUN, error))
        return FALSE;

    gint64 target = resting_target(&unit->status.now);
    if (!write_target(unit, target, error))
        return FALSE;
    rd6_tracker_set_target_left(&unit->tracker, FALSE);
    return target >= 0 || clear_target_alarm(unit, error);
}

/* The guide does not say whether a move that Stop interrupted goes on when Stop is lifted, as a jog
 * or a step must do. Any value may be such a target, zero too. */
static gboolean withdraw_old_target(Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;
    gboolean is_negative = resting_target(now) < 0;

    if (unit->intent.control.word & RD6_CONTROL_RUN)
        return TRUE;
    if (!rd6_motion_withdraw_target(unit, error))
        return FALSE;
    /* A unit may judge the target only when it is about to resume. */
    if (is_negative && now->reading.alarms == 0 &&
        !(rd6_control_word_change(&unit->control_word, RD6_CONTROL_RUN, 0, error) &&
          clear_target_alarm(unit, error)))
        return abandon(unit);
    return now->reading.alarms == 0 ||
           rd6_snapshot_fail_with_alarms(now, now->reading.alarms, error);
}

static gboolean may_start(Rd6Unit *unit, Rd6Need need, GError **error)
{
    return rd6_model_can(unit->status.now.model, RD6_CAN_MOVE, error) &&
           rd6_intent_check_ticket(&unit->intent, error) &&
           rd6_polling_require(&unit->identifier, need, error);
}

static gboolean launch(Rd6Unit *unit, Rd6Motion motion, gint64 target, guint bit, GError **error)
{
    guint incremental = motion == RD6_MOTION_STEP ? RD6_CONTROL_INCREMENTAL : 0;

    /* The levels get a frame of their own, so that they are in force when the edge comes. */
    if (!rd6_control_word_change(&unit->control_word, RD6_CONTROL_RUN | incremental,
                                 RD6_CONTROL_INCREMENTAL & ~incremental, error))
        return abandon(unit);

    rd6_status_emit(&unit->status, motion == RD6_MOTION_STEP ? RD6_EVENT_STEP : RD6_EVENT_MOVE, 0,
                    unit->status.now.reading.position, target);
    rd6_tracker_begin(&unit->tracker, motion, target);
    return (rd6_edge_pulse(&unit->edges, bit, rd6_tracker_has_started, error) &&
            rd6_intent_check_ticket(&unit->intent, error)) ||
           abandon(unit);
}

static gboolean start_move(Rd6Unit *unit, gint64 target, GError **error)
{
    return rd6_snapshot_check_target(&unit->status.now, target, error) &&
           write_target(unit, target, error) &&
           launch(unit, RD6_MOTION_MOVE, target, RD6_CONTROL_START, error);
}

gboolean rd6_unit_move(Rd6Unit *unit, gint64 target, GError **error)
{
    return may_start(unit, RD6_NEED_READY, error) && start_move(unit, target, error);
}

gboolean rd6_unit_retarget(Rd6Unit *unit, gint64 target, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;
    g_autoptr(GError) cause = NULL;

    if (!may_start(unit, RD6_NEED_CONTROL, error) || !rd6_snapshot_check_target(now, target, error))
        return FALSE;
    if (now->in_sequence)
        return rd6_snapshot_allows(now, RD6_NEED_READY, error);
    if (now->motion != RD6_MOTION_MOVE)
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s", rd6_tracker_ended_text());

    if (now->model->needs_start)
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The %s cannot change its target during a move. Stop the axis first."),
                        now->model->name);
    if (!write_target(unit, target, &cause)) {
        /* It is unknown where the axis is heading. */
        rd6_status_interrupt(&unit->status, (Rd6Error)cause->code, cause->message);
        abandon(unit);
        return rd6_fail_with(error, &cause);
    }
    if (!rd6_intent_check_ticket(&unit->intent, error))
        return FALSE;
    rd6_status_emit(&unit->status, RD6_EVENT_RETARGET, 0, now->target, target);
    rd6_tracker_retarget(&unit->tracker, target);
    return TRUE;
}

static guint jog_bit(int direction)
{
    return direction == RD6_POSITIVE ? RD6_CONTROL_JOG_POSITIVE : RD6_CONTROL_JOG_NEGATIVE;
}

/* An axis past a limit switch may always come back. */
static gboolean has_room(const Rd6Snapshot *now, int direction, gint64 pulses, GError **error)
{
    Rd6Limits limits = rd6_params_limits(&now->params);
    gint64 limit = direction == RD6_POSITIVE ? limits.positive : limits.negative;

    if ((limit - now->reading.position) * direction >= pulses)
        return TRUE;
    return rd6_fail(error, RD6_ERROR_INVALID,
                    _("The axis would pass the limit switch at %s. Move in the other direction, or "
                      "increase the travel."),
                    rd6_snapshot_format(now, limit).text);
}

gboolean rd6_unit_step(Rd6Unit *unit, Rd6Direction direction, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;

    if (!may_start(unit, RD6_NEED_READY, error))
        return FALSE;

    gint64 length = rd6_params_get(&now->params, RD6_ROLE_JOG_STEP);
    return has_room(now, direction, length, error) && withdraw_old_target(unit, error) &&
           launch(unit, RD6_MOTION_STEP, now->reading.position + length * direction,
                  jog_bit(direction), error);
}

gboolean rd6_unit_jog(Rd6Unit *unit, GError **error)
{
    int direction;
    guint lease = rd6_requests_current_lease(&unit->requests, &direction);

    if (lease == 0)
        return rd6_fail(error, RD6_ERROR_STOPPED, _("The jog ended before it began."));
    if (!may_start(unit, RD6_NEED_JOG, error) ||
        !has_room(&unit->status.now, direction, 1, error) || !withdraw_old_target(unit, error))
        return FALSE;
    /* The jog of an older lease ends in here. */
    if (!rd6_control_word_change(&unit->control_word, RD6_CONTROL_RUN, RD6_CONTROL_INCREMENTAL,
                                 error))
        return abandon(unit);

    rd6_status_emit(&unit->status, RD6_EVENT_JOG, 0, 0, direction);
    rd6_tracker_begin(&unit->tracker, RD6_MOTION_JOG, 0);
    rd6_intent_jog_under(&unit->intent, lease);
    return rd6_control_word_change(&unit->control_word, jog_bit(direction), 0, error) ||
           abandon(unit);
}

Rd6JobResult rd6_unit_await_motion(Rd6Unit *unit, gpointer data, GError **error)
{
    if (!rd6_intent_check_ticket(&unit->intent, error))
        return RD6_JOB_FAILED;
    return unit->status.now.motion == RD6_MOTION_NONE ? RD6_JOB_DONE : RD6_JOB_AGAIN;
}

gboolean rd6_unit_begin_sequence(Rd6Unit *unit, GError **error)
{
    if (!may_start(unit, RD6_NEED_READY, error))
        return FALSE;
    unit->status.now.in_sequence = TRUE;
    return TRUE;
}

gboolean rd6_unit_sequence_move(Rd6Unit *unit, gint64 target, GError **error)
{
    if (!may_start(unit, RD6_NEED_CONTROL, error) || !rd6_polling_settle(&unit->identifier, error))
        return FALSE;

    Rd6Snapshot as_owner = unit->status.now;
    as_owner.in_sequence = FALSE;
    return rd6_snapshot_allows(&as_owner, RD6_NEED_READY, error) && start_move(unit, target, error);
}

void rd6_unit_end_sequence(Rd6Unit *unit)
{
    unit->status.now.in_sequence = FALSE;
}
