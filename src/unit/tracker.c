#include "unit/tracker.h"

#include "base/i18n.h"
#include "model/kinematics.h"

/* A move has failed once it has taken twice its planned time and this much more, or has been
 * stopped this long short of its target. */
#define OVERDUE_US RD6_MS(3000)
/* An axis that is stopped this long in the window has arrived even if the unit does not say so, as
 * it may not for a step, or for a target that it never had to leave. */
#define SETTLED_US RD6_MS(500)
/* The guide does not say how soon the status word follows a command. */
#define STATUS_LAG_US RD6_MS(300)

static gint64 param(Rd6Tracker *self, Rd6ParamRole role)
{
    return rd6_params_get(&self->status->now.params, role);
}

static gint64 distance_to(Rd6Tracker *self, gint64 position)
{
    return ABS(self->status->now.reading.position - position);
}

static gint64 planned_distance(Rd6Tracker *self)
{
    return ABS((gint64)self->origin - self->status->now.target);
}

static guint wanted_word(Rd6Tracker *self)
{
    return self->control_word->intent->control.word;
}

void rd6_tracker_replan(Rd6Tracker *self)
{
    const Rd6Snapshot *now = &self->status->now;

    if (now->motion == RD6_MOTION_NONE || now->motion == RD6_MOTION_JOG)
        return;

    Rd6ParamRole speed = now->motion == RD6_MOTION_STEP ? RD6_ROLE_JOG_SPEED : RD6_ROLE_WORK_SPEED;
    double planned_s =
        rd6_travel_time_s(&now->params, distance_to(self, now->target), param(self, speed));

    /* An axis under way may first have to brake, and then come back as far. */
    if (now->moving) {
        gint64 top_speed = rd6_param(now->model, rd6_param_id(now->model, speed))->max;
        planned_s += rd6_braking_time_s(&now->params, top_speed) *
                     (1 + (double)top_speed / (double)MAX(param(self, speed), 1));
    }
    self->deadline_us = rd6_status_now_us(self->status) + (gint64)(2e6 * planned_s) +
                        RD6_MS(param(self, RD6_ROLE_WINDOW_TIME)) + OVERDUE_US;
}

void rd6_tracker_begin(Rd6Tracker *self, Rd6Motion motion, gint64 target)
{
    Rd6Snapshot *now = &self->status->now;

    now->motion = motion;
    now->stalled = FALSE;
    now->has_target = motion != RD6_MOTION_JOG;
    if (now->has_target)
        now->target = self->former_target = (gint32)target;
    self->origin = now->reading.position;
    self->began_us = self->outside_us = self->moving_us = rd6_status_now_us(self->status);
    self->deadline_us = 0;
    rd6_tracker_replan(self);
}

void rd6_tracker_retarget(Rd6Tracker *self, gint64 target)
{
    gint32 before = self->status->now.target;

    rd6_tracker_begin(self, RD6_MOTION_MOVE, target);
    self->former_target = before;
}

void rd6_tracker_abandon(Rd6Tracker *self)
{
    self->status->now.motion = RD6_MOTION_NONE;
    if (wanted_word(self) & RD6_CONTROL_RUN)
        rd6_intent_halt(self->control_word->intent, FALSE);
}

void rd6_tracker_forget_stall(Rd6Tracker *self)
{
    self->status->now.stalled = FALSE;
}

void rd6_tracker_set_target_left(Rd6Tracker *self, gboolean left)
{
    self->target_left = left;
}

void rd6_tracker_change_coordinates(Rd6Tracker *self)
{
    self->status->now.has_target = self->status->now.moving = FALSE;
    self->target_left = TRUE;
    self->standstill = (Rd6Standstill){0};
}

gboolean rd6_tracker_is_stopped(Rd6Tracker *self)
{
    gint64 started_us = self->control_word->started_us;

    return self->standstill.stopped &&
           (self->seen_start_us == started_us ||
            self->status->now.reading.time_us >= started_us + STATUS_LAG_US);
}

gboolean rd6_tracker_has_started(Rd6Tracker *self)
{
    return self->status->now.moving ||
           distance_to(self, self->status->now.target) <= planned_distance(self) / 2;
}

/* The status bits may be left from the move before, so the position decides, and the bits only say
 * that the unit has finished. */
static gboolean has_arrived(Rd6Tracker *self)
{
    const Rd6Snapshot *now = &self->status->now;
    const Rd6Reading *reading = &now->reading;
    gint64 window_time_us = RD6_MS(param(self, RD6_ROLE_WINDOW_TIME));
    gboolean is_step = now->motion == RD6_MOTION_STEP;

    /* A step counts from where the unit meant to be, which we know only within the window. */
    if (distance_to(self, now->target) > rd6_arrival_tolerance(&now->params) * (is_step ? 2 : 1)) {
        self->outside_us = reading->time_us;
        return FALSE;
    }
    if (!rd6_tracker_is_stopped(self))
        return FALSE;

    gboolean finished = (is_step || (reading->states & RD6_STATE_IN_POSITION)) &&
                        !(reading->states & RD6_STATE_EXECUTING);
    if (finished)
        return reading->time_us - self->outside_us >= window_time_us;
    return reading->time_us - MAX(self->outside_us, self->moving_us) >= window_time_us + SETTLED_US;
}

const char *rd6_tracker_ended_text(void)
{
    return _("The move has already ended. Start a new one.");
}

static void end_motion(Rd6Tracker *self, const char *reason)
{
    rd6_status_interrupt(self->status, RD6_ERROR_REFUSED, reason);
    rd6_intent_halt(self->control_word->intent, FALSE);
}

static void stall(Rd6Tracker *self, gint64 target, const char *reason)
{
    self->status->now.stalled = TRUE;
    rd6_status_emit(self->status, RD6_EVENT_STALL, 0, self->status->now.reading.position, target);
    end_motion(self, reason);
}

static void give_up(Rd6Tracker *self)
{
    const Rd6Snapshot *now = &self->status->now;
    g_autofree char *reason =
        g_strdup_printf(_("The axis did not arrive: it is at %s and the target is %s. Look "
                          "for a jam, and check the gains and the position window."),
                        rd6_snapshot_brief(now, now->reading.position).text,
                        rd6_snapshot_format(now, now->target).text);

    /* A unit that has just arrived takes a new target without going there. */
    if (self->former_target != now->target &&
        distance_to(self, self->former_target) <= rd6_arrival_tolerance(&now->params))
        end_motion(self, rd6_tracker_ended_text());
    else
        stall(self, now->target, reason);
}

/* A unit that resumes an old move when Stop is lifted would go on to that move's target. */
static gboolean step_has_run_away(Rd6Tracker *self)
{
    const Rd6Snapshot *now = &self->status->now;
    gint64 margin =
        2 * rd6_arrival_tolerance(&now->params) + param(self, RD6_ROLE_SCALING) / 16 + 2;

    return now->motion == RD6_MOTION_STEP &&
           distance_to(self, now->target) > planned_distance(self) + margin;
}

static void follow_move(Rd6Tracker *self)
{
    Rd6Snapshot *now = &self->status->now;

    if (has_arrived(self)) {
        now->motion = RD6_MOTION_NONE;
        self->target_left = FALSE;
    } else if (step_has_run_away(self)) {
        end_motion(self, _("The axis went further than the step, so Stop was sent."));
    } else if (now->reading.time_us >= self->deadline_us ||
               self->outside_us - self->moving_us >= OVERDUE_US) {
        give_up(self);
    }
}

/* From the highest speed that the jog can have reached so far. */
static gint64 jog_braking_us(Rd6Tracker *self)
{
    gint64 held_us = self->status->now.reading.time_us - self->began_us;
    gint64 reached = rd6_speed_after(&self->status->now.params, (double)held_us / G_USEC_PER_SEC);

    return (gint64)(1e6 * rd6_braking_time_s(&self->status->now.params,
                                             MIN(reached, param(self, RD6_ROLE_JOG_SPEED))));
}

/* Lowering the jog bit ends only a jog. Whatever still runs once that should have braked gets Stop,
 * which costs nothing if it was the jog after all: both follow the same ramp. */
static void follow_jog(Rd6Tracker *self)
{
    Rd6Snapshot *now = &self->status->now;
    gint64 time_us = now->reading.time_us;

    if (now->reading.states & (RD6_STATE_LIMIT_POSITIVE | RD6_STATE_LIMIT_NEGATIVE))
        self->moving_us = time_us;
    if ((wanted_word(self) & RD6_CONTROL_JOG) && time_us - self->moving_us >= OVERDUE_US) {
        stall(self, now->reading.position,
              _("The axis does not follow the jog. Look for a jam, and check the gains."));
        return;
    }
    if ((wanted_word(self) & RD6_CONTROL_JOG) || self->control_word->intent->control.unconfirmed)
        return;
    if (self->deadline_us == 0)
        self->deadline_us = time_us + jog_braking_us(self) + STATUS_LAG_US;
    if (rd6_tracker_is_stopped(self))
        now->motion = RD6_MOTION_NONE;
    else if (time_us >= self->deadline_us && (wanted_word(self) & RD6_CONTROL_RUN))
        rd6_intent_halt(self->control_word->intent, FALSE);
}

void rd6_tracker_follow(Rd6Tracker *self)
{
    Rd6Snapshot *now = &self->status->now;

    rd6_standstill_add(&self->standstill, &now->reading, &now->params);
    now->moving = self->standstill.moving;
    if (now->moving)
        self->moving_us = now->reading.time_us;

    /* A short move may be over between two readings. */
    gboolean driven = now->moving && (now->reading.states & RD6_STATE_RUNNING);
    if (driven || (now->has_target && distance_to(self, now->target) <= 1))
        self->seen_start_us = self->control_word->started_us;

    if (now->motion == RD6_MOTION_JOG)
        follow_jog(self);
    else if (now->motion != RD6_MOTION_NONE)
        follow_move(self);
    else if (driven && (wanted_word(self) & RD6_CONTROL_RUN))
        rd6_intent_halt(self->control_word->intent, FALSE); /* nobody has asked for this motion */
}
