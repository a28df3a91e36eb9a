/* Starting jogs and moves, and telling when they have really ended. */
#include "control/drive-private.h"

#include "base/number.h"
#include "device/kinematics.h"
#include "device/registers.h"

/* A move has failed once it has taken twice its planned time and this much more, or has stood this
 * long short of its target. */
#define OVERDUE_US RD6_MS(3000)
/* An axis that stands this long in the window has arrived even if the unit does not say so, as it
 * may not for a step, or for a target that it never had to leave. */
#define SETTLED_US RD6_MS(500)
/* The guide does not say how soon the status word follows a command. */
#define STATUS_LAG_US RD6_MS(300)

static gint64 window_time_us(Rd6Drive *drive)
{
    return RD6_MS(rd6_params_get(&drive->now.params, RD6_ROLE_WINDOW_TIME));
}

void rd6_motion_replan(Rd6Drive *drive)
{
    const Rd6Snapshot *now = &drive->now;
    const Rd6Params *params = &now->params;

    if (now->motion == RD6_MOTION_JOG)
        return;

    Rd6ParamId speed = now->motion == RD6_MOTION_STEP
                           ? rd6_param_id(now->model, RD6_ROLE_JOG_SPEED)
                           : rd6_param_id(now->model, RD6_ROLE_WORK_SPEED);
    double planned_s = rd6_travel_time_s(params, (gint64)now->target - now->reading.position,
                                         params->value[speed]);

    /* An axis under way may first have to brake, and then come back as far. */
    if (now->moving) {
        gint64 top_rpm = rd6_param(now->model, speed)->max;
        double braking_s = rd6_braking_time_s(params, top_rpm);
        planned_s += braking_s * (1 + (double)top_rpm / (double)MAX(params->value[speed], 1));
    }
    drive->tracking.deadline_us =
        rd6_drive_now_us(drive) + (gint64)(2e6 * planned_s) + window_time_us(drive) + OVERDUE_US;
}

static void begin_tracking(Rd6Drive *drive, Rd6Motion motion, gint64 target)
{
    drive->now.motion = motion;
    drive->now.has_target = TRUE;
    drive->now.stalled = FALSE;
    drive->tracking.origin = drive->now.reading.position;
    drive->now.target = drive->tracking.former_target = (gint32)target;
    drive->tracking.outside_us = drive->tracking.running_us = rd6_drive_now_us(drive);
    rd6_motion_replan(drive);
}

void rd6_motion_expect_start(Rd6Drive *drive)
{
    drive->tracking.unseen_until_us = rd6_drive_now_us(drive) + STATUS_LAG_US;
}

gboolean rd6_motion_may_be_unseen(Rd6Drive *drive)
{
    return drive->now.reading.time_us < drive->tracking.unseen_until_us;
}

gboolean rd6_motion_stands(Rd6Drive *drive)
{
    return drive->standstill.stopped && !rd6_motion_may_be_unseen(drive);
}

/* The status bits may be left from the move before, so the position decides, and the bits only say
 * that the unit has finished. */
static gboolean has_arrived(Rd6Drive *drive)
{
    const Rd6Reading *reading = &drive->now.reading;
    Rd6Tracking *tracking = &drive->tracking;
    gboolean is_step = drive->now.motion == RD6_MOTION_STEP;

    /* A step counts from where the unit meant to stand, which we know only within the window. */
    gint64 tolerance = rd6_arrival_tolerance(&drive->now.params) * (is_step ? 2 : 1);
    if (ABS((gint64)reading->position - drive->now.target) > tolerance) {
        tracking->outside_us = reading->time_us;
        return FALSE;
    }
    if (!rd6_motion_stands(drive))
        return FALSE;

    gboolean finished = (is_step || (reading->states & RD6_STATE_IN_POSITION)) &&
                        !(reading->states & RD6_STATE_EXECUTING);
    if (finished)
        return reading->time_us - tracking->outside_us >= window_time_us(drive);
    return reading->time_us - MAX(tracking->outside_us, tracking->running_us) >=
           window_time_us(drive) + SETTLED_US;
}

static const char *ended_text(void)
{
    return _("The move has already ended. Start a new one.");
}

/* A unit that has just arrived takes a new target without going there. */
static gboolean missed_retarget(Rd6Drive *drive)
{
    const Rd6Snapshot *now = &drive->now;
    gint64 former = drive->tracking.former_target;

    return former != now->target &&
           ABS(now->reading.position - former) <= rd6_arrival_tolerance(&now->params);
}

static void end_motion(Rd6Drive *drive, const char *reason)
{
    rd6_drive_interrupt(drive, RD6_ERROR_REFUSED, reason);
    rd6_word_halt(drive, FALSE);
}

static void stall(Rd6Drive *drive, gint64 target, const char *reason)
{
    drive->now.stalled = TRUE;
    rd6_drive_emit(drive, RD6_EVENT_STALL, 0, drive->now.reading.position, target);
    end_motion(drive, reason);
}

static void give_up(Rd6Drive *drive)
{
    g_autofree char *reason =
        g_strdup_printf(_("The axis did not arrive: it is at %s and the target is %s pulses. Look "
                          "for a jam, and check the gains and the position window."),
                        rd6_integer_text(drive->now.reading.position).text,
                        rd6_integer_text(drive->now.target).text);

    if (missed_retarget(drive))
        end_motion(drive, ended_text());
    else
        stall(drive, drive->now.target, reason);
}

/* A unit that resumes an old move when Stop is lifted would go on to that move's target. */
static gboolean step_has_run_away(Rd6Drive *drive)
{
    const Rd6Snapshot *now = &drive->now;
    gint64 margin = 2 * rd6_arrival_tolerance(&now->params) +
                    rd6_params_get(&now->params, RD6_ROLE_SCALING) / 16 + 2;

    return now->motion == RD6_MOTION_STEP &&
           ABS((gint64)now->reading.position - now->target) >
               ABS((gint64)drive->tracking.origin - now->target) + margin;
}

/* From the highest speed that the jog can have reached so far. */
static gint64 jog_braking_us(Rd6Drive *drive)
{
    const Rd6Params *params = &drive->now.params;
    gint64 held_us = drive->now.reading.time_us - drive->tracking.began_us;
    gint64 reached_rpm =
        rd6_params_get(params, RD6_ROLE_ACCELERATION) * 60 * held_us / G_USEC_PER_SEC;

    return (gint64)(1e6 *
                    rd6_braking_time_s(
                        params, MIN(reached_rpm, rd6_params_get(params, RD6_ROLE_JOG_SPEED))));
}

/* Lowering the jog bit ends only a jog. Whatever still runs once that should have braked gets Stop,
 * which costs nothing if it was the jog after all: both follow the same ramp. */
static void track_jog(Rd6Drive *drive)
{
    Rd6Tracking *tracking = &drive->tracking;
    gint64 time_us = drive->now.reading.time_us;

    if (drive->now.reading.states & (RD6_STATE_LIMIT_POSITIVE | RD6_STATE_LIMIT_NEGATIVE))
        tracking->running_us = time_us;
    if ((drive->word.wanted & RD6_CONTROL_JOG) && time_us - tracking->running_us >= OVERDUE_US) {
        stall(drive, drive->now.reading.position,
              _("The axis does not follow the jog. Look for a jam, and check the gains."));
        return;
    }
    if ((drive->word.wanted & RD6_CONTROL_JOG) || drive->word.unconfirmed)
        return;
    if (tracking->deadline_us == 0)
        tracking->deadline_us = time_us + jog_braking_us(drive) + STATUS_LAG_US;
    if (rd6_motion_stands(drive))
        drive->now.motion = RD6_MOTION_NONE;
    else if (time_us >= tracking->deadline_us && (drive->word.wanted & RD6_CONTROL_RUN))
        rd6_word_halt(drive, FALSE);
}

void rd6_motion_track(Rd6Drive *drive)
{
    Rd6Snapshot *now = &drive->now;
    Rd6Tracking *tracking = &drive->tracking;
    gboolean running = now->moving && (now->reading.states & RD6_STATE_RUNNING);

    /* A short move may be over between two readings. */
    if (running || (now->has_target && ABS((gint64)now->reading.position - now->target) <= 1))
        tracking->unseen_until_us = 0;
    if (now->moving)
        tracking->running_us = now->reading.time_us;
    if (now->motion == RD6_MOTION_NONE) {
        /* Nobody has asked for this. */
        if (running && (drive->word.wanted & RD6_CONTROL_RUN))
            rd6_word_halt(drive, FALSE);
        return;
    }
    if (now->motion == RD6_MOTION_JOG) {
        track_jog(drive);
        return;
    }

    if (has_arrived(drive)) {
        now->motion = RD6_MOTION_NONE;
        tracking->target_left = FALSE;
    } else if (step_has_run_away(drive)) {
        end_motion(drive, _("The axis went further than the step, so Stop was sent."));
    } else if (now->reading.time_us >= tracking->deadline_us ||
               tracking->outside_us - tracking->running_us >= OVERDUE_US) {
        give_up(drive);
    }
}

/* Motion that may have begun must not go on once its caller is told that it failed. */
static gboolean abandon(Rd6Drive *drive)
{
    drive->now.motion = RD6_MOTION_NONE;
    if (drive->word.wanted & RD6_CONTROL_RUN)
        rd6_word_halt(drive, FALSE);
    if (drive->now.link == RD6_LINK_ONLINE)
        rd6_word_flush(drive, NULL);
    return FALSE;
}

static gboolean write_target(Rd6Drive *drive, gint64 target, GError **error)
{
    gboolean in_doubt;

    drive->tracking.target_left = TRUE;
    return rd6_exchange_write(drive, RD6_HOLDING_TARGET, RD6_TYPE_I32, target, &in_doubt, error);
}

gboolean rd6_motion_withdraw_target(Rd6Drive *drive, GError **error)
{
    Rd6Limits limits = rd6_params_limits(&drive->now.params);

    /* A target past a limit switch would raise an alarm. */
    if (!rd6_word_change(drive, 0, RD6_CONTROL_RUN, error) ||
        !write_target(drive, CLAMP(drive->now.reading.position, limits.negative, limits.positive),
                      error))
        return FALSE;
    drive->tracking.target_left = FALSE;
    return TRUE;
}

/* The guide does not say whether a move that Stop interrupted goes on when Stop is lifted, as a jog
 * or a step must do. Any value may be such a target, zero too. */
static gboolean withdraw_target(Rd6Drive *drive, GError **error)
{
    return (drive->word.wanted & RD6_CONTROL_RUN) || rd6_motion_withdraw_target(drive, error);
}

static gboolean may_start(Rd6Drive *drive, Rd6Need need, GError **error)
{
    return rd6_drive_check_ticket(drive, error) && rd6_polling_require(drive, need, error);
}

static gboolean has_started(Rd6Drive *drive)
{
    const Rd6Snapshot *now = &drive->now;

    return now->moving || ABS((gint64)now->reading.position - now->target) <=
                              ABS((gint64)drive->tracking.origin - now->target) / 2;
}

static gboolean launch(Rd6Drive *drive, Rd6Motion motion, gint64 target, guint bit, GError **error)
{
    guint incremental = motion == RD6_MOTION_STEP ? RD6_CONTROL_INCREMENTAL : 0;

    /* The levels get a frame of their own, so that they are in force when the edge comes. */
    if (!rd6_word_change(drive, RD6_CONTROL_RUN | incremental,
                         RD6_CONTROL_INCREMENTAL & ~incremental, error))
        return abandon(drive);

    rd6_drive_emit(drive, motion == RD6_MOTION_STEP ? RD6_EVENT_STEP : RD6_EVENT_MOVE, 0,
                   drive->now.reading.position, target);
    begin_tracking(drive, motion, target);
    return (rd6_word_pulse(drive, bit, has_started, error) &&
            rd6_drive_check_ticket(drive, error)) ||
           abandon(drive);
}

static gboolean start_move(Rd6Drive *drive, gint64 target, GError **error)
{
    return rd6_params_check_target(&drive->now.params, target, error) &&
           write_target(drive, target, error) &&
           launch(drive, RD6_MOTION_MOVE, target, RD6_CONTROL_START, error);
}

gboolean rd6_drive_move(Rd6Drive *drive, gint64 target, GError **error)
{
    return may_start(drive, RD6_NEED_READY, error) && start_move(drive, target, error);
}

gboolean rd6_drive_retarget(Rd6Drive *drive, gint64 target, GError **error)
{
    gint32 before = drive->now.target;

    if (!may_start(drive, RD6_NEED_CONTROL, error) ||
        !rd6_params_check_target(&drive->now.params, target, error))
        return FALSE;
    if (drive->now.in_sequence)
        return rd6_snapshot_allows(&drive->now, RD6_NEED_READY, error);
    if (drive->now.motion != RD6_MOTION_MOVE)
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s", ended_text());

    g_autoptr(GError) cause = NULL;
    if (!write_target(drive, target, &cause)) {
        /* It is unknown where the axis is heading. */
        rd6_drive_interrupt(drive, (Rd6Error)cause->code, cause->message);
        abandon(drive);
        return rd6_fail_with(error, &cause);
    }
    if (!rd6_drive_check_ticket(drive, error))
        return FALSE;
    rd6_drive_emit(drive, RD6_EVENT_RETARGET, 0, before, target);
    begin_tracking(drive, RD6_MOTION_MOVE, target);
    drive->tracking.former_target = before;
    return TRUE;
}

static guint jog_bit(Rd6Direction direction)
{
    return direction == RD6_POSITIVE ? RD6_CONTROL_JOG_POSITIVE : RD6_CONTROL_JOG_NEGATIVE;
}

/* An axis past a limit switch may always come back. */
static gboolean has_room(Rd6Drive *drive, Rd6Direction direction, gint64 pulses, GError **error)
{
    Rd6Limits limits = rd6_params_limits(&drive->now.params);
    gint64 limit = direction == RD6_POSITIVE ? limits.positive : limits.negative;

    if ((limit - drive->now.reading.position) * direction >= pulses)
        return TRUE;
    return rd6_fail(
        error, RD6_ERROR_INVALID,
        _("That would pass the limit switch at %s pulses. Go the other way, or widen the travel."),
        rd6_integer_text(limit).text);
}

gboolean rd6_drive_step(Rd6Drive *drive, Rd6Direction direction, GError **error)
{
    if (!may_start(drive, RD6_NEED_READY, error))
        return FALSE;

    gint64 length = rd6_params_get(&drive->now.params, RD6_ROLE_JOG_STEP);
    return has_room(drive, direction, length, error) && withdraw_target(drive, error) &&
           launch(drive, RD6_MOTION_STEP, drive->now.reading.position + length * direction,
                  jog_bit(direction), error);
}

gboolean rd6_drive_jog(Rd6Drive *drive, GError **error)
{
    Rd6Direction direction;
    guint lease = rd6_drive_current_lease(drive, &direction);

    if (lease == 0)
        return rd6_fail(error, RD6_ERROR_STOPPED, _("The jog ended before it began."));
    if (!may_start(drive, RD6_NEED_JOG, error) || !has_room(drive, direction, 1, error) ||
        !withdraw_target(drive, error))
        return FALSE;
    if (!rd6_word_change(drive, RD6_CONTROL_RUN, RD6_CONTROL_INCREMENTAL, error))
        return abandon(drive);

    rd6_drive_emit(drive, RD6_EVENT_JOG, 0, 0, direction);
    drive->now.motion = RD6_MOTION_JOG;
    drive->now.has_target = FALSE;
    drive->now.stalled = FALSE;
    drive->tracking.began_us = drive->tracking.running_us = rd6_drive_now_us(drive);
    drive->tracking.deadline_us = 0;
    return rd6_word_jog(drive, lease, jog_bit(direction), error) || abandon(drive);
}

Rd6JobResult rd6_drive_await_motion(Rd6Drive *drive, gpointer data, GError **error)
{
    if (!rd6_drive_check_ticket(drive, error))
        return RD6_JOB_FAILED;
    return drive->now.motion == RD6_MOTION_NONE ? RD6_JOB_DONE : RD6_JOB_AGAIN;
}

gboolean rd6_drive_begin_sequence(Rd6Drive *drive, GError **error)
{
    if (!may_start(drive, RD6_NEED_READY, error))
        return FALSE;
    drive->now.in_sequence = TRUE;
    return TRUE;
}

gboolean rd6_drive_sequence_move(Rd6Drive *drive, gint64 target, GError **error)
{
    if (!may_start(drive, RD6_NEED_CONTROL, error))
        return FALSE;

    Rd6Snapshot as_owner = drive->now;
    as_owner.in_sequence = FALSE;
    return rd6_snapshot_allows(&as_owner, RD6_NEED_READY, error) &&
           start_move(drive, target, error);
}

void rd6_drive_end_sequence(Rd6Drive *drive)
{
    drive->now.in_sequence = FALSE;
}
