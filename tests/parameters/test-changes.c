/* Checking, ordering and writing changes, and the scaling assistant's arithmetic. */
#include "commissioning/limits.h"
#include "model/rd6.h"
#include "parameters/apply.h"
#include "parameters/scaling.h"
#include "support/rig.h"

#define SCALING RD6_PARAM_DISTANCE_PER_REVOLUTION
#define UP RD6_PARAM_POSITIVE_DELTA
#define DOWN RD6_PARAM_NEGATIVE_DELTA
#define TO_500 "distance-per-revolution=500 positive-delta=30000 negative-delta=1000"

static Rd6ParamChange change_of(const char *assignments)
{
    g_auto(GStrv) words = g_strsplit(assignments, " ", -1);
    Rd6ParamChange change = rd6_change_new(&rd6_model_rd6);

    for (char **word = words; *word != NULL; word++)
        ASSERT_OK(rd6_change_parse(&change, *word, &error));
    return change;
}

static Rd6Params unit_with(const char *assignments)
{
    Rd6ParamChange change = change_of(assignments);
    Rd6Params factory = rd6_params_factory(&rd6_model_rd6);

    return rd6_change_merge(&change, &factory);
}

static gboolean check(const char *held, const char *assignments, GError **error)
{
    Rd6Params unit = unit_with(held);
    Rd6ParamChange change = change_of(assignments);

    return rd6_change_check(&change, &unit, NULL, error);
}

static void assert_order(const char *held, const char *assignments, const char *expected)
{
    Rd6Params unit = unit_with(held);
    Rd6ParamChange change = change_of(assignments);
    g_autoptr(GString) keys = g_string_new(NULL);
    Rd6ParamId order[RD6_MAX_PARAMS];
    guint count = rd6_change_order(&change, &unit, order);

    for (guint i = 0; i < count; i++)
        g_string_append_printf(keys, "%s%s", i > 0 ? " " : "",
                               rd6_param(&rd6_model_rd6, order[i])->key);
    g_assert_cmpstr(keys->str, ==, expected);
}

static gboolean apply(Rig *rig, const char *assignments, Rd6Applied *applied, GError **error)
{
    Rd6ParamChange change = change_of(assignments);

    return rd6_change_apply(rig->unit, &change, 0, applied, error);
}

static void test_assignments_that_are_refused(void)
{
    Rd6ParamChange change = change_of("kp=1");

    ASSERT_FAILS(rd6_change_parse(&change, "KP=2", &error), RD6_ERROR_INVALID, "twice");
    ASSERT_FAILS(rd6_change_parse(&change, "ki", &error), RD6_ERROR_INVALID, "KEY=VALUE");
    ASSERT_FAILS(rd6_change_parse(&change, "ki=1.5", &error), RD6_ERROR_INVALID, "0 to 1000");
    ASSERT_FAILS(rd6_change_parse(&change, "preset=0", &error), RD6_ERROR_INVALID, "rd6ctl preset");
    ASSERT_FAILS(rd6_change_parse(&change, "offset=0", &error), RD6_ERROR_INVALID, "rd6ctl preset");
}

/* Guide 8.12.1. */
static void test_delta_maximum_follows_the_scaling(void)
{
    const char *held = "positive-delta=0 negative-delta=0";

    ASSERT_OK(check(held, "distance-per-revolution=1024 positive-delta=33553407", &error));
    ASSERT_FAILS(check(held, "distance-per-revolution=1024 positive-delta=33553408", &error),
                 RD6_ERROR_INVALID, "0 to 33553407");
    ASSERT_OK(check(held, "negative-delta=8388351 distance-per-revolution=256", &error));
    ASSERT_FAILS(check(held, "negative-delta=8388352 distance-per-revolution=256", &error),
                 RD6_ERROR_INVALID, "0 to 8388351");
}

static void test_lower_scaling_alone_names_the_way_out(void)
{
    ASSERT_FAILS(check("", "distance-per-revolution=100", &error), RD6_ERROR_INVALID,
                 "0 to 3276699");
    ASSERT_FAILS(check("negative-delta=8192", "distance-per-revolution=100", &error),
                 RD6_ERROR_INVALID, "positive-delta=3276699 negative-delta=200");
    ASSERT_OK(
        check("positive-delta=8192 negative-delta=8192", "distance-per-revolution=100", &error));
}

static void test_order_in_both_directions(void)
{
    assert_order("", TO_500 " kp=80", "positive-delta negative-delta distance-per-revolution");
    assert_order(TO_500, "positive-delta=134213631 distance-per-revolution=4096",
                 "distance-per-revolution positive-delta");
    /* Either order would be valid; this one never widens the travel. */
    assert_order(TO_500, "positive-delta=60000 distance-per-revolution=1000",
                 "distance-per-revolution positive-delta");
}

static void test_order_from_wrong_values(void)
{
    assert_order("distance-per-revolution=100", TO_500,
                 "positive-delta negative-delta distance-per-revolution");
    assert_order("distance-per-revolution=100",
                 "distance-per-revolution=4096 positive-delta=100000000",
                 "distance-per-revolution positive-delta");
    assert_order("distance-per-revolution=5000", TO_500,
                 "positive-delta negative-delta distance-per-revolution");
    assert_order("work-speed=9000", "kp=1 work-speed=100", "work-speed kp");
    ASSERT_OK(check("distance-per-revolution=100", "kp=1", &error));
}

static gint64 random_delta(GRand *random)
{
    return g_rand_int_range(random, 0, 1 << g_rand_int_range(random, 14, 29));
}

/* The oracle is the guide's formula, not our table. */
static guint wrong_of(const Rd6Params *params)
{
    gint64 scaling = params->value[SCALING];
    gint64 max = CLAMP(scaling, 1, 4096) * 32768 - 1 - CLAMP(scaling, 1, 4096);

    return (guint)(scaling < 1 || scaling > 4096) | (guint)(params->value[UP] > max) << 1 |
           (guint)(params->value[DOWN] > max) << 2;
}

static void test_no_write_makes_a_value_wrong(void)
{
    static const gint64 scalings[] = {0, 1, 100, 500, 1024, 4096, 5000};
    static const Rd6ParamId ids[] = {SCALING, UP, DOWN};
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    guint accepted = 0;

    for (int round = 0; round < 20000; round++) {
        Rd6Params unit = rd6_params_factory(&rd6_model_rd6);
        Rd6ParamChange change = rd6_change_new(&rd6_model_rd6);
        Rd6ParamId order[RD6_MAX_PARAMS];

        for (gsize i = 0; i < G_N_ELEMENTS(ids); i++) {
            unit.value[ids[i]] = i ? random_delta(random) : scalings[g_rand_int(random) % 7];
            if (g_rand_int(random) % 4 != 0)
                rd6_change_set(&change, ids[i],
                               i ? random_delta(random) : scalings[g_rand_int(random) % 7]);
        }
        if (!rd6_change_check(&change, &unit, NULL, NULL))
            continue;
        accepted++;
        guint count = rd6_change_order(&change, &unit, order);
        for (guint i = 0; i < count; i++) {
            guint before = wrong_of(&unit);
            unit.value[order[i]] = change.to.value[order[i]];
            g_assert_cmpuint(wrong_of(&unit) & ~before, ==, 0);
            g_assert_cmpuint(wrong_of(&unit) & 1U << (order[i] == UP     ? 1
                                                      : order[i] == DOWN ? 2
                                                                         : 0),
                             ==, 0);
        }
        g_assert_cmpuint(rd6_change_differences(&change, &unit), ==, 0);
    }
    g_assert_cmpuint(accepted, >, 5000);
}

static void test_write_and_undo_keep_the_unit_valid(void)
{
    g_autoptr(Rig) rig = rig_new_ready();
    Rd6Applied applied;

    ASSERT_OK(apply(rig, TO_500, &applied, &error));
    g_assert_cmpint(rig_truth(rig).params.value[SCALING], ==, 500);
    g_assert_cmpint(rig_truth(rig).flash.value[SCALING], ==, 4096);
    g_assert_true(rd6_applied_needs_preset(&applied));
    g_assert_false(applied.saved);

    Rd6ParamChange undo = rd6_applied_undo(&applied);
    ASSERT_OK(rd6_change_apply(rig->unit, &undo, 0, &applied, &error));
    g_assert_cmpint(rig_truth(rig).params.value[UP], ==, 134213631);
    g_assert_cmpuint(rig_truth(rig).invalid_writes, ==, 0);
    g_assert_cmpuint(rig->now->unsaved, ==, 0);
}

static void test_one_bad_value_writes_nothing(void)
{
    g_autoptr(Rig) rig = rig_new_ready();
    guint64 writes = rig_truth(rig).writes;
    Rd6Applied applied;

    ASSERT_FAILS(apply(rig, "kp=90 work-speed=3001", &applied, &error), RD6_ERROR_INVALID,
                 "1 to 3000");
    g_assert_cmpuint(rig_truth(rig).writes, ==, writes);
}

static void test_moving_axis_refuses_the_whole_rescaling(void)
{
    g_autoptr(Rig) rig = rig_new_ready();
    Rd6Applied applied;

    ASSERT_OK(rd6_unit_move(rig->unit, 4000000, &error));
    ASSERT_FAILS(apply(rig, TO_500, &applied, &error), RD6_ERROR_REFUSED, "moving");
    g_assert_cmpint(rig_truth(rig).params.value[UP], ==, 134213631);
}

static void pull_cable_at_ki(Rig *rig, const Rd6Frame *frame)
{
    if (rig_truth(rig).params.value[RD6_PARAM_KI] == 12)
        rig_sim(rig, "cable out");
}

static void test_failure_half_way_gives_an_account(void)
{
    g_autoptr(Rig) rig = rig_new_ready();
    g_autoptr(GError) error = NULL;
    Rd6Applied applied;

    rig->on_frame = pull_cable_at_ki;
    g_assert_false(apply(rig, "kp=90 ki=12 work-speed=100 jog-speed=2000", &applied, &error));
    g_assert_error(error, RD6_ERROR, RD6_ERROR_NO_ANSWER);
    ASSERT_HOLDS(error->message, "\nWritten, not saved: kp=90\n");
    ASSERT_HOLDS(error->message, "the new value): ki=12\n");
    g_assert_true(g_str_has_suffix(error->message, "\nNot written: work-speed=100"));
    g_assert_cmpint(rig_truth(rig).params.value[RD6_PARAM_KP], ==, 90);
    g_assert_cmpint(rig_truth(rig).params.value[RD6_PARAM_WORK_SPEED], ==, 2000);
}

static void test_false_acknowledgement_is_not_written(void)
{
    g_autoptr(Rig) rig = rig_new_ready();
    Rd6Applied applied;

    rig_sim(rig, "fault false-ack always");
    ASSERT_FAILS(apply(rig, "kp=90", &applied, &error), RD6_ERROR_REFUSED, "Not written: kp=90");
    g_assert_cmpuint(applied.written | applied.in_doubt, ==, 0);
    rig_sim(rig, "clear");
}

/* The guide's frame for Save (8.14.3) also sets bit 11. */
static void test_save_never_moves_the_zero(void)
{
    g_autoptr(Rig) rig = rig_new_ready();
    Rd6ParamChange change = change_of("work-speed=1200");
    Rd6Applied applied;

    ASSERT_OK(rd6_unit_set_preset(rig->unit, -500, &error));
    rig_sim(rig, "position 12272");
    Rd6SimTruth before = rig_truth(rig);
    ASSERT_OK(rd6_change_apply(rig->unit, &change, RD6_APPLY_SAVE, &applied, &error));
    g_assert_true(applied.saved);
    rig_sim(rig, "power-cycle");

    Rd6SimTruth after = rig_truth(rig);
    g_assert_cmpint(after.position, ==, 12272);
    g_assert_cmpint(after.params.value[RD6_PARAM_OFFSET], ==,
                    before.params.value[RD6_PARAM_OFFSET]);
    g_assert_cmpuint(after.edges[11], ==, before.edges[11]);
    g_assert_cmpint(after.params.value[RD6_PARAM_WORK_SPEED], ==, 1200);
}

static Rd6Proposal propose(Rd6LengthUnit length_unit, double travel_per_turn, double resolution)
{
    Rd6Params unit = rd6_params_factory(&rd6_model_rd6);
    Rd6Proposal proposal;

    ASSERT_OK(rd6_scaling_propose((Rd6Length){length_unit, travel_per_turn}, resolution, &unit,
                                  &proposal, &error));
    ASSERT_OK(rd6_change_check(&proposal.change, &unit, NULL, &error));
    return proposal;
}

/* The unit's limits once the proposal, the preset and `wanted` are written. */
static gboolean find_limits(Rd6Proposal proposal, gint64 preset, Rd6Limits wanted,
                            Rd6Limits *limits, GError **error)
{
    Rd6Snapshot unit = {
        .model = &rd6_model_rd6, .has_params = TRUE, .params = rd6_params_factory(&rd6_model_rd6)};

    unit.params = rd6_change_merge(&proposal.change, &unit.params);
    unit.axis.label.travel_per_turn = (Rd6Length){
        proposal.scale.unit, proposal.scale.per_pulse * (double)unit.params.value[SCALING]};
    rd6_change_set(&proposal.change, RD6_PARAM_PRESET, preset);
    if (!rd6_change_set_limits(&proposal.change, &unit, wanted, error))
        return FALSE;
    unit.params = rd6_change_merge(&proposal.change, &unit.params);
    *limits = rd6_params_limits(&unit.params);
    return TRUE;
}

static void test_guide_6_3_example_1(void)
{
    Rd6Proposal proposal = propose(RD6_LENGTH_DEGREE, 360, 360.0 / 4096);
    Rd6Limits limits;

    ASSERT_OK(find_limits(proposal, 0, RD6_NO_LIMITS, &limits, &error));
    g_assert_cmpint(proposal.change.to.value[SCALING], ==, 4096);
    g_assert_cmpint(limits.positive, ==, 134213631);
    g_assert_cmpint(limits.negative, ==, -134213631);
    g_assert_true(proposal.exact && proposal.power_of_two);
}

static void test_guide_6_3_example_2(void)
{
    Rd6Proposal proposal = propose(RD6_LENGTH_MM, 1, 0.01);
    Rd6Limits limits;
    gint64 preset = 0;

    ASSERT_OK(rd6_scale_parse(proposal.scale, "-5", &preset, &error));
    ASSERT_OK(find_limits(proposal, preset, RD6_NO_LIMITS, &limits, &error));
    g_assert_cmpint(proposal.change.to.value[SCALING], ==, 100);
    g_assert_cmpint(preset, ==, -500);
    g_assert_cmpint(proposal.change.to.value[UP], ==, 3276699);
    g_assert_cmpint(limits.positive, ==, 3276199);
    g_assert_cmpint(limits.negative, ==, -3277199);
    g_assert_false(rd6_params_has(proposal.change.keys, RD6_PARAM_PRESET));
}

static void test_guide_8_12_1_screw(void)
{
    Rd6Proposal proposal = propose(RD6_LENGTH_MM, 5, 0.01);
    g_autofree char *text = rd6_proposal_explain(&proposal);
    Rd6Limits limits;

    ASSERT_OK(find_limits(proposal, 2000, (Rd6Limits){-1000, 30030}, &limits, &error));
    g_assert_cmpint(proposal.change.to.value[SCALING], ==, 500);
    g_assert_cmpint(limits.negative, ==, -1000);
    g_assert_cmpint(limits.positive, ==, 30030);
    /* 50000 and 1000 of 4096 pulses a turn; a window of 1 does not become 0. */
    g_assert_cmpint(proposal.change.to.value[RD6_PARAM_MAX_FOLLOWING_ERROR], ==, 6103);
    g_assert_cmpint(proposal.change.to.value[RD6_PARAM_JOG_STEP_LENGTH], ==, 122);
    g_assert_cmpint(proposal.change.to.value[RD6_PARAM_POSITION_WINDOW], ==, 1);
    ASSERT_HOLDS(text, "exactly 0.01 mm");
    ASSERT_HOLDS(text, "not a power of two");
}

/* 5/3 mm a turn in 167 pulses: 10000 of them are 99.8004 mm. */
static void test_inexact_ratio_shows_its_error(void)
{
    Rd6Proposal proposal = propose(RD6_LENGTH_MM, 5.0 / 3, 0.01);
    g_autofree char *text = rd6_proposal_explain(&proposal);

    g_assert_cmpint(proposal.change.to.value[SCALING], ==, 167);
    ASSERT_HOLDS(text, "error of -0.1996 mm in 100 mm");

    proposal = propose(RD6_LENGTH_MM, 10, 0.001);
    g_assert_cmpint(proposal.change.to.value[SCALING], ==, 4096);
    g_assert_true(proposal.out_of_reach);
}

static void test_impossible_mechanics_are_refused(void)
{
    Rd6Proposal proposal;
    Rd6Params unit = rd6_params_factory(&rd6_model_rd6);
    Rd6Limits limits;
    double ratio = 0;

    ASSERT_FAILS(rd6_scaling_propose((Rd6Length){RD6_LENGTH_MM, 5}, 0, &unit, &proposal, &error),
                 RD6_ERROR_INVALID, "resolution");
    ASSERT_FAILS(
        find_limits(propose(RD6_LENGTH_MM, 1, 0.01), 0, (Rd6Limits){0, 3276700}, &limits, &error),
        RD6_ERROR_INVALID, "32766.99 mm");
    ASSERT_FAILS(rd6_gear_ratio_parse("5:0", &ratio, &error), RD6_ERROR_INVALID, "50:3");
    ASSERT_FAILS(rd6_gear_ratio_parse("", &ratio, &error), RD6_ERROR_INVALID, "50:3");
    ASSERT_OK(rd6_gear_ratio_parse("7,5 : 3", &ratio, &error));
    g_assert_cmpfloat(ratio, ==, 2.5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/changes/assignments-that-are-refused", test_assignments_that_are_refused);
    g_test_add_func("/changes/delta-maximum-follows-the-scaling",
                    test_delta_maximum_follows_the_scaling);
    g_test_add_func("/changes/lower-scaling-alone-names-the-way-out",
                    test_lower_scaling_alone_names_the_way_out);
    g_test_add_func("/changes/order-in-both-directions", test_order_in_both_directions);
    g_test_add_func("/changes/order-from-wrong-values", test_order_from_wrong_values);
    g_test_add_func("/changes/no-write-makes-a-value-wrong", test_no_write_makes_a_value_wrong);
    g_test_add_func("/changes/write-and-undo-keep-the-unit-valid",
                    test_write_and_undo_keep_the_unit_valid);
    g_test_add_func("/changes/one-bad-value-writes-nothing", test_one_bad_value_writes_nothing);
    g_test_add_func("/changes/moving-axis-refuses-the-whole-rescaling",
                    test_moving_axis_refuses_the_whole_rescaling);
    g_test_add_func("/changes/failure-half-way-gives-an-account",
                    test_failure_half_way_gives_an_account);
    g_test_add_func("/changes/false-acknowledgement-is-not-written",
                    test_false_acknowledgement_is_not_written);
    g_test_add_func("/changes/save-never-moves-the-zero", test_save_never_moves_the_zero);
    g_test_add_func("/scaling/guide-6-3-example-1", test_guide_6_3_example_1);
    g_test_add_func("/scaling/guide-6-3-example-2", test_guide_6_3_example_2);
    g_test_add_func("/scaling/guide-8-12-1-screw", test_guide_8_12_1_screw);
    g_test_add_func("/scaling/inexact-ratio-shows-its-error", test_inexact_ratio_shows_its_error);
    g_test_add_func("/scaling/impossible-mechanics-are-refused",
                    test_impossible_mechanics_are_refused);
    return g_test_run();
}
