/* Rule 14: standstill is judged by the position, whatever the status word says. */
#include "support/rig.h"

#define FAR 4000000

static void test_coasting_is_awaited(void)
{
    for (int emergency = 0; emergency < 2; emergency++) {
        g_autoptr(Rig) rig = rig_new_ready_after("quirk coasts");

        rig_start_move(rig, FAR, 4000);
        rig_halt(rig, emergency);
        g_assert_false(rig_truth(rig).moving);
    }
}

static void test_coasting_jog(void)
{
    g_autoptr(Rig) rig = rig_new_ready_after("quirk coasts");

    ASSERT_OK(rig_jog(rig, RD6_POSITIVE, 2000, &error));
    g_assert_false(rig_truth(rig).moving);
}

static void test_coasting_refuses(void)
{
    g_autoptr(Rig) rig = rig_new_ready_after("quirk coasts; parameter deceleration 2");

    rig_start_move(rig, FAR, 4000);
    rd6_unit_request_stop(rig->unit);
    rig_poll_for(rig, 600);
    rig_ask(rig);

    guint64 writes = rig_truth(rig).writes;
    ASSERT_FAILS(rd6_unit_set_preset(rig->unit, 0, &error), RD6_ERROR_REFUSED, "moving");
    ASSERT_FAILS(rd6_unit_load_defaults(rig->unit, &error), RD6_ERROR_REFUSED, "moving");
    ASSERT_FAILS(rd6_unit_save_params(rig->unit, &error), RD6_ERROR_REFUSED, "moving");
    ASSERT_FAILS(rd6_unit_move(rig->unit, 0, &error), RD6_ERROR_REFUSED, "moving");
    g_assert_true(rig->now->moving);
    g_assert_cmpuint(rig_truth(rig).writes, ==, writes);
}

static void test_coasting_hand_back(void)
{
    g_autoptr(Rig) rig = rig_new_ready_after("quirk coasts");

    rig_start_move(rig, FAR, 4000);
    ASSERT_OK(rd6_unit_release_control(rig->unit, &error));
    g_assert_false(rig_truth(rig).moving);
}

static void test_hunting(void)
{
    g_autoptr(Rig) rig = rig_new_ready_after("quirk hunts");

    ASSERT_OK(rig_move(rig, 5000, &error));
    ASSERT_OK(rig_step(rig, RD6_POSITIVE, &error));
    ASSERT_OK(rig_jog(rig, RD6_NEGATIVE, 300, &error));
    ASSERT_OK(rd6_unit_set_preset(rig->unit, 100, &error));
    ASSERT_OK(rd6_unit_save_params(rig->unit, &error));
    rig_poll_for(rig, 1000);
    g_assert_false(rig->now->moving);
    ASSERT_OK(rd6_unit_release_control(rig->unit, &error));
    g_assert_cmphex(rig_truth(rig).alarms | rig_truth(rig).extra_commands, ==, 0);
}

/* One revolution a minute at a scaling of 100 is less than two pulses a second. */
static void test_creeping(void)
{
    g_autoptr(Rig) rig =
        rig_new_after(RD6_INTERFACE_PROFIBUS,
                      "parameter positive-delta 9000; parameter negative-delta 9000;"
                      "parameter distance-per-revolution 100; parameter work-speed 1; plc 8000");

    rig_poll_for(rig, 2000);
    g_assert_true(rig_truth(rig).moving);
    ASSERT_FAILS(rd6_unit_check_standstill(rig->unit, &error), RD6_ERROR_REFUSED, "moving");
}

static void test_plc_moves(gconstpointer commands)
{
    g_autoptr(Rig) rig = rig_new_after(RD6_INTERFACE_PROFIBUS, commands);

    rig_poll_for(rig, 300);
    ASSERT_OK(rd6_unit_check_standstill(rig->unit, &error));
    rig_sim(rig, "plc %d", FAR);
    rig_poll_for(rig, 100);
    ASSERT_FAILS(rd6_unit_check_standstill(rig->unit, &error), RD6_ERROR_REFUSED, "moving");
    g_assert_cmpuint(rig_truth(rig).writes, ==, 0);
    g_assert_true(rig_truth(rig).moving);
}

static void test_stall(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    rig_start_move(rig, 20000, 500);
    rig_sim(rig, "jam on");
    g_assert_false(rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, NULL));
    rig_poll_for(rig, 5000);
    g_assert_cmphex(rig_truth(rig).alarms, ==, 0);
    g_assert_cmpuint(rig_count_events(rig, RD6_EVENT_STALL), ==, 1);
    g_assert_true(rig->now->stalled);

    rig_sim(rig, "jam off");
    rig_assert_stays(rig);
    rig_ask(rig);
    ASSERT_OK(rig_move(rig, 20000, &error));
    g_assert_false(rig->now->stalled);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rule-14/a-halt-waits-for-a-coasting-load", test_coasting_is_awaited);
    g_test_add_func("/rule-14/a-jog-ends-when-the-load-has-stopped", test_coasting_jog);
    g_test_add_func("/rule-14/a-coasting-load-is-not-zeroed", test_coasting_refuses);
    g_test_add_func("/rule-14/a-coasting-load-is-not-handed-back", test_coasting_hand_back);
    g_test_add_func("/rule-14/an-axis-that-hunts-by-a-pulse-is-stopped", test_hunting);
    g_test_add_func("/rule-14/an-axis-that-creeps-is-moving", test_creeping);
    g_test_add_data_func("/rule-14/a-move-of-the-plc-is-seen-without-writing", "", test_plc_moves);
    g_test_add_data_func("/rule-14/a-move-of-the-plc-is-seen-before-its-status", "status-lag 400",
                         test_plc_moves);
    g_test_add_func("/stall/is-an-event-and-stays-in-view", test_stall);
    return g_test_run();
}
