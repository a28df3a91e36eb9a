/* Rule 14: a target that is left in the unit never moves the axis. */
#include "model/rd6.h"
#include "parameters/apply.h"
#include "support/rig.h"

typedef struct {
    Rd6Direction direction;
    gint64 shaft;
} Course;

static void assert_keeps_direction(Rig *rig, const Rd6Frame *frame)
{
    Course *course = rig->data;
    gint64 shaft = rig_truth(rig).shaft;

    g_assert_cmpint((shaft - course->shaft) * course->direction, >=, -2);
    course->shaft = shaft;
}

static void test_target_of_zero(void)
{
    for (int variant = 0; variant < 8; variant++) {
        g_autoptr(Rig) rig = rig_new_ready_after("quirk resumes; position 400000");

        rig_start_move(rig, 0, 300);
        rig_halt(rig, variant & 1);
        if (variant & 2)
            rig_connect(rig);
        ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));

        gint64 before = rig_truth(rig).shaft;
        rig->data = &(Course){RD6_POSITIVE, before};
        rig->on_frame = assert_keeps_direction;
        if (variant & 4) {
            ASSERT_OK(rig_step(rig, RD6_POSITIVE, &error));
            g_assert_cmpint(ABS(rig_truth(rig).shaft - before - 1000), <=, 2);
        } else {
            ASSERT_OK(rig_jog(rig, RD6_POSITIVE, 300, &error));
            g_assert_cmpint(rig_truth(rig).shaft - before, >, 1000);
        }
        rig->on_frame = NULL;
    }
}

/* The old target is at the far end of the travel, and the axis 500 pulses past the near end. */
static void test_outside_the_limits(gconstpointer commands)
{
    g_autoptr(Rig) rig = rig_new_ready_after(commands);

    rig_start_move(rig, -300000, 300);
    rig_halt(rig, FALSE);

    gint32 limit = rig_truth(rig).position - 500;
    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_POSITIVE_DELTA, limit, NULL, &error));
    rig_step(rig, RD6_NEGATIVE, NULL);
    rig_poll_for(rig, 3000);
    g_assert_cmpint(rig_truth(rig).position, <=, limit);
    g_assert_cmpint(rig_truth(rig).position, >=, limit - 1000);
    g_assert_cmphex(rig_truth(rig).alarms, ==, 0);
}

static gboolean set_zero(Rig *rig, GError **error)
{
    return rd6_unit_set_preset(rig->unit, -500, error);
}

static gboolean reverse(Rig *rig, GError **error)
{
    return rd6_unit_write_param(rig->unit, RD6_PARAM_CODE_SEQUENCE, 1, NULL, error);
}

static gboolean rescale(Rig *rig, GError **error)
{
    Rd6ParamChange change = rd6_change_new(&rd6_model_rd6);
    Rd6Applied applied;

    rd6_change_set(&change, RD6_PARAM_DISTANCE_PER_REVOLUTION, 1024);
    rd6_change_fit_deltas(&change, &rig->now->params);
    return rd6_change_apply(rig->unit, &change, 0, &applied, error);
}

static gboolean load_defaults(Rig *rig, GError **error)
{
    return rd6_unit_load_defaults(rig->unit, error);
}

typedef struct {
    const char *name;
    gboolean (*run)(Rig *rig, GError **error);
} Change;

static void assert_shaft_stays(Rig *rig, const Rd6Frame *frame)
{
    g_assert_cmpint(ABS(rig_truth(rig).shaft - *(gint64 *)rig->data), <=, 1);
}

static void test_new_coordinates(gconstpointer data)
{
    for (int on_write = 0; on_write < 2; on_write++) {
        g_autoptr(Rig) rig = rig_new_ready_after("quirk follows-target; parameter offset 7000");

        rig_sim(rig, "quirk preset-on-write %s", on_write ? "on" : "off");
        ASSERT_OK(rig_move(rig, 80000, &error));
        rig_poll_for(rig, 500);

        gint64 shaft = rig_truth(rig).shaft;
        rig->data = &shaft;
        rig->on_frame = assert_shaft_stays;
        ASSERT_OK(((const Change *)data)->run(rig, &error));
        g_assert_cmphex(rig_truth(rig).control_word & 0x0004, ==, 0);
        rig_poll_for(rig, 1000);
        rig->on_frame = NULL;

        gint32 before = rig_truth(rig).position;
        ASSERT_OK(rig_step(rig, RD6_POSITIVE, &error));
        g_assert_cmpint(ABS(rig_truth(rig).position - before - 1000), <=, 2);
    }
}

/* The PLC left its target behind when we took the axis from it. */
static void test_target_of_the_plc(void)
{
    g_autoptr(Rig) rig = rig_new_after(RD6_INTERFACE_PROFIBUS, "quirk resumes; position 900000");

    rig_sim(rig, "plc 0");
    rig_poll_for(rig, 500);
    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));

    gint32 before = rig_truth(rig).position;
    ASSERT_OK(rig_step(rig, RD6_POSITIVE, &error));
    g_assert_cmpint(ABS(rig_truth(rig).position - before - 1000), <=, 2);
}

/* Each bit of `variant` turns on one more quirk that concerns the target. */
static Rig *rig_without_negative_targets(guint variant)
{
    static const char *const quirks[] = {"checks-target", "resumes", "follows-target",
                                         "target-starts", "hunts",   "extra-ignored"};
    Rig *rig = rig_new_after(variant >> 5 ? RD6_INTERFACE_MODBUS : RD6_INTERFACE_PROFIBUS,
                             "quirk no-negative-target; position -400000");

    for (gsize i = 0; i < G_N_ELEMENTS(quirks); i++)
        rig_sim(rig, "quirk %s %s", quirks[i], variant >> i & 1 ? "on" : "off");
    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    rig_start_move(rig, 5000, 300);
    rig_halt(rig, FALSE);
    return rig;
}

static void hold_the_jog(Rig *rig, const Rd6Frame *frame)
{
    rd6_unit_renew_jog(rig->unit);
    assert_keeps_direction(rig, frame);
}

static void test_no_negative_targets(void)
{
    for (guint variant = 0; variant < 64; variant++) {
        g_autoptr(Rig) rig = rig_without_negative_targets(variant);
        gint64 shaft = rig_truth(rig).shaft;

        rig->data = &(Course){RD6_NEGATIVE, shaft};
        rig->on_frame = hold_the_jog;
        ASSERT_OK(rig_jog(rig, RD6_NEGATIVE, 300, &error));
        g_assert_cmpint(shaft - rig_truth(rig).shaft, >, 100);
        rig->on_frame = NULL;

        shaft = rig_truth(rig).shaft;
        ASSERT_OK(set_zero(rig, &error));
        ASSERT_OK(rig_step(rig, RD6_NEGATIVE, &error));
        g_assert_cmpint(ABS(shaft - rig_truth(rig).shaft - 1000), <=, 3);

        /* The move fails with the remedy, and the PLC does not inherit its alarm. */
        shaft = rig_truth(rig).shaft;
        ASSERT_FAILS(rig_move(rig, -9000, &error), RD6_ERROR_ALARM, "whole travel is positive");
        ASSERT_OK(rd6_unit_release_control(rig->unit, &error));
        g_assert_cmphex(rig_truth(rig).alarms, ==, 0);
        g_assert_cmpint(ABS(rig_truth(rig).shaft - shaft), <=, 2);
    }
}

int main(int argc, char **argv)
{
    static const Change changes[] = {{"preset", set_zero},
                                     {"code-sequence", reverse},
                                     {"scaling", rescale},
                                     {"defaults", load_defaults}};

    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rule-14/an-interrupted-move-to-zero-does-not-resume", test_target_of_zero);
    g_test_add_func("/rule-14/a-move-of-the-plc-does-not-resume", test_target_of_the_plc);
    g_test_add_func("/rule-14/a-unit-without-negative-targets-can-be-worked-on",
                    test_no_negative_targets);
    g_test_add_data_func("/rule-14/nothing-resumes-outside-the-limits",
                         "quirk resumes; position 100000", test_outside_the_limits);
    g_test_add_data_func("/rule-14/withdrawing-outside-the-limits-raises-no-alarm",
                         "quirk resumes; quirk checks-target; position 100000",
                         test_outside_the_limits);
    for (gsize i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autofree char *path = g_strconcat("/rule-14/shaft-stays-after-", changes[i].name, NULL);
        g_test_add_data_func(path, &changes[i], test_new_coordinates);
    }
    return g_test_run();
}
