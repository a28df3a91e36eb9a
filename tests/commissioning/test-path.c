/* The commissioning of a simulated lead screw, on the simulated clock. The carriage's true place is
 * the judge: the machine's scale begins at the first hard stop. */
#include "commissioning/doubts.h"
#include "commissioning/outcome.h"
#include "commissioning/progress-file.h"
#include "commissioning/speeds.h"
#include "profibus/dp-rig.h"
#include "support/scratch.h"

#include <math.h>

#define LEFT_HAND_SCREW "lead-screw -5 300 120"
#define PULSE_MM 0.011
#define JOG_TO_THE_END_MS 65000

static Rd6Progress progress;

static void observe(Rig *rig, const Rd6Snapshot *snapshot)
{
    rd6_progress_observe(&progress, snapshot);
}

static Rig *fit(Rig *rig, const char *screw)
{
    rig_sim(rig, "%s", screw);
    rig->on_reading = observe;
    progress = (Rd6Progress){0};
    return rig;
}

static gboolean try_action(Rig *rig, Rd6StageAction action, GError **error)
{
    rig_poll_for(rig, 200);
    rig_ask(rig);
    action.epoch = rig->now->axis.epoch;
    return rd6_stage_action_run(&action, &progress, rig->unit, error);
}

#define TRY(rig, ...) try_action(rig, (Rd6StageAction){__VA_ARGS__}, &error)
#define DO(rig, ...) ASSERT_OK(TRY(rig, __VA_ARGS__))
#define ASSERT_NEXT(rig, stage) g_assert_cmpint(rd6_progress_next(&progress, (rig)->now), ==, stage)

static gint64 mm(Rig *rig, double length)
{
    return llround(length / rd6_snapshot_scale(rig->now).per_pulse);
}

static gint64 held(Rig *rig, Rd6ParamRole role)
{
    Rd6SimTruth truth = rig_truth(rig);

    return rd6_params_get(&truth.params, role);
}

static void jog(Rig *rig, Rd6Direction direction, guint span_ms)
{
    rig_ask(rig);
    ASSERT_OK(rig_jog(rig, direction, span_ms, &error));
    rig_poll_for(rig, 500);
}

static void assert_jog_ends_at(Rig *rig, Rd6Direction direction, double carriage_mm)
{
    jog(rig, direction, JOG_TO_THE_END_MS);
    g_assert_cmpfloat_with_epsilon(rig_truth(rig).carriage_mm, carriage_mm, 2 * PULSE_MM);
    g_assert_cmpuint(rig_truth(rig).hard_stop_touches, ==, 0);
}

static void check_direction(Rig *rig)
{
    double before_mm = rig_truth(rig).carriage_mm;

    ASSERT_FAILS(TRY(rig, RD6_ACTION_CONFIRM_DIRECTION), RD6_ERROR_REFUSED, "Jog");
    jog(rig, RD6_POSITIVE, 2500);
    if (rig_truth(rig).carriage_mm < before_mm) {
        DO(rig, RD6_ACTION_REVERSE);
        ASSERT_FAILS(TRY(rig, RD6_ACTION_CONFIRM_DIRECTION), RD6_ERROR_REFUSED, "Jog");
        jog(rig, RD6_POSITIVE, 1000);
    }
    DO(rig, RD6_ACTION_CONFIRM_DIRECTION);
}

static void set_measured_zero(Rig *rig)
{
    DO(rig, RD6_ACTION_SET_ZERO, .position = mm(rig, rig_truth(rig).carriage_mm));
}

static void go_as_far_as_the_zero(Rig *rig)
{
    DO(rig, RD6_ACTION_NAME, .label = {"Infeed", {RD6_LENGTH_MM, 5}});
    DO(rig, RD6_ACTION_SLOW_DOWN);
    check_direction(rig);
    DO(rig, RD6_ACTION_SCALE, .resolution = 0.01);
    ASSERT_NEXT(rig, RD6_STAGE_ZERO);
}

static void set_and_try_limits(Rig *rig)
{
    DO(rig, RD6_ACTION_SET_LIMITS, .limits = {mm(rig, 5), mm(rig, 295)});
    g_assert_true(rd6_progress_has_untried_limits(&progress, rig->now));
    assert_jog_ends_at(rig, RD6_NEGATIVE, 5);
    ASSERT_NEXT(rig, RD6_STAGE_APPROACH);
    assert_jog_ends_at(rig, RD6_POSITIVE, 295);
    g_assert_false(rd6_progress_has_untried_limits(&progress, rig->now));
}

static const char *backup_path(void)
{
    static char path[256];

    g_snprintf(path, sizeof path, "%s/infeed.rd6", scratch_folder());
    return path;
}

static void finish(Rig *rig)
{
    Rd6ParamChange running = {rd6_params_settings(rig->now->model),
                              rd6_progress_suggest_running(&progress, rig->now)};

    ASSERT_NEXT(rig, RD6_STAGE_SPEEDS);
    DO(rig, RD6_ACTION_SET_SPEEDS, .values = running);
    DO(rig, RD6_ACTION_SAVE, .backup_path = backup_path());
    ASSERT_NEXT(rig, RD6_STAGE_REPORT);
    g_assert_cmpuint(rig_truth(rig).invalid_writes, ==, 0);
}

static Rig *commission(Rig *rig)
{
    go_as_far_as_the_zero(fit(rig, LEFT_HAND_SCREW));
    set_measured_zero(rig);
    set_and_try_limits(rig);
    finish(rig);
    return rig;
}

static void power_cycle(Rig *rig)
{
    rig_sim(rig, "power-cycle");
    rig_poll_for(rig, 5000);
}

static void test_a_factory_unit_is_commissioned(void)
{
    g_autoptr(Rig) rig = commission(rig_new_connected());

    power_cycle(rig);
    ASSERT_NEXT(rig, RD6_STAGE_REPORT);
    g_assert_null(rd6_limits_explain_distrust(rig->now));
    g_assert_null(rd6_doubts_explain(rig->now, &rig->now->params));
    g_assert_cmpint(held(rig, RD6_ROLE_WORK_SPEED), ==, 600);
    ASSERT_OK(rig_recover(rig, &error));
    ASSERT_OK(rig_move(rig, 5000, &error));
    g_assert_cmpfloat_with_epsilon(rig_truth(rig).carriage_mm, 50, PULSE_MM);
}

static void test_the_factory_speed_would_crash(void)
{
    g_autoptr(Rig) rig = fit(rig_new_ready(), LEFT_HAND_SCREW);

    ASSERT_HOLDS(rd6_limits_explain_distrust(rig->now), "not set");
    g_assert_false(rig_jog(rig, RD6_POSITIVE, 2500, NULL));
    g_assert_cmpuint(rig_truth(rig).hard_stop_touches, ==, 1);
}

static void test_quirks_lead_to_the_same_limits(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(13);

    for (int round = 0; round < 4; round++) {
        g_autofree char *quirks = rig_random_quirks(rand);

        rig_free(commission(rig_new_after(RD6_INTERFACE_PROFIBUS, quirks)));
    }
}

static void test_profibus_models_take_the_same_path(gconstpointer key)
{
    g_autoptr(Rig) rig = dp_rig_new(key);

    ASSERT_OK(dp_connect(rig, &error));
    dp_assert_well_behaved(commission(rig));
}

static void test_steps_keep_their_order_and_write_nothing_before(void)
{
    g_autoptr(Rig) rig = fit(rig_new_connected(), LEFT_HAND_SCREW);

    ASSERT_FAILS(TRY(rig, RD6_ACTION_SLOW_DOWN), RD6_ERROR_REFUSED, "step 1");
    ASSERT_FAILS(TRY(rig, RD6_ACTION_NAME, .label = {"", {RD6_LENGTH_MM, 5}}), RD6_ERROR_REFUSED,
                 "name");
    DO(rig, RD6_ACTION_NAME, .label = {"Infeed", {RD6_LENGTH_MM, 5}});
    ASSERT_FAILS(TRY(rig, RD6_ACTION_SET_ZERO), RD6_ERROR_REFUSED, "step 2");
    ASSERT_FAILS(
        rd6_stage_action_run(&(Rd6StageAction){RD6_ACTION_SLOW_DOWN, rig->now->axis.epoch + 1},
                             &progress, rig->unit, &error),
        RD6_ERROR_REFUSED, "Another axis");
    g_assert_cmpuint(rig_truth(rig).writes, ==, 0);
}

static void test_nothing_is_written_while_the_plc_moves_the_axis(void)
{
    g_autoptr(Rig) rig = fit(rig_new_connected(), LEFT_HAND_SCREW);

    go_as_far_as_the_zero(rig);
    ASSERT_OK(rd6_unit_release_control(rig->unit, &error));
    rig_sim(rig, "plc 9000");

    guint64 writes = rig_truth(rig).writes;
    ASSERT_FAILS(TRY(rig, RD6_ACTION_SLOW_DOWN), RD6_ERROR_REFUSED, "moving");
    g_assert_false(try_action(rig, (Rd6StageAction){RD6_ACTION_SET_ZERO}, NULL));
    g_assert_cmpuint(rig_truth(rig).writes, ==, writes);
    g_assert_true(rig_truth(rig).moving);
}

static void test_a_power_cycle_takes_the_ticks_back(void)
{
    g_autoptr(Rig) rig = fit(rig_new_connected(), LEFT_HAND_SCREW);

    go_as_far_as_the_zero(rig);
    power_cycle(rig);
    for (Rd6Stage stage = RD6_STAGE_SLOW; stage < RD6_N_STAGES; stage++)
        g_assert_false(rd6_progress_is_done(&progress, rig->now, stage));
    ASSERT_FAILS(TRY(rig, RD6_ACTION_SET_ZERO), RD6_ERROR_REFUSED, "Do step");
}

static void test_a_write_that_is_not_kept_is_not_ticked(void)
{
    g_autoptr(Rig) rig = fit(rig_new_connected(), LEFT_HAND_SCREW);

    go_as_far_as_the_zero(rig);
    set_measured_zero(rig);
    rig_sim(rig, "fault false-ack always");
    ASSERT_FAILS(TRY(rig, RD6_ACTION_SET_LIMITS, .limits = {500, 29500}), RD6_ERROR_REFUSED,
                 "Not written");
    rig_sim(rig, "clear");
    rig_poll_for(rig, 3000);
    ASSERT_NEXT(rig, RD6_STAGE_LIMITS);
}

static void test_a_new_zero_leaves_the_limits_in_their_places(void)
{
    g_autoptr(Rig) rig = commission(rig_new_connected());

    jog(rig, RD6_NEGATIVE, 3000);
    DO(rig, RD6_ACTION_SET_ZERO, .position = -70000);
    g_assert_cmpint(rig_truth(rig).position, ==, -70000);
    assert_jog_ends_at(rig, RD6_NEGATIVE, 5);
    assert_jog_ends_at(rig, RD6_POSITIVE, 295);
    finish(rig);
    g_assert_cmpint(held(rig, RD6_ROLE_WORK_SPEED), ==, 600);
}

static void test_a_new_scaling_and_direction_leave_them_too(void)
{
    g_autoptr(Rig) rig = commission(rig_new_connected());
    Rd6StageAction reverse = {RD6_ACTION_REVERSE, rig->now->axis.epoch};
    Rd6ParamChange change;

    ASSERT_OK(rd6_stage_action_plan(&reverse, &progress, rig->now, &change, &error));
    g_autofree char *warning = rd6_outcome_warn(&reverse, rig->now, &change);
    ASSERT_HOLDS(warning, "no longer be valid");

    DO(rig, RD6_ACTION_REVERSE);
    g_assert_true(rd6_speeds_are_slow(rig->now));
    jog(rig, RD6_POSITIVE, 5000);
    DO(rig, RD6_ACTION_CONFIRM_DIRECTION);
    DO(rig, RD6_ACTION_SCALE, .resolution = 0.005);
    /* Nothing refuses the jog to the reference. */
    g_assert_true(rd6_limits_equal(rd6_limits_of(&rig->now->params), RD6_NO_LIMITS));
    jog(rig, RD6_POSITIVE, 5000);
    DO(rig, RD6_ACTION_SET_ZERO, .position = 1234);
    DO(rig, RD6_ACTION_SET_LIMITS, .limits = rd6_progress_get_limits(&progress, rig->now));
    ASSERT_NEXT(rig, RD6_STAGE_APPROACH);
    assert_jog_ends_at(rig, RD6_POSITIVE, 5);
    assert_jog_ends_at(rig, RD6_NEGATIVE, 295);
}

static void test_the_reference_may_lie_outside_the_limits(void)
{
    g_autoptr(Rig) rig = fit(rig_new_connected(), "lead-screw 5 300 2");

    go_as_far_as_the_zero(rig);
    rig_sim(rig, "position %d",
            rig_truth(rig).position - (int)mm(rig, rig_truth(rig).carriage_mm - 2));
    set_measured_zero(rig);
    ASSERT_FAILS(TRY(rig, RD6_ACTION_SET_LIMITS, .limits = {500, 29500}), RD6_ERROR_REFUSED,
                 "between these limits");
    ASSERT_FAILS(TRY(rig, RD6_ACTION_SET_LIMITS, .limits = {29500, 500}), RD6_ERROR_INVALID,
                 "below");
    ASSERT_FAILS(TRY(rig, RD6_ACTION_SET_LIMITS, .limits = {0, 16383700}), RD6_ERROR_INVALID,
                 "at most 163834.99 mm");
    jog(rig, RD6_POSITIVE, 2000);
    set_and_try_limits(rig);
    g_assert_cmpint(rig_truth(rig).position, ==, 29500);
}

static void test_values_that_make_no_sense_are_questioned(void)
{
    g_autoptr(Rig) rig = fit(rig_new_connected(), LEFT_HAND_SCREW);

    go_as_far_as_the_zero(rig);
    set_measured_zero(rig);
    DO(rig, RD6_ACTION_SET_LIMITS, .limits = {500, 29500});

    Rd6Params fast = rig->now->params;
    rd6_params_set(&fast, RD6_ROLE_WORK_SPEED, 2000);
    g_autofree char *doubts = rd6_doubts_explain(rig->now, &fast);
    ASSERT_HOLDS(doubts, "following error is 61.03 mm");
    /* 33.3 turns a second, braked at 10 rev/s², are 55.6 turns. */
    ASSERT_HOLDS(doubts, "2000 rpm (166.7 mm/s), the axis needs 277.78 mm");
}

static void test_an_actuator_is_replaced(gconstpointer new_unit)
{
    g_autoptr(Rig) old = commission(rig_new_connected());
    g_autoptr(Rd6ParamFile) file = rd6_param_file_load(old->now->model, backup_path(), NULL);
    g_autoptr(Rig) rig =
        fit(rig_new_after(RD6_INTERFACE_PROFIBUS, new_unit), "lead-screw -5 300 33");

    ASSERT_OK(rd6_backup_check_for_replacing(file, rig->now->model, &error));
    DO(rig, RD6_ACTION_NAME, .label = file->axis, .values = file->values);
    DO(rig, RD6_ACTION_SLOW_DOWN);
    g_assert_cmpint(held(rig, RD6_ROLE_DIRECTION), ==, 1);
    check_direction(rig);
    DO(rig, RD6_ACTION_SCALE);
    ASSERT_FAILS(TRY(rig, RD6_ACTION_KEEP_ZERO), RD6_ERROR_REFUSED, "no zero");
    jog(rig, RD6_POSITIVE, 1000);
    /* A mistake in the measurement is corrected without moving the backup's limits. */
    DO(rig, RD6_ACTION_SET_ZERO, .position = 20000);
    set_measured_zero(rig);
    g_assert_true(rd6_limits_equal(rd6_limits_of(&rig->now->params), (Rd6Limits){500, 29500}));
    set_and_try_limits(rig);
    finish(rig);

    Rd6SimTruth was = rig_truth(old), is = rig_truth(rig);
    g_assert_cmphex(rd6_params_differences(&was.flash, &is.flash) &
                        rd6_params_settings(is.flash.model) & ~rd6_params_deltas(is.flash.model),
                    ==, 0);
    file->values.keys &= ~rd6_params_with_role(rig->now->model, RD6_ROLE_PRESET);
    ASSERT_FAILS(rd6_backup_check_for_replacing(file, rig->now->model, &error), RD6_ERROR_INVALID,
                 "preset");
}

static void test_the_progress_is_kept_in_a_file(void)
{
    g_autoptr(Rig) rig = commission(rig_new_connected());
    g_autofree char *path = rd6_progress_path(&rig->now->axis);
    g_autofree char *sample =
        g_test_build_filename(G_TEST_DIST, "commissioning/progress-1.ini", NULL);

    ASSERT_OK(rd6_progress_save(&progress, path, &error));
    ASSERT_OK(rd6_progress_load(&progress, rig->now->model, path, &error));
    ASSERT_NEXT(rig, RD6_STAGE_REPORT);

    ASSERT_OK(rd6_progress_load(&progress, rig->now->model, sample, &error));
    g_assert_true(rd6_limits_equal(progress.limits, (Rd6Limits){G_MININT64, 29500}));
    g_assert_cmpint(rd6_params_get(&progress.backup.to, RD6_ROLE_KP), ==, 120);
    g_assert_true(rd6_progress_is_done(&progress, rig->now, RD6_STAGE_SCALING));

    g_assert_true(g_file_set_contents(path, "[commissioning]\nreported=7\n", -1, NULL));
    ASSERT_FAILS(rd6_progress_load(&progress, rig->now->model, path, &error), RD6_ERROR_FILE,
                 ":2:");
    g_assert_false(rd6_progress_is_done(&progress, rig->now, RD6_STAGE_SCALING));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    scratch_folder();
    g_test_add_func("/path/a-factory-unit-is-commissioned", test_a_factory_unit_is_commissioned);
    g_test_add_func("/path/the-factory-speed-would-crash", test_the_factory_speed_would_crash);
    g_test_add_func("/path/nothing-is-written-while-the-plc-moves-the-axis",
                    test_nothing_is_written_while_the_plc_moves_the_axis);
    g_test_add_func("/path/quirks-lead-to-the-same-limits", test_quirks_lead_to_the_same_limits);
    g_test_add_data_func("/path/rd6-on-profibus", "rd6", test_profibus_models_take_the_same_path);
    g_test_add_data_func("/path/rd5-on-profibus", "rd5", test_profibus_models_take_the_same_path);
    g_test_add_func("/path/steps-keep-their-order-and-write-nothing-before",
                    test_steps_keep_their_order_and_write_nothing_before);
    g_test_add_func("/path/a-power-cycle-takes-the-ticks-back",
                    test_a_power_cycle_takes_the_ticks_back);
    g_test_add_func("/path/a-write-that-is-not-kept-is-not-ticked",
                    test_a_write_that_is_not_kept_is_not_ticked);
    g_test_add_func("/path/a-new-zero-leaves-the-limits-in-their-places",
                    test_a_new_zero_leaves_the_limits_in_their_places);
    g_test_add_func("/path/a-new-scaling-and-direction-leave-them-too",
                    test_a_new_scaling_and_direction_leave_them_too);
    g_test_add_func("/path/the-reference-may-lie-outside-the-limits",
                    test_the_reference_may_lie_outside_the_limits);
    g_test_add_func("/path/values-that-make-no-sense-are-questioned",
                    test_values_that_make_no_sense_are_questioned);
    g_test_add_data_func("/path/a-factory-unit-replaces-an-actuator", "clear",
                         test_an_actuator_is_replaced);
    g_test_add_data_func(
        "/path/a-used-unit-replaces-an-actuator",
        "parameter positive-delta 10; parameter negative-delta 10; parameter offset 777",
        test_an_actuator_is_replaced);
    g_test_add_func("/path/the-progress-is-kept-in-a-file", test_the_progress_is_kept_in_a_file);
    return g_test_run();
}
