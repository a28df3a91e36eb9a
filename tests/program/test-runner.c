/* Running programs on the simulated unit and clock. */
#include "model/rd6.h"
#include "program/fit.h"
#include "program/runner.h"
#include "program/steps.h"
#include "support/rig.h"

#define START_BIT 6
#define PLAN(mode, cycles) ((Rd6RunPlan){mode, cycles})

typedef struct {
    Rig *rig;
    Rd6Program *program;
    Rd6Progress progress;
    Rd6Runner *runner;
    guint arrivals;

    /* Once, when the run is in `step` and `phase`: a simulator command, "stop" or "emergency". */
    const char *upset;
    guint step;
    Rd6Phase phase;
} Bench;

static void add_step(Bench *bench, gint32 position, guint wait_ms, gboolean enabled)
{
    rd6_program_append(bench->program, &(Rd6Step){position, RD6_MS(wait_ms), enabled});
}

static void set_up(Bench *bench, gconstpointer data)
{
    *bench = (Bench){rig_new_ready(), rd6_program_new()};
}

static void set_up_four_steps(Bench *bench, gconstpointer data)
{
    set_up(bench, data);
    add_step(bench, 4096, 500, TRUE);
    add_step(bench, G_MAXINT32, 0, FALSE);
    rd6_program_append(bench->program, &(Rd6Step){40960, RD6_MS(10000), TRUE, "Clamp"});
    add_step(bench, -8192, 0, TRUE);
}

static void tear_down(Bench *bench, gconstpointer data)
{
    rd6_program_free(bench->program);
    rig_free(bench->rig);
}

static guint64 count_starts(Bench *bench)
{
    return rig_truth(bench->rig).edges[START_BIT];
}

static void upset(Bench *bench)
{
    const char *what = g_steal_pointer(&bench->upset);

    if (g_str_equal(what, "stop"))
        rd6_unit_request_stop(bench->rig->unit);
    else if (g_str_equal(what, "emergency"))
        rd6_unit_request_emergency(bench->rig->unit);
    else
        rig_sim(bench->rig, "%s", what);
}

/* Checks against the unit's truth that no step is left before the axis stands at it. */
static Rd6JobResult watched_job(Rd6Unit *unit, gpointer data, GError **error)
{
    Bench *bench = data;
    Rd6Progress before = rd6_runner_get_progress(bench->runner);
    Rd6SimTruth truth = rig_truth(bench->rig);
    gboolean had_axis = bench->rig->now->in_sequence;
    Rd6JobResult result = rd6_runner_job(unit, bench->runner, error);
    Rd6Progress now = rd6_runner_get_progress(bench->runner);

    if (had_axis && before.phase == RD6_PHASE_MOVING &&
        (now.phase != before.phase || now.step != before.step)) {
        gint64 target = rd6_program_step(bench->program, before.step)->position;
        g_assert_cmpint(ABS(truth.position - target), <=, 1);
        g_assert_false(truth.moving);
        bench->arrivals++;
    }
    if (bench->upset != NULL && now.step == bench->step && now.phase == bench->phase)
        upset(bench);
    return result;
}

/* One press of Start. */
static gboolean run(Bench *bench, Rd6RunPlan plan, GError **error)
{
    g_autoptr(Rd6Runner) runner = rd6_runner_new(bench->program, plan, &bench->progress);

    bench->runner = runner;
    rig_ask(bench->rig);
    gboolean done = rd6_unit_run(bench->rig->unit, watched_job, bench, error);
    bench->progress = rd6_runner_get_progress(runner);
    g_assert_false(bench->rig->now->in_sequence);
    return done;
}

static void stop_after_1000_cycles(Rig *rig, const Rd6Snapshot *snapshot)
{
    Bench *bench = rig->data;

    g_array_set_size(rig->frames, 0);
    if (rd6_runner_get_progress(bench->runner).cycles.done == 1000)
        rd6_unit_request_stop(rig->unit);
}

static void test_1000_cycles(Bench *bench, gconstpointer data)
{
    add_step(bench, 2048, 0, TRUE);
    add_step(bench, 2048, 0, TRUE);  /* where the axis already is */
    add_step(bench, 2051, 50, TRUE); /* shorter than a poll */
    add_step(bench, -100, 0, TRUE);
    bench->rig->data = bench;
    bench->rig->on_reading = stop_after_1000_cycles;
    ASSERT_FAILS(run(bench, PLAN(RD6_RUN_LOOP, 0), &error), RD6_ERROR_STOPPED, "Step 1: ");
    bench->rig->on_reading = NULL;
    g_assert_cmpuint(bench->arrivals, ==, 4000);
    g_assert_cmpuint(count_starts(bench), ==, 4001);
}

static void test_damaged_frames(Bench *bench, gconstpointer data)
{
    add_step(bench, 2048, 0, TRUE);
    add_step(bench, 0, 0, TRUE);
    bench->upset = "fault crc 2";
    bench->phase = RD6_PHASE_MOVING;
    ASSERT_OK(run(bench, PLAN(RD6_RUN_CYCLES, 3), &error));
    g_assert_cmpuint(bench->arrivals, ==, 6);
    g_assert_cmpuint(count_starts(bench), ==, 6);
}

static void test_once(Bench *bench, gconstpointer data)
{
    for (guint press = 1; press <= 2; press++) {
        ASSERT_OK(run(bench, PLAN(RD6_RUN_ONCE, 0), &error));
        g_assert_cmpuint(bench->arrivals, ==, 3 * press);
        g_assert_cmpint(bench->progress.phase, ==, RD6_PHASE_FINISHED);
        g_assert_cmpuint(bench->progress.cycles.done, ==, 1);
    }
}

static void test_one_step_per_start(Bench *bench, gconstpointer data)
{
    const gint32 visited[] = {4096, 40960, -8192, 4096};

    for (guint i = 0; i < G_N_ELEMENTS(visited); i++) {
        ASSERT_OK(run(bench, PLAN(RD6_RUN_ONE_STEP, 0), &error));
        rig_poll_for(bench->rig, 2000);
        g_assert_cmpint(ABS(rig_truth(bench->rig).position - visited[i]), <=, 1);
        g_assert_cmpuint(count_starts(bench), ==, i + 1);
    }
}

static void test_estimate(Bench *bench, gconstpointer data)
{
    double estimate_s = rd6_program_cycle_time_s(bench->program, &bench->rig->now->params, 9600);

    /* At 10 rev/s² either way, 9, 12 and 3 turns take 1.90, 2.19 and 1.10 s. */
    g_assert_cmpfloat_with_epsilon(estimate_s, 5.19 + 10.5 + 0.4, 0.2);
    ASSERT_OK(run(bench, PLAN(RD6_RUN_CYCLES, 3), &error));
    g_assert_cmpuint(bench->progress.cycles.done, ==, 3);
    g_assert_cmpfloat_with_epsilon((double)bench->progress.cycles.last_us / 1e6, estimate_s, 0.4);
    g_assert_cmpint(bench->progress.cycles.shortest_us, <, bench->progress.cycles.longest_us);
}

typedef struct {
    const char *name, *upset;
    Rd6Phase phase;
    Rd6Error code;
} Ending;

static const Ending endings[] = {
    {"stop-in-a-move", "stop", RD6_PHASE_MOVING, RD6_ERROR_STOPPED},
    {"stop-in-a-wait", "stop", RD6_PHASE_WAITING, RD6_ERROR_STOPPED},
    {"emergency", "emergency", RD6_PHASE_MOVING, RD6_ERROR_STOPPED},
    {"alarm-in-a-move", "alarm overcurrent", RD6_PHASE_MOVING, RD6_ERROR_ALARM},
    {"alarm-in-a-wait", "alarm undervoltage", RD6_PHASE_WAITING, RD6_ERROR_ALARM},
    {"lost-link-in-a-move", "cable out", RD6_PHASE_MOVING, RD6_ERROR_NO_ANSWER},
    {"lost-link-in-a-wait", "cable out", RD6_PHASE_WAITING, RD6_ERROR_NO_ANSWER},
    {"jam", "jam on", RD6_PHASE_MOVING, RD6_ERROR_REFUSED},
};

static void test_ending(Bench *bench, gconstpointer data)
{
    const Ending *ending = data;
    Rig *rig = bench->rig;

    bench->upset = ending->upset;
    bench->step = 2;
    bench->phase = ending->phase;
    ASSERT_FAILS(run(bench, PLAN(RD6_RUN_ONCE, 0), &error), (int)ending->code, "Step 3 (Clamp): ");

    rig_sim(rig, "clear");
    rig_poll_for(rig, 20000);
    g_assert_cmpuint(count_starts(bench), ==, 2);
    g_assert_false(rig_truth(rig).moving);

    rig_ask(rig);
    ASSERT_OK(rd6_unit_take_control(rig->unit, &error) &&
              rd6_unit_release_emergency(rig->unit, &error) &&
              rd6_unit_reset_alarms(rig->unit, &error));
    ASSERT_OK(run(bench, PLAN(RD6_RUN_ONCE, 0), &error));
    g_assert_cmpuint(count_starts(bench), ==, 4);
    g_assert_cmpuint(bench->progress.cycles.done, ==, 1);
    g_assert_cmpint(bench->progress.cycles.last_us, ==, 0);
}

static void test_axis_is_locked(Bench *bench, gconstpointer data)
{
    g_autoptr(Rd6Runner) runner = rd6_runner_new(bench->program, PLAN(RD6_RUN_ONCE, 0), NULL);
    Rd6Unit *unit = bench->rig->unit;

    while (rd6_runner_get_progress(runner).phase != RD6_PHASE_WAITING) {
        g_assert_cmpint(rd6_runner_job(unit, runner, NULL), ==, RD6_JOB_AGAIN);
        rd6_unit_poll(unit, NULL);
    }
    ASSERT_FAILS(rd6_unit_move(unit, 0, &error), RD6_ERROR_REFUSED, "is using the axis");
    ASSERT_FAILS(rd6_unit_step(unit, RD6_POSITIVE, &error), RD6_ERROR_REFUSED, "is using the axis");
}

static void assert_refused(Bench *bench, const char *words)
{
    guint64 writes = rig_truth(bench->rig).writes;

    ASSERT_FAILS(run(bench, PLAN(RD6_RUN_LOOP, 0), &error), RD6_ERROR_INVALID, words);
    g_assert_cmpuint(rig_truth(bench->rig).writes, ==, writes);
}

static void test_limits(Bench *bench, gconstpointer data)
{
    ASSERT_OK(rd6_unit_write_param(bench->rig->unit, RD6_PARAM_NEGATIVE_DELTA, 8191, NULL, &error));
    assert_refused(bench, "Step 4: The target -8192 is beyond a limit switch");
}

static void test_nothing_enabled(Bench *bench, gconstpointer data)
{
    assert_refused(bench, "no steps");
    add_step(bench, 1, 0, FALSE);
    assert_refused(bench, "no enabled step");
}

static void test_scaling(Bench *bench, gconstpointer data)
{
    const Rd6Snapshot *unit = bench->rig->now;

    add_step(bench, 250, 0, TRUE);
    add_step(bench, -7, 0, FALSE);
    bench->program->distance_per_revolution = 100;
    assert_refused(bench, "of 100 pulses, but the unit is set to 4096");

    g_autoptr(Rd6Program) kept = rd6_program_rescale(bench->program, unit, RD6_RESCALE_KEEP, NULL);
    g_autoptr(Rd6Program) converted =
        rd6_program_rescale(bench->program, unit, RD6_RESCALE_CONVERT, NULL);
    assert_steps(kept, "250/0 !-7/0");
    assert_steps(converted, "10240/0 !-287/0");
    ASSERT_OK(rd6_program_check(kept, unit, &error));

    add_step(bench, 100000000, 0, TRUE);
    ASSERT_FAILS(rd6_program_rescale(bench->program, unit, RD6_RESCALE_CONVERT, &error) != NULL,
                 RD6_ERROR_INVALID, "Step 3: A position of 4096000000 pulses");
}

static void add(const char *name, void (*prepare)(Bench *, gconstpointer),
                void (*test)(Bench *, gconstpointer))
{
    g_autofree char *path = g_strconcat("/program/run/", name, NULL);

    g_test_add(path, Bench, NULL, prepare, test, tear_down);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add("1000-cycles-miss-no-step", set_up, test_1000_cycles);
    add("damaged-frames-miss-no-step", set_up, test_damaged_frames);
    add("once-through-begins-afresh", set_up_four_steps, test_once);
    add("one-step-per-start-wraps-round", set_up_four_steps, test_one_step_per_start);
    add("cycles-take-the-estimated-time", set_up_four_steps, test_estimate);
    add("locks-out-other-motion-in-a-wait", set_up_four_steps, test_axis_is_locked);
    add("last-step-past-a-limit-prevents-the-first", set_up_four_steps, test_limits);
    add("needs-an-enabled-step", set_up, test_nothing_enabled);
    add("other-scaling-must-be-resolved", set_up, test_scaling);
    for (gsize i = 0; i < G_N_ELEMENTS(endings); i++) {
        g_autofree char *path = g_strconcat("/program/ends-until-resumed/", endings[i].name, NULL);
        g_test_add(path, Bench, &endings[i], set_up_four_steps, test_ending, tear_down);
    }
    return g_test_run();
}
