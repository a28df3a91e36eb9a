#include "machine/changeover.h"

#include "base/error.h"
#include "base/i18n.h"
#include "machine/slow-run.h"
#include "unit/group.h"

/* What an axis has behind it. */
typedef enum {
    STEP_NONE,
    STEP_CHECKED,
    STEP_TAKEN,
    STEP_STARTED,
    STEP_ARRIVED,
} Step;

/* One axis's share. Only its own thread changes it, under the mutex. */
typedef struct {
    Rd6Changeover *run;
    guint axis;
    gboolean takes_part;
    const Rd6PlanMove *move; /* NULL if it is only watched */
    Rd6Unit *unit;           /* while its job runs */
    Step step;
    gboolean took_control;
    guint known_alarms;
    gint64 origin;
    Rd6SlowRun slow_run;
    Rd6AxisProgress progress;
} Share;

struct Rd6Changeover {
    Rd6Plan *plan;
    Share *shares;
    guint count;
    GMutex mutex;
    GError *failure; /* the first */
    GError *leftovers;
    guint culprit;
    gboolean keeps_halted, is_slow;
};

Rd6Changeover *rd6_changeover_new(Rd6Plan *plan, Rd6MachineState state, GError **error)
{
    if (!rd6_plan_check(plan, error))
        return NULL;

    Rd6Changeover *self = g_atomic_rc_box_new0(Rd6Changeover);
    self->plan = rd6_plan_ref(plan);
    self->count = plan->machine->n_axes;
    self->shares = g_new(Share, self->count);
    self->culprit = RD6_NO_AXIS;
    g_mutex_init(&self->mutex);
    for (guint axis = 0; axis < self->count; axis++) {
        const Rd6PlanMove *move = rd6_plan_move(plan, axis);
        self->shares[axis] =
            (Share){self, axis, move != NULL || (state[axis] != NULL && state[axis]->in_control),
                    move, .progress.position = move != NULL ? move->from : 0};
    }
    return self;
}

Rd6Changeover *rd6_changeover_ref(Rd6Changeover *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void changeover_clear(gpointer data)
{
    Rd6Changeover *self = data;

    g_clear_error(&self->failure);
    g_clear_error(&self->leftovers);
    g_mutex_clear(&self->mutex);
    g_free(self->shares);
    rd6_plan_unref(self->plan);
}

void rd6_changeover_unref(Rd6Changeover *self)
{
    g_atomic_rc_box_release_full(self, changeover_clear);
}

void rd6_changeover_keep_halted_axes(Rd6Changeover *self)
{
    self->keeps_halted = TRUE;
}

void rd6_changeover_move_slowly(Rd6Changeover *self)
{
    self->is_slow = TRUE;
}

gboolean rd6_changeover_has_axis(Rd6Changeover *self, guint axis)
{
    return self->shares[axis].takes_part;
}

/* --- What the axes know of each other --- */

static gboolean all_arrived_locked(Rd6Changeover *self)
{
    for (guint i = 0; i < self->count; i++) {
        if (self->shares[i].takes_part && self->shares[i].step != STEP_ARRIVED)
            return FALSE;
    }
    return TRUE;
}

static void halt_all(Rd6Changeover *self, guint axis, const GError *reason)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    if (self->failure != NULL || all_arrived_locked(self))
        return;
    for (guint i = 0; i < self->count; i++) {
        if (self->shares[i].unit != NULL)
            rd6_unit_request_stop(self->shares[i].unit);
    }
    if (reason->code == RD6_ERROR_STOPPED) {
        self->failure = g_error_copy(reason);
    } else {
        self->culprit = axis;
        rd6_machine_add_problem(self->plan->machine, axis, reason, &self->failure);
    }
}

void rd6_changeover_stop(Rd6Changeover *self, gboolean by_emergency)
{
    g_autoptr(GError) reason = g_error_new_literal(
        RD6_ERROR, RD6_ERROR_STOPPED, by_emergency ? _("Halted by Emergency.") : _("Stopped."));

    halt_all(self, RD6_NO_AXIS, reason);
}

static void on_interrupt(const GError *reason, gpointer data)
{
    Share *share = data;

    halt_all(share->run, share->axis, reason);
}

static gboolean is_over(Rd6Changeover *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    return self->failure != NULL || all_arrived_locked(self);
}

/* What `other` must have behind it before `share` takes its next step. */
static Step awaited_step(const Share *share, const Share *other)
{
    gboolean holds_all = share->run->plan->holds_all;
    gboolean starts = share->step == STEP_TAKEN;

    if (other->move == NULL)
        return STEP_CHECKED;
    if (other->move->stage < share->move->stage && (starts || !holds_all))
        return STEP_ARRIVED;
    return starts && (holds_all || other->move->stage == share->move->stage) ? STEP_TAKEN
                                                                             : STEP_CHECKED;
}

static gboolean may_go_on(const Share *share)
{
    Rd6Changeover *self = share->run;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    for (guint i = 0; i < self->count; i++) {
        const Share *other = &self->shares[i];
        if (other->takes_part && other->step < awaited_step(share, other))
            return FALSE;
    }
    return self->failure == NULL;
}

static void reach(Share *share, Step step, Rd6AxisPhase phase)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&share->run->mutex);

    share->step = step;
    share->progress.phase = phase;
}

static void set_unit(Share *share, Rd6Unit *unit)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&share->run->mutex);

    share->unit = unit;
}

static void show_position(Share *share)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&share->run->mutex);
    gint64 position = rd6_unit_get_snapshot(share->unit)->reading.position;

    share->progress.position = position;
    share->progress.is_old = rd6_unit_get_snapshot(share->unit)->link != RD6_LINK_ONLINE;
    if (share->step == STEP_STARTED && share->move->to != share->origin) {
        double fraction =
            (double)(position - share->origin) / (double)(share->move->to - share->origin);
        share->progress.fraction = CLAMP(fraction, 0, 1);
    } else if (share->step == STEP_ARRIVED) {
        share->progress.fraction = 1;
    }
}

Rd6AxisProgress rd6_changeover_get_progress(Rd6Changeover *self, guint axis)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    return self->shares[axis].progress;
}

/* --- One axis's work --- */

static gboolean still_fits(Share *share, GError **error)
{
    return rd6_plan_recheck(share->move, rd6_unit_get_snapshot(share->unit), error);
}

static gboolean check(Share *share, GError **error)
{
    if (!rd6_unit_check_ticket(share->unit, error) ||
        (share->move != NULL && !rd6_unit_read_params(share->unit, error)) ||
        !rd6_unit_check_standstill(share->unit, error) ||
        (share->move != NULL && !still_fits(share, error)))
        return FALSE;
    share->known_alarms = rd6_unit_get_snapshot(share->unit)->reading.alarms;
    reach(share, share->move != NULL ? STEP_CHECKED : STEP_ARRIVED, RD6_AXIS_WAITING);
    return TRUE;
}

static gboolean take(Share *share, GError **error)
{
    share->took_control = !rd6_unit_get_snapshot(share->unit)->in_control;
    if (!rd6_unit_make_ready(share->unit, error) || !still_fits(share, error) ||
        (share->run->is_slow && !rd6_slow_run_begin(&share->slow_run, share->unit, error)) ||
        !rd6_unit_begin_sequence(share->unit, error))
        return FALSE;
    share->known_alarms = 0;
    reach(share, STEP_TAKEN, RD6_AXIS_WAITING);
    return TRUE;
}

static gboolean start(Share *share, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(share->unit);

    if (!still_fits(share, error))
        return FALSE;
    share->origin = now->reading.position;

    gboolean is_there = rd6_plan_move_is_done(share->move, now);
    reach(share, STEP_STARTED, is_there ? RD6_AXIS_WAITING : RD6_AXIS_MOVING);
    return is_there || rd6_unit_sequence_move(share->unit, share->move->to, error);
}

/* The line cannot feed the next stage's watchdogs beside this one. */
static gboolean return_early(Share *share, GError **error)
{
    rd6_unit_end_sequence(share->unit);
    if (!rd6_slow_run_end(&share->slow_run, share->unit, TRUE, error))
        return FALSE;
    rd6_unit_set_interrupt_hook(share->unit, NULL, NULL);
    share->took_control = FALSE;

    gboolean returned = rd6_unit_release_control(share->unit, error);
    rd6_unit_set_interrupt_hook(share->unit, on_interrupt, share);
    /* A unit whose PLC is not running goes back into emergency. */
    share->known_alarms = RD6_ALARM_EMERGENCY;
    return returned;
}

static gboolean follow(Share *share, GError **error)
{
    Rd6JobResult result = rd6_unit_await_motion(share->unit, NULL, error);

    if (result != RD6_JOB_DONE)
        return result == RD6_JOB_AGAIN;
    if (!share->run->plan->holds_all && share->took_control && !return_early(share, error))
        return FALSE;
    reach(share, STEP_ARRIVED, RD6_AXIS_ARRIVED);
    return TRUE;
}

/* An alarm interrupts a unit by itself only while we control it. */
static gboolean has_no_new_alarm(Share *share, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(share->unit);

    return !(now->reading.alarms & ~share->known_alarms) ||
           rd6_snapshot_fail_with_alarms(now, now->reading.alarms, error);
}

static gboolean advance(Share *share, GError **error)
{
    if (share->step == STEP_NONE)
        return check(share, error);
    if (!has_no_new_alarm(share, error))
        return FALSE;
    if (share->step == STEP_STARTED)
        return follow(share, error);
    if (share->step == STEP_ARRIVED || !may_go_on(share))
        return TRUE;
    return share->step == STEP_CHECKED ? take(share, error) : start(share, error);
}

static gboolean stop_and_return(Share *share, gboolean failed, GError **left_slow, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(share->unit);
    gboolean keeps = failed && share->run->keeps_halted;
    g_autoptr(GError) cause = NULL;

    if (failed && (now->in_control || share->step == STEP_STARTED))
        rd6_unit_wait_for_standstill(share->unit, &cause);
    rd6_slow_run_end(&share->slow_run, share->unit, cause == NULL, left_slow);
    /* Returning the axis would let the PLC lift an Emergency that the user has given. */
    if (share->took_control && !((keeps || now->emergency_held) && share->step >= STEP_TAKEN))
        return rd6_unit_release_control(share->unit, error);
    if (cause != NULL && now->link != RD6_LINK_ONLINE)
        return rd6_fail(error, (Rd6Error)cause->code, "%s",
                        rd6_snapshot_explain_unconfirmed_halt(now));
    return cause == NULL || rd6_fail_with(error, &cause);
}

static gboolean end(Share *share, GError **error)
{
    Rd6Changeover *self = share->run;
    g_autoptr(GError) cause = NULL;
    g_autoptr(GError) left_slow = NULL;

    rd6_unit_set_interrupt_hook(share->unit, NULL, NULL);
    if (share->step >= STEP_TAKEN && share->move != NULL)
        rd6_unit_end_sequence(share->unit);
    /* Neither changes once the run is over. */
    gboolean failed = self->failure != NULL;
    gboolean is_culprit = self->culprit == share->axis;
    /* The run may have failed before this axis's job began. */
    if (failed && share->step == STEP_NONE)
        rd6_unit_request_stop(share->unit);
    stop_and_return(share, failed, &left_slow, &cause);
    show_position(share);

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);
    share->unit = NULL;
    if (is_culprit || cause != NULL)
        share->progress.phase = RD6_AXIS_FAILED;
    else if (share->step != STEP_ARRIVED || share->move == NULL)
        share->progress.phase = share->step == STEP_STARTED ? RD6_AXIS_HALTED : RD6_AXIS_NOT_MOVED;
    rd6_machine_add_problem(self->plan->machine, share->axis, cause, &self->leftovers);
    rd6_machine_add_problem(self->plan->machine, share->axis, left_slow, &self->leftovers);
    return cause == NULL || rd6_fail_with(error, &cause);
}

Rd6JobResult rd6_changeover_work(Rd6Changeover *self, guint axis, Rd6Unit *unit, GError **error)
{
    Share *share = &self->shares[axis];
    g_autoptr(GError) cause = NULL;

    if (share->unit == NULL) {
        set_unit(share, unit);
        rd6_unit_set_interrupt_hook(unit, on_interrupt, share);
    }
    if (!is_over(self) && !advance(share, &cause))
        halt_all(self, axis, cause);
    show_position(share);
    if (!is_over(self))
        return RD6_JOB_AGAIN;
    return end(share, error) ? RD6_JOB_DONE : RD6_JOB_FAILED;
}

gboolean rd6_changeover_finish(Rd6Changeover *self, GError **error)
{
    const GError *first = self->failure != NULL ? self->failure : self->leftovers;

    if (first == NULL)
        return TRUE;

    g_autoptr(GError) cause = g_error_copy(first);
    if (self->failure != NULL && self->leftovers != NULL)
        rd6_error_add_line(cause, self->leftovers->message);
    return rd6_fail_with(error, &cause);
}
