#include "program/runner.h"

#include "program/fit.h"

#define NO_TIME (-1)

struct Rd6Runner {
    Rd6Program *program;
    Rd6RunPlan plan;

    /* The unit's thread's. */
    Rd6Progress progress;
    gboolean has_axis;
    gint64 counted_us; /* up to when the elapsed time is counted */
    gint64 cycle_start_us;
    gint64 wait_end_us;

    GMutex mutex;
    Rd6Progress published;
};

gboolean rd6_progress_is_mid_step(const Rd6Progress *progress)
{
    return progress->phase == RD6_PHASE_MOVING || progress->phase == RD6_PHASE_WAITING;
}

guint rd6_progress_next_step(const Rd6Progress *progress, const Rd6Program *program)
{
    guint from = 0;

    if (rd6_progress_is_mid_step(progress))
        from = progress->step;
    else if (progress->phase == RD6_PHASE_STEP_DONE)
        from = progress->step + 1;

    guint next = rd6_program_next_enabled(program, from);
    return next < rd6_program_count(program) ? next : rd6_program_next_enabled(program, 0);
}

double rd6_progress_fraction(const Rd6Progress *progress, const Rd6Program *program,
                             Rd6RunPlan plan)
{
    guint passed = 0;

    if (progress->phase == RD6_PHASE_FINISHED)
        return 1;
    for (guint i = rd6_progress_next_step(progress, program); i > 0; i--)
        passed += rd6_program_step(program, i - 1)->enabled != FALSE;

    double of_cycle = (passed + (progress->phase == RD6_PHASE_WAITING ? 0.5 : 0)) /
                      MAX(rd6_program_count_enabled(program), 1);
    if (plan.mode != RD6_RUN_CYCLES)
        return of_cycle;
    return MIN((progress->cycles.done + of_cycle) / MAX(plan.cycles, 1), 1);
}

Rd6Runner *rd6_runner_new(const Rd6Program *program, Rd6RunPlan plan, const Rd6Progress *from)
{
    Rd6Runner *runner = g_new0(Rd6Runner, 1);

    runner->program = rd6_program_copy(program);
    runner->plan = plan;
    if (from != NULL && from->phase != RD6_PHASE_FINISHED)
        runner->progress = runner->published = *from;
    runner->cycle_start_us = NO_TIME;
    g_mutex_init(&runner->mutex);
    return runner;
}

void rd6_runner_free(Rd6Runner *runner)
{
    rd6_program_free(runner->program);
    g_mutex_clear(&runner->mutex);
    g_free(runner);
}

Rd6Progress rd6_runner_get_progress(Rd6Runner *runner)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&runner->mutex);

    return runner->published;
}

static void publish(Rd6Runner *runner)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&runner->mutex);

    runner->published = runner->progress;
}

static gint64 now_us(Rd6Unit *unit)
{
    return rd6_clock_now_us(rd6_unit_get_clock(unit));
}

static const Rd6Step *current_step(Rd6Runner *runner)
{
    return rd6_program_step(runner->program, runner->progress.step);
}

static Rd6JobResult start_next_step(Rd6Runner *runner, Rd6Unit *unit, GError **error)
{
    Rd6Progress *progress = &runner->progress;
    gboolean resumes = rd6_progress_is_mid_step(progress);

    progress->step = rd6_progress_next_step(progress, runner->program);
    progress->phase = RD6_PHASE_MOVING;
    progress->wait_left_us = current_step(runner)->wait_us;
    if (!resumes && progress->step == rd6_program_next_enabled(runner->program, 0))
        runner->cycle_start_us = now_us(unit);
    publish(runner);
    return rd6_unit_sequence_move(unit, current_step(runner)->position, error) ? RD6_JOB_AGAIN
                                                                               : RD6_JOB_FAILED;
}

static void count_cycle(Rd6Runner *runner, gint64 end_us)
{
    Rd6Cycles *cycles = &runner->progress.cycles;

    cycles->done++;
    if (runner->cycle_start_us == NO_TIME)
        return;
    cycles->last_us = end_us - runner->cycle_start_us;
    cycles->longest_us = MAX(cycles->longest_us, cycles->last_us);
    if (cycles->shortest_us == 0 || cycles->last_us < cycles->shortest_us)
        cycles->shortest_us = cycles->last_us;
}

static Rd6JobResult end_step(Rd6Runner *runner, Rd6Unit *unit, GError **error)
{
    Rd6Progress *progress = &runner->progress;
    Rd6RunMode mode = runner->plan.mode;

    progress->phase = RD6_PHASE_STEP_DONE;
    if (rd6_progress_next_step(progress, runner->program) <= progress->step) {
        count_cycle(runner, now_us(unit));
        if (mode == RD6_RUN_ONCE ||
            (mode == RD6_RUN_CYCLES && progress->cycles.done >= runner->plan.cycles)) {
            progress->phase = RD6_PHASE_FINISHED;
            return RD6_JOB_DONE;
        }
    }
    return mode == RD6_RUN_ONE_STEP ? RD6_JOB_DONE : start_next_step(runner, unit, error);
}

static Rd6JobResult follow_step(Rd6Runner *runner, Rd6Unit *unit, GError **error)
{
    Rd6Progress *progress = &runner->progress;

    if (progress->phase == RD6_PHASE_MOVING) {
        Rd6JobResult motion = rd6_unit_await_motion(unit, NULL, error);
        if (motion != RD6_JOB_DONE)
            return motion;
        progress->phase = RD6_PHASE_WAITING;
        runner->wait_end_us = now_us(unit) + current_step(runner)->wait_us;
    }
    if (!rd6_unit_check_ticket(unit, error))
        return RD6_JOB_FAILED;

    gint64 left_us = runner->wait_end_us - now_us(unit);
    progress->wait_left_us = MAX(left_us, 0);
    return left_us > 0 ? RD6_JOB_AGAIN : end_step(runner, unit, error);
}

static gboolean take_axis(Rd6Runner *runner, Rd6Unit *unit, GError **error)
{
    if (!rd6_unit_begin_sequence(unit, error))
        return FALSE;
    /* Read afresh: a PLC may have written other limits or another scaling since we last looked. */
    if (!rd6_unit_read_params(unit, error) ||
        !rd6_program_check(runner->program, rd6_unit_get_snapshot(unit), error)) {
        rd6_unit_end_sequence(unit);
        return FALSE;
    }
    runner->has_axis = TRUE;
    runner->counted_us = now_us(unit);
    return TRUE;
}

Rd6JobResult rd6_runner_job(Rd6Unit *unit, gpointer data, GError **error)
{
    Rd6Runner *runner = data;
    gboolean begins = !runner->has_axis;

    if (begins && !take_axis(runner, unit, error))
        return RD6_JOB_FAILED;

    Rd6JobResult result =
        begins ? start_next_step(runner, unit, error) : follow_step(runner, unit, error);
    gint64 time_us = now_us(unit);
    runner->progress.cycles.elapsed_us += time_us - runner->counted_us;
    runner->counted_us = time_us;
    publish(runner);

    if (result != RD6_JOB_AGAIN) {
        rd6_unit_end_sequence(unit);
        runner->has_axis = FALSE;
    }
    if (result == RD6_JOB_FAILED) {
        g_autofree char *title = rd6_program_step_title(runner->program, runner->progress.step);
        g_prefix_error(error, "%s: ", title);
    }
    return result;
}
