/* Rule 13: success means that the effect was read back, and a message promises no more. */
#include "model/rd6.h"
#include "parameters/apply.h"
#include "support/rig.h"

#include <string.h>

#define FAR 4000000

static void test_halt_never_sent(void)
{
    g_autoptr(Rig) rig = rig_new_after(RD6_INTERFACE_PROFIBUS, "plc 4000000");
    g_autoptr(GError) halting = NULL;
    g_autoptr(GError) leaving = NULL;

    rig_sim(rig, "cable out");
    g_assert_false(rd6_unit_halt(rig->unit, TRUE, &halting));
    g_assert_false(rd6_unit_disconnect(rig->unit, &leaving));
    g_assert_true(rig_truth(rig).moving);
    ASSERT_HOLDS(halting->message, "may still be moving");
    g_assert_null(strstr(halting->message, "watchdog"));
    g_assert_null(strstr(leaving->message, "watchdog"));
}

static void test_watchdog_promise(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    rig_start_move(rig, FAR, 500);
    rig_sim(rig, "cable out");
    ASSERT_FAILS(rd6_unit_disconnect(rig->unit, &error), RD6_ERROR_NO_ANSWER, "watchdog");
    g_assert_false(rig_truth(rig).moving);
}

static void test_converted_deltas(void)
{
    g_autoptr(Rig) rig = rig_new_ready_after(
        "quirk converts-deltas; parameter positive-delta 50000; parameter negative-delta 60000;"
        "parameter distance-per-revolution 1024");
    Rd6ParamChange change = {rd6_params_settings(&rd6_model_rd6), rig->now->params};
    Rd6Applied applied;

    rd6_change_set(&change, RD6_PARAM_DISTANCE_PER_REVOLUTION, 4096);
    ASSERT_OK(rd6_change_apply(rig->unit, &change, RD6_APPLY_SAVE, &applied, &error));
    g_assert_cmpint(rig_truth(rig).flash.value[RD6_PARAM_POSITIVE_DELTA], ==, 50000);
    g_assert_cmpint(rig_truth(rig).flash.value[RD6_PARAM_NEGATIVE_DELTA], ==, 60000);
}

static void test_converted_deltas_are_shown(void)
{
    g_autoptr(Rig) rig = rig_new_ready_after(
        "quirk converts-deltas; parameter positive-delta 40000; parameter negative-delta 40000");

    ASSERT_OK(
        rd6_unit_write_param(rig->unit, RD6_PARAM_DISTANCE_PER_REVOLUTION, 1024, NULL, &error));
    g_assert_cmpint(rig->now->params.value[RD6_PARAM_POSITIVE_DELTA], ==, 10000);
}

static void test_ignored_defaults(void)
{
    g_autoptr(Rig) rig = rig_new_ready_after("quirk ignores-defaults; parameter kp 123");

    ASSERT_FAILS(rd6_unit_load_defaults(rig->unit, &error), RD6_ERROR_REFUSED, "default");
    g_assert_cmpuint(rig_count_events(rig, RD6_EVENT_DEFAULTS), ==, 0);
}

static void assert_handed_back_clean(Rig *rig)
{
    ASSERT_OK(rd6_unit_release_control(rig->unit, &error));
    rig_poll_for(rig, 2000);
    g_assert_cmphex(rig_truth(rig).alarms | rig_truth(rig).extra_commands, ==, 0);
}

static void test_deaf_flash(void)
{
    for (guint pause_ms = 700; pause_ms <= 3100; pause_ms += 200) {
        g_autoptr(Rig) rig = rig_new_ready_after("quirk watchdog-in-save; quirk preset-on-write");

        rig_sim(rig, "flash-pause %u", pause_ms);
        ASSERT_OK(rd6_unit_save_params(rig->unit, &error));
        ASSERT_OK(rd6_unit_set_preset(rig->unit, 5, &error));
        ASSERT_OK(rd6_unit_load_defaults(rig->unit, &error));
        g_assert_cmphex(rig_truth(rig).control_word & 0x0100, ==, 0x0100);
        assert_handed_back_clean(rig);
    }
}

static void test_control_raises_emergency(void)
{
    g_autoptr(Rig) rig =
        rig_new_after(RD6_INTERFACE_PROFIBUS, "quirk control-raises-emergency; plc 0");

    rig_poll_for(rig, 1000);
    g_assert_cmphex(rig_truth(rig).alarms, ==, 0);
    ASSERT_OK(rd6_unit_take_control(rig->unit, &error));
    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 90, NULL, &error));
    assert_handed_back_clean(rig);
}

static void test_power_cycle_before_hand_back(void)
{
    g_autoptr(Rig) rig = rig_new_ready_after("quirk watchdog-without-control");

    rig_sim(rig, "power-cycle");
    ASSERT_OK(rd6_unit_disconnect(rig->unit, &error));
    rig_poll_for(rig, 2000);
    g_assert_cmphex(rig_truth(rig).alarms, ==, 0x0040);
}

static void lose_the_last_replies(Rig *rig, const Rd6Frame *frame)
{
    if (frame->kind == RD6_FRAME_REQUEST && frame->bytes[1] == 0x06 && frame->bytes[3] == 0x29) {
        rig_sim(rig, "fault drop-reply 6");
        rig->on_frame = NULL;
    }
}

static void test_unconfirmed_hand_back(void)
{
    g_autoptr(Rig) rig = rig_new_ready_after("quirk watchdog-without-control");

    rig->on_frame = lose_the_last_replies;
    rd6_unit_disconnect(rig->unit, NULL);
    rig_poll_for(rig, 2000);
    g_assert_null(rig->on_frame);
    g_assert_cmphex(rig_truth(rig).alarms | rig_truth(rig).extra_commands, ==, 0);
}

static void test_rejected_value(void)
{
    g_autoptr(Rig) rig = rig_new_ready_after("range work-speed 1 2500");
    Rd6ParamChange change = rd6_change_new(&rd6_model_rd6);
    Rd6Applied applied;
    g_autoptr(GError) refusal = NULL;

    rd6_change_set(&change, RD6_PARAM_WORK_SPEED, 2800);
    g_assert_false(rd6_change_apply(rig->unit, &change, RD6_APPLY_SAVE, &applied, &refusal));
    ASSERT_HOLDS(refusal->message, "work-speed");
    g_assert_cmpint(rig_truth(rig).flash.value[RD6_PARAM_WORK_SPEED], ==, 2000);
    ASSERT_OK(rig_recover(rig, &error));
    ASSERT_OK(rig_move(rig, 500, &error));
}

/* Without its bit in the wrong-parameter list, only the alarm tells. */
static void test_rejected_without_a_bit(void)
{
    g_autoptr(Rig) rig =
        rig_new_ready_after("quirk no-wrong-bit-14; range max-following-error 0 65535");
    Rd6ParamChange change = rd6_change_new(&rd6_model_rd6);
    Rd6Applied applied;

    rd6_change_set(&change, RD6_PARAM_MAX_FOLLOWING_ERROR, 70000);
    g_assert_false(rd6_change_apply(rig->unit, &change, RD6_APPLY_SAVE, &applied, NULL));
    g_assert_cmpint(rig_truth(rig).flash.value[RD6_PARAM_MAX_FOLLOWING_ERROR], ==, 50000);
    ASSERT_OK(rig_recover(rig, &error));
}

static void test_wrong_value_is_not_saved(void)
{
    g_autoptr(Rig) rig = rig_new_after(RD6_INTERFACE_PROFIBUS, "range kp 0 50");

    ASSERT_OK(rd6_unit_take_control(rig->unit, &error));
    g_assert_false(rd6_unit_save_params(rig->unit, NULL));
    g_assert_cmpuint(rig_truth(rig).edges[9], ==, 0);
    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 50, NULL, &error));
    ASSERT_OK(rig_recover(rig, &error));
    ASSERT_OK(rd6_unit_save_params(rig->unit, &error));
}

static void test_lowered_edges(void)
{
    g_autoptr(Rig) rig = rig_new_ready_after("quirk lowers-edges");

    ASSERT_OK(rig_move(rig, 9000, &error));
    ASSERT_OK(rd6_unit_set_preset(rig->unit, 70, &error));
    g_assert_cmpint(ABS(rig_truth(rig).position - 70), <=, 1);
    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 90, NULL, &error));
    ASSERT_OK(rd6_unit_save_params(rig->unit, &error));
    g_assert_cmpint(rig_truth(rig).flash.value[RD6_PARAM_KP], ==, 90);
    ASSERT_OK(rd6_unit_load_defaults(rig->unit, &error));
    g_assert_cmpint(rig_truth(rig).params.value[RD6_PARAM_KP], ==, 80);
    for (int bit = 9; bit <= 11; bit++)
        g_assert_cmpuint(rig_truth(rig).edges[bit], ==, 1);
    g_assert_cmpuint(rig_truth(rig).edges[6], ==, 1);
}

static void lose_the_save(Rig *rig, const Rd6Frame *frame)
{
    if (frame->kind == RD6_FRAME_REQUEST && frame->bytes[1] == 0x06 && frame->bytes[3] == 0x2A &&
        (frame->bytes[4] & 0x02)) {
        rig_sim(rig, "fault %s", (const char *)rig->data);
        rig->on_frame = NULL;
    }
}

static void test_save_that_never_arrived(void)
{
    static const char *const faults[] = {"false-ack", "drop-request"};

    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(Rig) rig = rig_new_ready();

        ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 90, NULL, &error));
        rig->data = (gpointer)faults[i];
        rig->on_frame = lose_the_save;

        gboolean saved = rd6_unit_save_params(rig->unit, NULL);
        g_assert_null(rig->on_frame);
        g_assert_cmpint(rig_truth(rig).flash.value[RD6_PARAM_KP], ==, saved ? 90 : 80);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rule-13/a-watchdog-that-was-never-on-is-not-promised", test_halt_never_sent);
    g_test_add_func("/rule-13/a-watchdog-that-is-on-is-named", test_watchdog_promise);
    g_test_add_func("/rule-13/converted-deltas-are-not-saved", test_converted_deltas);
    g_test_add_func("/rule-13/converted-deltas-are-shown", test_converted_deltas_are_shown);
    g_test_add_func("/rule-13/ignored-defaults-are-a-failure", test_ignored_defaults);
    g_test_add_func("/rule-13/a-deaf-save-leaves-no-alarm", test_deaf_flash);
    g_test_add_func("/rule-13/taking-control-leaves-no-alarm", test_control_raises_emergency);
    g_test_add_func("/rule-13/a-power-cycle-leaves-no-watchdog-on",
                    test_power_cycle_before_hand_back);
    g_test_add_func("/rule-13/an-unconfirmed-hand-back-leaves-no-alarm",
                    test_unconfirmed_hand_back);
    g_test_add_func("/rule-13/a-rejected-value-is-not-saved", test_rejected_value);
    g_test_add_func("/rule-13/nor-is-one-that-only-the-alarm-shows", test_rejected_without_a_bit);
    g_test_add_func("/rule-13/nor-is-one-that-was-there-before", test_wrong_value_is_not_saved);
    g_test_add_func("/rule-13/lowered-edges-are-judged-by-their-effect", test_lowered_edges);
    g_test_add_func("/rule-13/a-save-that-never-arrived-is-not-a-success",
                    test_save_that_never_arrived);
    return g_test_run();
}
