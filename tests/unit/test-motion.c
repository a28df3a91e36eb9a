/* When a move has arrived, and when it has not. */
#include "support/rig.h"

#include "model/rd6.h"

static void set(Rig *rig, Rd6ParamId id, gint64 value)
{
    ASSERT_OK(rd6_unit_write_param(rig->unit, id, value, NULL, &error));
}

static void test_arrival(void)
{
    const gint64 targets[] = {40960, 40960, 40963, 40900, -1, 65535, 65536, 0};
    g_autoptr(Rig) rig = rig_new_ready();

    set(rig, RD6_PARAM_POSITION_WINDOW, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(targets); i++) {
        ASSERT_OK(rig_move(rig, targets[i], &error));
        g_assert_cmpint(rig_truth(rig).position, ==, targets[i]);
        g_assert_false(rig_truth(rig).moving);
    }
}

static void test_window_time(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    set(rig, RD6_PARAM_POSITION_WINDOW_TIME, 10000);
    gint64 start_us = rig_now_us(rig);
    ASSERT_OK(rig_move(rig, 40960, &error));
    g_assert_cmpint(rig_now_us(rig) - start_us, >, RD6_MS(12000));
    g_assert_cmpint(rig_now_us(rig) - start_us, <, RD6_MS(12600));
}

static void test_slowest_move(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    ASSERT_OK(rd6_unit_move(rig->unit, 12288, &error));
    set(rig, RD6_PARAM_WORK_SPEED, 1);
    ASSERT_OK(rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, &error));
    ASSERT_OK(rig_move(rig, 4096, &error));
}

static void test_jam(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    rig_sim(rig, "jam on");
    ASSERT_FAILS(rig_move(rig, 1000, &error), RD6_ERROR_REFUSED, "did not arrive");
    rig_sim(rig, "jam off");
    g_assert_cmphex(rig_truth(rig).control_word, ==, 0x0180);

    rig_poll_for(rig, 1000);
    rig_ask(rig);
    rig_sim(rig, "jam on");
    ASSERT_FAILS(rig_move(rig, 400000, &error), RD6_ERROR_ALARM, "Following error");
}

static void test_retarget(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    ASSERT_FAILS(rd6_unit_retarget(rig->unit, 5, &error), RD6_ERROR_REFUSED, "ended");
    ASSERT_OK(rd6_unit_move(rig->unit, 4000000, &error));
    rig_poll_for(rig, 4000);
    ASSERT_FAILS(rd6_unit_move(rig->unit, 5, &error), RD6_ERROR_REFUSED, "moving");
    g_assert_cmpint(rig_truth(rig).target, ==, 4000000);

    gint32 here = rig->now->reading.position;
    ASSERT_OK(rd6_unit_retarget(rig->unit, here, &error));
    ASSERT_OK(rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, &error));
    g_assert_cmpint(ABS(rig_truth(rig).position - here), <=, 1);
    g_assert_cmpuint(rig_truth(rig).edges[6], ==, 1);
}

static void test_step_at_limit(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    set(rig, RD6_PARAM_NEGATIVE_DELTA, 1500);
    ASSERT_OK(rd6_unit_step(rig->unit, RD6_NEGATIVE, &error));
    ASSERT_FAILS(rd6_unit_step(rig->unit, RD6_NEGATIVE, &error), RD6_ERROR_REFUSED, "moving");
    ASSERT_OK(rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, &error));
    ASSERT_FAILS(rd6_unit_step(rig->unit, RD6_NEGATIVE, &error), RD6_ERROR_INVALID, "-1500");
    g_assert_cmpuint(rig_truth(rig).edges[1], ==, 1);
}

static void test_sequence(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    ASSERT_OK(rd6_unit_begin_sequence(rig->unit, &error));
    rd6_unit_lease_jog(rig->unit, RD6_POSITIVE);
    ASSERT_FAILS(rd6_unit_jog(rig->unit, &error), RD6_ERROR_REFUSED, "program");
    ASSERT_FAILS(rd6_unit_move(rig->unit, 5, &error), RD6_ERROR_REFUSED, "program");
    ASSERT_FAILS(rd6_unit_set_preset(rig->unit, 5, &error), RD6_ERROR_REFUSED, "program");
    ASSERT_OK(rd6_unit_sequence_move(rig->unit, 5000, &error));
    ASSERT_FAILS(rd6_unit_retarget(rig->unit, 5, &error), RD6_ERROR_REFUSED, "program");
    ASSERT_OK(rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, &error));
    rd6_unit_end_sequence(rig->unit);
    ASSERT_OK(rig_move(rig, 5, &error));
}

static void test_alarm_refuses_ready(void)
{
    g_autoptr(Rig) rig = rig_new();

    rig_sim(rig, "alarm undervoltage on");
    rig_connect(rig);
    ASSERT_FAILS(rd6_unit_make_ready(rig->unit, &error), RD6_ERROR_ALARM, "24 V supply");
    g_assert_cmpuint(rig_truth(rig).writes, ==, 0);

    ASSERT_OK(rd6_unit_take_control(rig->unit, &error));
    ASSERT_OK(rd6_unit_release_emergency(rig->unit, &error));
    ASSERT_FAILS(rd6_unit_reset_alarms(rig->unit, &error), RD6_ERROR_ALARM, "Undervoltage");
    rig_sim(rig, "alarm undervoltage off");
    ASSERT_OK(rd6_unit_reset_alarms(rig->unit, &error));
    g_assert_cmpuint(rig_count_events(rig, RD6_EVENT_ALARM_CLEARED), ==, 2);
}

static void test_torque(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    ASSERT_OK(rd6_unit_set_torque_released(rig->unit, TRUE, &error));
    ASSERT_OK(rig_move(rig, 1000, &error));
    g_assert_cmphex(rig_truth(rig).control_word, ==, 0x1184);
    g_assert_true(rig->now->torque_released);
}

static void test_late_retarget(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    set(rig, RD6_PARAM_POSITION_WINDOW_TIME, 5000);
    ASSERT_OK(rd6_unit_move(rig->unit, 1000, &error));
    rig_poll_for(rig, 2000);
    ASSERT_FAILS(rd6_unit_retarget(rig->unit, 9000, &error) &&
                     rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, &error),
                 RD6_ERROR_REFUSED, "already ended");
}

static Rig *rig_new_lagging(void)
{
    Rig *rig = rig_new_ready();

    rig_sim(rig, "status-lag 250");
    set(rig, RD6_PARAM_DECELERATION, 1);
    return rig;
}

static void tap_jog(Rig *rig, Rd6Direction direction)
{
    rd6_unit_lease_jog(rig->unit, direction);
    ASSERT_OK(rd6_unit_jog(rig->unit, &error));
    rd6_unit_end_jog(rig->unit);
}

static void test_lag_and_hand_back(void)
{
    g_autoptr(Rig) rig = rig_new_lagging();

    tap_jog(rig, RD6_POSITIVE);
    ASSERT_OK(rd6_unit_release_control(rig->unit, &error));
    g_assert_false(rig_truth(rig).moving);
}

static void test_lag_and_preset(void)
{
    g_autoptr(Rig) rig = rig_new_lagging();

    tap_jog(rig, RD6_POSITIVE);
    rd6_unit_request_stop(rig->unit);
    ASSERT_FAILS(rd6_unit_set_preset(rig->unit, 0, &error), RD6_ERROR_REFUSED, "moving");
}

static void test_lag_and_jog(void)
{
    g_autoptr(Rig) rig = rig_new_lagging();

    tap_jog(rig, RD6_POSITIVE);
    ASSERT_OK(rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, &error));
    g_assert_false(rig_truth(rig).moving);
}

static void test_lag_and_step(void)
{
    g_autoptr(Rig) rig = rig_new_lagging();

    set(rig, RD6_PARAM_POSITION_WINDOW, 500);
    ASSERT_OK(rd6_unit_step(rig->unit, RD6_POSITIVE, &error));
    ASSERT_OK(rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, &error));
    g_assert_false(rig_truth(rig).moving);
}

/* Stands about 100 turns short of `target`, which it has not forgotten. */
static Rig *rig_new_interrupted(gint32 target, gboolean reconnect)
{
    Rig *rig = rig_new_ready();

    rig_sim(rig, "quirk resumes");
    rig_sim(rig, "position %d", target - 409600);
    rig_poll_for(rig, 100);
    ASSERT_OK(rd6_unit_move(rig->unit, target, &error));
    rd6_unit_request_stop(rig->unit);
    ASSERT_OK(rd6_unit_wait_for_standstill(rig->unit, &error));
    if (reconnect)
        rig_connect(rig);
    rig_ask(rig);
    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    return rig;
}

static void test_no_resuming(void)
{
    for (int variant = 0; variant < 4; variant++) {
        g_autoptr(Rig) rig = rig_new_interrupted(500000, variant & 1);
        gint32 before = rig_truth(rig).position;

        if (variant & 2)
            tap_jog(rig, RD6_NEGATIVE);
        else
            ASSERT_OK(rd6_unit_step(rig->unit, RD6_NEGATIVE, &error));
        ASSERT_OK(rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, &error));
        g_assert_cmpint(rig_truth(rig).position, <, before);
    }
}

/* A target of 0 that an earlier connection left looks like none at all. */
static void test_runaway_jog(void)
{
    g_autoptr(Rig) rig = rig_new_interrupted(0, TRUE);

    tap_jog(rig, RD6_NEGATIVE);
    rig_poll_for(rig, 2000);
    g_assert_false(rig_truth(rig).moving);
    g_assert_cmpint(rig_truth(rig).position, <, -370000);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/motion/long-short-and-empty-moves-really-arrive", test_arrival);
    g_test_add_func("/motion/arrival-waits-for-the-window-time", test_window_time);
    g_test_add_func("/motion/a-slowed-move-is-not-overdue", test_slowest_move);
    g_test_add_func("/motion/a-jam-ends-the-move", test_jam);
    g_test_add_func("/motion/only-retarget-redirects-a-move", test_retarget);
    g_test_add_func("/motion/steps-neither-queue-nor-pass-a-limit", test_step_at_limit);
    g_test_add_func("/motion/a-program-locks-manual-motion", test_sequence);
    g_test_add_func("/motion/an-alarm-is-never-reset-unasked", test_alarm_refuses_ready);
    g_test_add_func("/motion/torque-stays-released", test_torque);
    g_test_add_func("/motion/a-retarget-that-comes-too-late-is-no-jam", test_late_retarget);
    g_test_add_func("/lagging-status/hand-back-waits-for-standstill", test_lag_and_hand_back);
    g_test_add_func("/lagging-status/the-preset-is-refused", test_lag_and_preset);
    g_test_add_func("/lagging-status/a-short-jog-ends-at-standstill", test_lag_and_jog);
    g_test_add_func("/lagging-status/a-step-in-the-window-ends-at-standstill", test_lag_and_step);
    g_test_add_func("/resuming-unit/a-jog-or-step-does-not-revive-a-move", test_no_resuming);
    g_test_add_func("/resuming-unit/what-outlasts-a-jog-is-stopped", test_runaway_jog);
    return g_test_run();
}
