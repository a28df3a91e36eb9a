/* Starting jogs, steps and moves. */
#include "control/motion.h"

#include "base/i18n.h"
#include "base/number.h"
#include "control/access.h"
#include "control/drive-private.h"
#include "control/polling.h"

/* Motion that may have begun must not go on once its caller is told that it failed. */
static gboolean abandon(Rd6Drive *drive)
{
    rd6_tracker_abandon(&drive->tracker);
    if (drive->status.now.link == RD6_LINK_ONLINE)
        rd6_control_word_flush(&drive->word, NULL);
    return FALSE;
}

static gboolean write_target(Rd6Drive *drive, gint64 target, GError **error)
{
    gboolean in_doubt;

    rd6_tracker_set_target_left(&drive->tracker, TRUE);
    return rd6_access_write(&drive->word,
                            rd6_command_block_part(&drive->command_block, RD6_COMMAND_TARGET),
                            target, &in_doubt, error);
}

gboolean rd6_motion_withdraw_target(Rd6Drive *drive, GError **error)
{
    const Rd6Snapshot *now = &drive->status.now;
    Rd6Limits limits = rd6_params_limits(&now->params);

    /* A target past a limit switch would raise an alarm. */
    if (!rd6_control_word_change(&drive->word, 0, RD6_CONTROL_RUN, error) ||
        !write_target(drive, CLAMP(now->reading.position, limits.negative, limits.positive), error))
        return FALSE;
    rd6_tracker_set_target_left(&drive->tracker, FALSE);
    return TRUE;
}

/* The guide does not say whether a move that Stop interrupted goes on when Stop is lifted, as a jog
 * or a step must do. Any value may be such a target, zero too. */
static gboolean withdraw_old_target(Rd6Drive *drive, GError **error)
{
    return (drive->intent.control.word & RD6_CONTROL_RUN) ||
           rd6_motion_withdraw_target(drive, error);
}

static gboolean may_start(Rd6Drive *drive, Rd6Need need, GError **error)
{
    return rd6_model_can(drive->status.now.model, RD6_CAN_MOVE, error) &&
           rd6_intent_check_ticket(&drive->intent, error) &&
           rd6_polling_require(&drive->identifier, need, error);
}

static gboolean launch(Rd6Drive *drive, Rd6Motion motion, gint64 target, guint bit, GError **error)
{
    guint incremental = motion == RD6_MOTION_STEP ? RD6_CONTROL_INCREMENTAL : 0;

    /* The levels get a frame of their own, so that they are in force when the edge comes. */
    if (!rd6_control_word_change(&drive->word, RD6_CONTROL_RUN | incremental,
                                 RD6_CONTROL_INCREMENTAL & ~incremental, error))
        return abandon(drive);

    rd6_status_emit(&drive->status, motion == RD6_MOTION_STEP ? RD6_EVENT_STEP : RD6_EVENT_MOVE, 0,
                    drive->status.now.reading.position, target);
    rd6_tracker_begin(&drive->tracker, motion, target);
    return (rd6_edge_pulse(&drive->edges, bit, rd6_tracker_has_started, error) &&
            rd6_intent_check_ticket(&drive->intent, error)) ||
           abandon(drive);
}

static gboolean start_move(Rd6Drive *drive, gint64 target, GError **error)
{
    return rd6_params_check_target(&drive->status.now.params, target, error) &&
           write_target(drive, target, error) &&
           launch(drive, RD6_MOTION_MOVE, target, RD6_CONTROL_START, error);
}

gboolean rd6_drive_move(Rd6Drive *drive, gint64 target, GError **error)
{
    return may_start(drive, RD6_NEED_READY, error) && start_move(drive, target, error);
}

gboolean rd6_drive_retarget(Rd6Drive *drive, gint64 target, GError **error)
{
    const Rd6Snapshot *now = &drive->status.now;
    g_autoptr(GError) cause = NULL;

    if (!may_start(drive, RD6_NEED_CONTROL, error) ||
        !rd6_params_check_target(&now->params, target, error))
        return FALSE;
    if (now->in_sequence)
        return rd6_snapshot_allows(now, RD6_NEED_READY, error);
    if (now->motion != RD6_MOTION_MOVE)
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s", rd6_tracker_ended_text());

    if (!write_target(drive, target, &cause)) {
        /* It is unknown where the axis is heading. */
        rd6_status_interrupt(&drive->status, (Rd6Error)cause->code, cause->message);
        abandon(drive);
        return rd6_fail_with(error, &cause);
    }
    if (!rd6_intent_check_ticket(&drive->intent, error))
        return FALSE;
    rd6_status_emit(&drive->status, RD6_EVENT_RETARGET, 0, now->target, target);
    rd6_tracker_retarget(&drive->tracker, target);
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
    return rd6_fail(
        error, RD6_ERROR_INVALID,
        _("That would pass the limit switch at %s pulses. Go the other way, or widen the travel."),
        rd6_integer_text(limit).text);
}

gboolean rd6_drive_step(Rd6Drive *drive, Rd6Direction direction, GError **error)
{
    const Rd6Snapshot *now = &drive->status.now;

    if (!may_start(drive, RD6_NEED_READY, error))
        return FALSE;

    gint64 length = rd6_params_get(&now->params, RD6_ROLE_JOG_STEP);
    return has_room(now, direction, length, error) && withdraw_old_target(drive, error) &&
           launch(drive, RD6_MOTION_STEP, now->reading.position + length * direction,
                  jog_bit(direction), error);
}

gboolean rd6_drive_jog(Rd6Drive *drive, GError **error)
{
    int direction;
    guint lease = rd6_requests_current_lease(&drive->requests, &direction);

    if (lease == 0)
        return rd6_fail(error, RD6_ERROR_STOPPED, _("The jog ended before it began."));
    if (!may_start(drive, RD6_NEED_JOG, error) ||
        !has_room(&drive->status.now, direction, 1, error) || !withdraw_old_target(drive, error))
        return FALSE;
    /* The jog of an older lease ends in here. */
    if (!rd6_control_word_change(&drive->word, RD6_CONTROL_RUN, RD6_CONTROL_INCREMENTAL, error))
        return abandon(drive);

    rd6_status_emit(&drive->status, RD6_EVENT_JOG, 0, 0, direction);
    rd6_tracker_begin(&drive->tracker, RD6_MOTION_JOG, 0);
    rd6_intent_jog_under(&drive->intent, lease);
    return rd6_control_word_change(&drive->word, jog_bit(direction), 0, error) || abandon(drive);
}

Rd6JobResult rd6_drive_await_motion(Rd6Drive *drive, gpointer data, GError **error)
{
    if (!rd6_intent_check_ticket(&drive->intent, error))
        return RD6_JOB_FAILED;
    return drive->status.now.motion == RD6_MOTION_NONE ? RD6_JOB_DONE : RD6_JOB_AGAIN;
}

gboolean rd6_drive_begin_sequence(Rd6Drive *drive, GError **error)
{
    if (!may_start(drive, RD6_NEED_READY, error))
        return FALSE;
    drive->status.now.in_sequence = TRUE;
    return TRUE;
}

gboolean rd6_drive_sequence_move(Rd6Drive *drive, gint64 target, GError **error)
{
    if (!may_start(drive, RD6_NEED_CONTROL, error) ||
        !rd6_polling_settle(&drive->identifier, error))
        return FALSE;

    Rd6Snapshot as_owner = drive->status.now;
    as_owner.in_sequence = FALSE;
    return rd6_snapshot_allows(&as_owner, RD6_NEED_READY, error) &&
           start_move(drive, target, error);
}

void rd6_drive_end_sequence(Rd6Drive *drive)
{
    drive->status.now.in_sequence = FALSE;
}
