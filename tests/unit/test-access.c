/* Rules 15 to 17: who may be written to, and that a halt and a way forward always remain. */
#include "model/rd6.h"
#include "parameters/apply.h"
#include "support/rig.h"

#define FAR 4000000
#define ODD_UNIT "range acceleration 1 2000; parameter acceleration 1000"

static void test_modbus_variant(gconstpointer quirk)
{
    g_autoptr(Rig) rig = rig_new_after(RD6_INTERFACE_MODBUS, quirk);

    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    g_assert_cmphex(rig_truth(rig).control_word & 0x0100, ==, 0x0100);
    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 90, NULL, &error));
    ASSERT_OK(rig_move(rig, 9000, &error));
    rig_poll_for(rig, 3000);
    ASSERT_OK(rd6_unit_save_params(rig->unit, &error));
    ASSERT_OK(rd6_unit_release_control(rig->unit, &error));
    rd6_clock_sleep_until(rig->clock, rig_now_us(rig) + RD6_MS(2000));
    g_assert_cmphex(rig_truth(rig).alarms, ==, 0);
}

static void test_modbus_emergency(gconstpointer quirk)
{
    g_autoptr(Rig) rig = rig_new_after(RD6_INTERFACE_MODBUS, quirk);

    rig_sim(rig, "plc %d", FAR);
    rig_poll_for(rig, 500);
    ASSERT_OK(rd6_unit_halt(rig->unit, TRUE, &error));
    g_assert_false(rig_truth(rig).moving);
}

static void test_modbus_power_cycle(gconstpointer quirk)
{
    g_autoptr(Rig) rig = rig_new_after(RD6_INTERFACE_MODBUS, quirk);

    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 90, NULL, &error));
    rig_sim(rig, "power-cycle");
    rig_poll_for(rig, 3000);
    g_assert_false(rig->now->in_control);
    g_assert_cmpint(rig->now->params.value[RD6_PARAM_KP], ==, 80);
    ASSERT_OK(rig_recover(rig, &error));
    ASSERT_OK(rig_move(rig, 9000, &error));
}

static void test_conflict(gconstpointer commands)
{
    g_autoptr(Rig) rig = rig_new_bus((const guint8[]){1, 2}, 2, RD6_INTERFACE_MODBUS);

    rig_sim(rig, "%s", (const char *)commands);
    rd6_unit_connect(rig->unit, rig->connector, &RD6_SETTINGS_FACTORY, NULL);
    rig_ask(rig);
    g_assert_false(rd6_unit_make_ready(rig->unit, NULL));
    g_assert_false(rd6_unit_take_control(rig->unit, NULL));
    g_assert_cmpuint(rig_truth(rig).writes + rd6_sim_inspect(rig->sim, 2).writes, ==, 0);

    rig_sim(rig, "plc %d", FAR);
    rd6_unit_halt(rig->unit, TRUE, NULL);
    g_assert_false(rig_truth(rig).moving);

    rig_sim(rig, "clear");
    rig_poll_for(rig, 8000);
    ASSERT_OK(rig_recover(rig, &error));
    ASSERT_OK(rig_move(rig, 0, &error));
}

/* No reply can be read, so the unit is never identified, and not even a halt is written. */
static void test_twins_collide(void)
{
    g_autoptr(Rig) rig = rig_new_bus((const guint8[]){1, 2}, 2, RD6_INTERFACE_MODBUS);

    rig_sim(rig, "node 2 address 1 collide");
    ASSERT_FAILS(rd6_unit_connect(rig->unit, rig->connector, &RD6_SETTINGS_FACTORY, &error),
                 RD6_ERROR_NO_ANSWER, "address");
    rig_ask(rig);
    g_assert_false(rd6_unit_make_ready(rig->unit, NULL));
    g_assert_false(rd6_unit_halt(rig->unit, TRUE, NULL));
    g_assert_cmpuint(rig_truth(rig).writes + rd6_sim_inspect(rig->sim, 2).writes, ==, 0);

    rig_sim(rig, "clear");
    rig_poll_for(rig, 8000);
    ASSERT_OK(rig_recover(rig, &error));
    ASSERT_OK(rig_move(rig, 9000, &error));
    g_assert_cmpint(rd6_sim_inspect(rig->sim, 2).shaft, ==, 0);
}

static void test_twin_arrives(gconstpointer commands)
{
    g_autoptr(Rig) rig = rig_new_bus((const guint8[]){1, 2}, 2, RD6_INTERFACE_MODBUS);

    rig_connect(rig);
    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    rig_start_move(rig, FAR, 300);
    rig_sim(rig, "%s", (const char *)commands);
    rig_poll_for(rig, 6000);
    g_assert_false(rig_truth(rig).moving);
    g_assert_false(rig_recover(rig, NULL));
    g_assert_false(rd6_unit_move(rig->unit, 0, NULL));
    rig_assert_stays(rig);
    g_assert_cmpint(rd6_sim_inspect(rig->sim, 2).shaft, ==, 0);
}

static void test_master_arrives(gconstpointer commands)
{
    g_autoptr(Rig) rig = rig_new_after(RD6_INTERFACE_MODBUS, "");

    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    rig_start_move(rig, FAR, 300);
    rig_sim(rig, "%s", (const char *)commands);
    rig_poll_for(rig, 4000);
    g_assert_false(rig_truth(rig).moving);
    rig_ask(rig);
    g_assert_false(rd6_unit_move(rig->unit, 0, NULL));
    g_assert_false(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 90, NULL, NULL));
    g_assert_cmpint(rig_truth(rig).params.value[RD6_PARAM_KP], ==, 80);
    ASSERT_OK(rd6_unit_release_control(rig->unit, &error));
    g_assert_cmphex(rig_truth(rig).control_word & 0x0100, ==, 0);
}

static void test_unexpected_values(void)
{
    g_autoptr(Rig) rig = rig_new_after(RD6_INTERFACE_PROFIBUS, ODD_UNIT);

    ASSERT_OK(rd6_unit_read_params(rig->unit, &error));
    g_assert_cmpint(rig->now->params.value[RD6_PARAM_ACCELERATION], ==, 1000);
    ASSERT_FAILS(rd6_unit_take_control(rig->unit, &error), RD6_ERROR_WRONG_MODEL, "acceleration");
    ASSERT_OK(rd6_unit_assume_model(rig->unit, &error));
    g_assert_cmpuint(rig_truth(rig).writes, ==, 0);
    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    ASSERT_OK(rig_move(rig, 9000, &error));
    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 90, NULL, &error));
    ASSERT_OK(rd6_unit_save_params(rig->unit, &error));
    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_ACCELERATION, 100, NULL, &error));
}

static void test_confirmation_is_for_one_unit(void)
{
    g_autoptr(Rig) rig = rig_new_after(RD6_INTERFACE_PROFIBUS, ODD_UNIT);

    ASSERT_OK(rd6_unit_assume_model(rig->unit, &error));
    rig_sim(rig, "cable out");
    rig_poll_for(rig, 3000);
    rig_sim(rig, "model rd5; cable in");
    rig_poll_for(rig, 4000);
    ASSERT_FAILS(rd6_unit_take_control(rig->unit, &error), RD6_ERROR_WRONG_MODEL, "");
    g_assert_cmpuint(rig_truth(rig).writes, ==, 0);
}

static void test_never_an_rd6(gconstpointer model)
{
    g_autoptr(Rig) rig = rig_new_after(RD6_INTERFACE_PROFIBUS, model);

    ASSERT_FAILS(rd6_unit_take_control(rig->unit, &error), RD6_ERROR_WRONG_MODEL, "");
    ASSERT_FAILS(rd6_unit_assume_model(rig->unit, &error), RD6_ERROR_WRONG_MODEL, "");
    ASSERT_FAILS(rd6_unit_halt(rig->unit, TRUE, &error), RD6_ERROR_WRONG_MODEL, "");
    g_assert_cmpuint(rig_truth(rig).writes, ==, 0);
}

static void test_busy_during_a_change(void)
{
    for (guint writes = 0; writes < 6; writes++) {
        g_autoptr(Rig) rig = rig_new_ready();
        Rd6ParamChange change = rd6_change_new(&rd6_model_rd6);
        Rd6Applied applied;

        rd6_change_set(&change, RD6_PARAM_KP, 90);
        rd6_change_set(&change, RD6_PARAM_KI, 20);
        rig_sim(rig, "busy 300 %u", writes);
        ASSERT_OK(rd6_change_apply(rig->unit, &change, RD6_APPLY_SAVE, &applied, &error));
        g_assert_cmpint(rig_truth(rig).flash.value[RD6_PARAM_KP], ==, 90);
        g_assert_cmpint(rig_truth(rig).flash.value[RD6_PARAM_KI], ==, 20);
        g_assert_cmpuint(rig_truth(rig).edges[9], ==, 1);
    }
}

static void stop_at_the_exception(Rig *rig, const Rd6Frame *frame)
{
    if (frame->kind == RD6_FRAME_REQUEST)
        return;
    rd6_unit_request_stop(rig->unit);
    *(guint *)rig->data = rig->frames->len;
    rig->on_frame = NULL;
}

static void test_busy_does_not_delay_a_halt(void)
{
    g_autoptr(Rig) rig = rig_new_ready();
    guint next = 0;

    rig_start_move(rig, FAR, 300);
    rig_sim(rig, "busy 600");
    rig->data = &next;
    rig->on_frame = stop_at_the_exception;
    rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 90, NULL, NULL);
    rig_poll_for(rig, 3000);

    const Rd6Frame *halt = &g_array_index(rig->frames, Rd6Frame, next);
    g_autofree char *bytes = rig_hex(halt);
    ASSERT_HOLDS(bytes, "01 06 00 2A 01 80");
    g_assert_cmpint(halt->time_us - halt[-1].time_us, <, RD6_MS(30));
    g_assert_false(rig_truth(rig).moving);
    g_assert_true(rig->now->in_control);
}

static void halt_at_frame(Rig *rig, const Rd6Frame *frame)
{
    if (--*(guint *)rig->data > 0)
        return;
    rd6_unit_request_emergency(rig->unit);
    rig->on_frame = NULL;
}

/* One request, at any frame of the longest sequence of commands that there is. */
static void test_one_emergency_is_enough(void)
{
    for (guint frame = 1;; frame++) {
        g_autoptr(Rig) rig = rig_new_after(RD6_INTERFACE_PROFIBUS, "flash-pause 300; plc 0");
        guint left = frame;

        rig->data = &left;
        rig->on_frame = halt_at_frame;
        if (rd6_unit_make_ready(rig->unit, NULL) && rd6_unit_set_preset(rig->unit, 9, NULL) &&
            rd6_unit_save_params(rig->unit, NULL))
            rd6_unit_move(rig->unit, FAR, NULL);
        if (left > 0) {
            g_assert_true(rig_truth(rig).moving);
            rig->on_frame = NULL;
            return;
        }
        rig_poll_for(rig, 1000);
        g_assert_false(rig_truth(rig).moving);
        g_assert_cmphex(rig_truth(rig).control_word, ==, 0x0100);
    }
}

static void test_freeing_hands_back(void)
{
    Rig *rig = rig_new_ready_after("quirk coasts; quirk watchdog-without-control");

    rig_start_move(rig, FAR, 2000);
    g_clear_pointer(&rig->unit, rd6_unit_free);

    Rd6SimTruth truth = rd6_sim_inspect(rig->sim, 1);
    g_assert_false(truth.moving);
    g_assert_cmphex(truth.control_word, ==, 0x0080);
    g_assert_cmphex(truth.extra_commands, ==, 0);
    rig->unit = rd6_unit_new(rig->clock, &(Rd6Observer){0});
    rig_free(rig);
}

static void add_modbus_tests(const char *quirk)
{
    g_autofree char *key = g_strdelimit(g_strdup(quirk), " ", '-');
    g_autofree char *works = g_strdup_printf("/modbus-variant/%s/works", key);
    g_autofree char *halts = g_strdup_printf("/modbus-variant/%s/emergency-arrives", key);
    g_autofree char *notices = g_strdup_printf("/modbus-variant/%s/power-cycle-is-seen", key);

    g_test_add_data_func(works, quirk, test_modbus_variant);
    g_test_add_data_func(halts, quirk, test_modbus_emergency);
    g_test_add_data_func(notices, quirk, test_modbus_power_cycle);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_modbus_tests("quirk extra-ignored");
    add_modbus_tests("quirk extra-reads-zero");
    add_modbus_tests("quirk extra-refused");
    g_test_add_data_func("/rule-15/only-a-halt-beside-another-master", "other-master 1",
                         test_conflict);
    g_test_add_data_func("/rule-15/only-a-halt-to-a-shared-address",
                         "node 2 address 1; node 2 delay 40", test_conflict);
    g_test_add_data_func("/rule-15/only-a-halt-beside-a-colliding-master",
                         "other-master 1 200 collide", test_conflict);
    g_test_add_func("/rule-15/nothing-is-written-to-colliding-twins", test_twins_collide);
    g_test_add_data_func("/rule-15/another-master-ends-our-move", "other-master 1",
                         test_master_arrives);
    g_test_add_data_func("/rule-15/a-colliding-master-ends-our-move", "other-master 1 200 collide",
                         test_master_arrives);
    g_test_add_data_func("/rule-15/a-twin-ends-our-move", "node 2 address 1 turns",
                         test_twin_arrives);
    g_test_add_data_func("/rule-15/a-colliding-twin-ends-our-move", "node 2 address 1 collide",
                         test_twin_arrives);
    g_test_add_func("/rule-16/unexpected-values-are-read-and-can-be-confirmed",
                    test_unexpected_values);
    g_test_add_func("/rule-16/a-confirmation-is-for-one-unit", test_confirmation_is_for_one_unit);
    g_test_add_data_func("/rule-16/a-braked-rd1xa-is-never-an-rd6", "model rd1xa",
                         test_never_an_rd6);
    g_test_add_data_func("/rule-16/another-device-is-never-an-rd6", "model other",
                         test_never_an_rd6);
    g_test_add_func("/busy/a-change-is-finished", test_busy_during_a_change);
    g_test_add_func("/busy/a-halt-does-not-wait", test_busy_does_not_delay_a_halt);
    g_test_add_func("/rule-17/one-emergency-is-enough-at-any-moment", test_one_emergency_is_enough);
    g_test_add_func("/rule-17/freeing-the-drive-stops-and-hands-back", test_freeing_hands_back);
    return g_test_run();
}
