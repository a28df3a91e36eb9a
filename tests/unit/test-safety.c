/* The safety rules, by number. Frames are spelt out from the guide's register tables. */
#include "modbus/rtu.h"
#include "support/rig.h"

#include "model/rd6.h"

#define FAR 4000000

/* Of the units that rig_new_moving() and rig_new_jogging() make. */
static const char *quirks = "";

static void assert_writes(Rig *rig, guint from, const char *expected)
{
    g_autofree char *writes = rig_writes(rig, from);

    g_assert_cmpstr(writes, ==, expected);
}

static Rig *rig_new_moving(void)
{
    Rig *rig = rig_new_ready_after(quirks);

    ASSERT_OK(rd6_unit_move(rig->unit, FAR, &error));
    rig_poll_for(rig, 500);
    g_assert_true(rig_truth(rig).moving);
    return rig;
}

static void jog_for(Rig *rig, guint span_ms)
{
    for (guint done_ms = 0; done_ms < span_ms; done_ms += 100) {
        rd6_unit_renew_jog(rig->unit);
        rig_poll_for(rig, 100);
    }
}

static Rig *rig_new_jogging(void)
{
    Rig *rig = rig_new_ready_after(quirks);

    rd6_unit_lease_jog(rig->unit, RD6_POSITIVE);
    ASSERT_OK(rd6_unit_jog(rig->unit, &error));
    jog_for(rig, 1000);
    g_assert_cmphex(rig_truth(rig).control_word, ==, 0x0185);
    return rig;
}

static void test_watching_writes_nothing(void)
{
    g_autoptr(Rig) rig = rig_new_connected();

    rig_poll_for(rig, 3000);
    rd6_unit_request_stop(rig->unit);
    rig_sim(rig, "power-cycle");
    rig_poll_for(rig, 3000);
    ASSERT_OK(rd6_unit_disconnect(rig->unit, &error));
    assert_writes(rig, 0, "");
    g_assert_cmpuint(rig_truth(rig).undocumented, ==, 0);
    g_assert_cmpuint(rig_truth(rig).silence_violations, ==, 0);
}

static void test_other_device(gconstpointer model)
{
    g_autoptr(Rig) rig = rig_new();

    rig_sim(rig, "model %s", (const char *)model);
    rig_connect(rig);
    g_assert_cmpint(rig->now->link, ==, RD6_LINK_ONLINE);
    ASSERT_FAILS(rd6_unit_take_control(rig->unit, &error), RD6_ERROR_WRONG_MODEL, "not an RD6");
    ASSERT_FAILS(rd6_unit_make_ready(rig->unit, &error), RD6_ERROR_WRONG_MODEL, "not an RD6");
    ASSERT_FAILS(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 1, NULL, &error),
                 RD6_ERROR_WRONG_MODEL, "");
    rd6_unit_request_emergency(rig->unit);
    rig_poll_for(rig, 1000);
    assert_writes(rig, 0, "");
}

static void test_warning_ends_with_its_cause(void)
{
    g_autoptr(Rig) rig = rig_new();

    rig_sim(rig, "model rd5");
    rig_connect(rig);
    ASSERT_OK(rd6_unit_restate_problem(rig->unit, &error));
    ASSERT_HOLDS(rig->now->problem, "not an RD6");
    rig_sim(rig, "model rd6");
    ASSERT_OK(rd6_unit_restate_problem(rig->unit, &error));
    g_assert_true(rig->now->fits_model);
    g_assert_cmpstr(rig->now->problem, ==, "");
    assert_writes(rig, 0, "");
}

static void test_device_swapped(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    rig_sim(rig, "cable out");
    rig_poll_for(rig, 2000);
    rd6_unit_request_stop(rig->unit);
    rig_poll_for(rig, 2000);
    rig_sim(rig, "model rd5");
    rig_sim(rig, "cable in");
    guint from = rig->frames->len;
    rig_poll_for(rig, 4000);
    g_assert_cmpint(rig->now->link, ==, RD6_LINK_ONLINE);
    g_assert_false(rig->now->fits_model);
    ASSERT_OK(rd6_unit_disconnect(rig->unit, &error));
    assert_writes(rig, from, "");
}

static void test_writing_needs_control(void)
{
    g_autoptr(Rig) rig = rig_new_connected();

    ASSERT_FAILS(rd6_unit_move(rig->unit, 5, &error), RD6_ERROR_REFUSED, "PC control");
    ASSERT_FAILS(rd6_unit_step(rig->unit, RD6_POSITIVE, &error), RD6_ERROR_REFUSED, "PC control");
    ASSERT_FAILS(rd6_unit_reset_alarms(rig->unit, &error), RD6_ERROR_REFUSED, "PC control");
    ASSERT_FAILS(rd6_unit_release_emergency(rig->unit, &error), RD6_ERROR_REFUSED, "PC control");
    ASSERT_FAILS(rd6_unit_set_torque_released(rig->unit, TRUE, &error), RD6_ERROR_REFUSED,
                 "PC control");
    ASSERT_FAILS(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 1, NULL, &error), RD6_ERROR_REFUSED,
                 "PC control");
    ASSERT_FAILS(rd6_unit_save_params(rig->unit, &error), RD6_ERROR_REFUSED, "PC control");
    assert_writes(rig, 0, "");
}

static void test_whole_move(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    ASSERT_OK(rig_move(rig, -500, &error));
    ASSERT_OK(rd6_unit_disconnect(rig->unit, &error));
    assert_writes(rig, 0,
                  "01 10 00 29 00 02 04 00 02 01 00\n" /* PC control, with the watchdog */
                  "01 06 00 2A 01 80\n"                /* out of emergency */
                  "01 06 00 2A 01 88\n"                /* reset */
                  "01 06 00 2A 01 80\n"
                  "01 10 00 2B 00 02 04 FF FF FE 0C\n" /* the target */
                  "01 06 00 2A 01 84\n"
                  "01 06 00 2A 01 C4\n" /* start */
                  "01 06 00 2A 01 84\n"
                  "01 06 00 2A 01 80\n" /* stop */
                  "01 06 00 2A 00 80\n" /* watchdog off */
                  "01 06 00 29 00 00\n");
    g_assert_cmpuint(rig_truth(rig).silence_violations, ==, 0);
}

typedef struct {
    guint countdown;
    const char *command; /* for the simulator; NULL is Stop */
    guint frame;
} Trap;

static void spring_trap(Rig *rig, const Rd6Frame *frame)
{
    Trap *trap = rig->data;

    if (frame->kind != RD6_FRAME_REPLY || --trap->countdown > 0)
        return;
    rig->on_frame = NULL;
    trap->frame = rig->frames->len;
    if (trap->command != NULL)
        rig_sim(rig, "%s", trap->command);
    else
        rd6_unit_request_stop(rig->unit);
}

static void set_trap(Rig *rig, Trap *trap)
{
    rig->data = trap;
    rig->on_frame = spring_trap;
}

static void test_one_edge(gconstpointer fault)
{
    for (guint replies = 1; replies <= 6; replies++) {
        g_autoptr(Rig) rig = rig_new_ready();
        Trap trap = {replies, fault};

        set_trap(rig, &trap);
        ASSERT_OK(rd6_unit_step(rig->unit, RD6_POSITIVE, &error));
        ASSERT_OK(rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, &error));
        rig_poll_for(rig, 2000);
        g_assert_cmpuint(rig_truth(rig).edges[0], ==, 1);
        g_assert_cmpint(rig_truth(rig).position, ==, 1000);
        g_assert_cmphex(rig_truth(rig).control_word, ==, 0x0194);
    }
}

static void test_edge_lowered_after_lost_link(void)
{
    g_autoptr(Rig) rig = rig_new_ready();
    Trap trap = {5, "cable out"};

    set_trap(rig, &trap);
    ASSERT_FAILS(rd6_unit_move(rig->unit, FAR, &error), RD6_ERROR_NO_ANSWER, "connection is lost");
    g_assert_cmphex(rig_truth(rig).control_word, ==, 0x01C4);
    rig_poll_for(rig, 5000);
    rig_sim(rig, "cable in");
    rig_poll_for(rig, 2000);
    g_assert_cmphex(rig_truth(rig).control_word, ==, 0x0180);
    g_assert_cmpuint(rig_truth(rig).edges[6], ==, 1);
}

static void test_stop_is_next_frame(void)
{
    for (guint replies = 1; replies <= 12; replies++) {
        g_autoptr(Rig) rig = rig_new_ready();
        Trap trap = {replies};

        set_trap(rig, &trap);
        ASSERT_FAILS(rig_move(rig, FAR, &error), RD6_ERROR_STOPPED, "Stopped");
        rig_poll_for(rig, 1000);
        g_autofree char *next = rig_hex(&g_array_index(rig->frames, Rd6Frame, trap.frame));
        ASSERT_HOLDS(next, "01 06 00 2A 01 80");
        assert_writes(rig, trap.frame, "01 06 00 2A 01 80\n");
        rig_assert_stays(rig);
    }
}

static void test_halt_repeats(gconstpointer fault)
{
    g_autoptr(Rig) rig = rig_new_moving();
    guint from = rig->frames->len;

    rig_sim(rig, "fault %s 2", (const char *)fault);
    rd6_unit_request_emergency(rig->unit);
    rig_poll_for(rig, 1500);
    g_assert_cmphex(rig_truth(rig).control_word, ==, 0x0100);
    g_assert_false(rig->now->halt_pending);
    g_autofree char *writes = rig_writes(rig, from);
    ASSERT_HOLDS(writes, "01 06 00 2A 01 00\n01 06 00 2A 01 00\n");
}

static void stop_after_request(Rig *rig, const Rd6Frame *frame)
{
    rig->on_frame = NULL;
    rd6_unit_request_stop(rig->unit);
}

static void test_halt_does_not_wait(void)
{
    g_autoptr(Rig) rig = rig_new_moving();
    guint from = rig->frames->len;

    rig_sim(rig, "fault drop-reply");
    rig->on_frame = stop_after_request;
    rd6_unit_poll(rig->unit, NULL);

    const Rd6Frame *poll = &g_array_index(rig->frames, Rd6Frame, from);
    g_assert_cmphex(poll[1].bytes[1], ==, 0x06);
    g_assert_cmpint(poll[1].time_us - poll[0].time_us, <, RD6_MS(40));
}

static void stop_again(Rig *rig, const Rd6Frame *frame)
{
    rd6_unit_request_stop(rig->unit);
}

static void test_held_key(void)
{
    g_autoptr(Rig) rig = rig_new_moving();

    rig->on_frame = stop_again;
    rd6_unit_request_stop(rig->unit);
    ASSERT_OK(rd6_unit_wait_for_standstill(rig->unit, &error));
    g_assert_false(rig->now->halt_pending);
}

static void test_emergency_takes_control(void)
{
    g_autoptr(Rig) rig = rig_new_connected();

    rd6_unit_request_emergency(rig->unit);
    rd6_unit_poll(rig->unit, NULL);
    assert_writes(rig, 0, "01 10 00 29 00 02 04 00 02 01 00\n");
    g_assert_true(rig->now->in_control && rig->now->emergency_held);
}

static void test_emergency_after_lost_link(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    rig_sim(rig, "cable out");
    rig_poll_for(rig, 2000);
    rig_sim(rig, "cable in");
    rig_poll_for(rig, 3000);
    ASSERT_HOLDS(rig->now->problem, "take PC control again");
    rd6_unit_request_emergency(rig->unit);
    rd6_unit_poll(rig->unit, NULL);
    g_assert_true(rig->now->in_control);
    g_assert_cmpstr(rig->now->problem, ==, "");
}

static void test_emergency_cancels_release(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    rd6_unit_request_emergency(rig->unit);
    ASSERT_FAILS(rd6_unit_release_emergency(rig->unit, &error), RD6_ERROR_STOPPED, "Emergency");
    g_assert_cmphex(rig_truth(rig).control_word, ==, 0x0100);
}

static void test_lease_expires(void)
{
    g_autoptr(Rig) rig = rig_new_jogging();

    rig_poll_for(rig, 500);
    g_assert_cmphex(rig_truth(rig).control_word, ==, 0x0184);
    g_assert_false(rd6_unit_renew_jog(rig->unit));
    ASSERT_FAILS(rd6_unit_jog(rig->unit, &error), RD6_ERROR_STOPPED, "before it began");
    ASSERT_OK(rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, &error));
    g_assert_false(rig_truth(rig).moving);
}

static void test_new_lease_ends_old_jog(void)
{
    g_autoptr(Rig) rig = rig_new_jogging();
    guint from = rig->frames->len;

    rd6_unit_lease_jog(rig->unit, RD6_NEGATIVE);
    ASSERT_OK(rd6_unit_jog(rig->unit, &error));
    rd6_unit_end_jog(rig->unit);
    rd6_unit_poll(rig->unit, NULL);
    assert_writes(rig, from, "01 06 00 2A 01 84\n01 06 00 2A 01 86\n01 06 00 2A 01 84\n");
}

static void assert_watchdog_while_moving(Rig *rig, const Rd6Frame *frame)
{
    Rd6SimTruth truth = rig_truth(rig);

    g_assert_true(!truth.moving || ((truth.control_word & 0x0100) && truth.extra_commands == 2));
}

static void test_disconnect_waits(void)
{
    g_autoptr(Rig) rig = rig_new_moving();

    rig_poll_for(rig, 4000);
    rig->on_frame = assert_watchdog_while_moving;
    ASSERT_OK(rd6_unit_disconnect(rig->unit, &error));
    rig_poll_for(rig, 3000);
    Rd6SimTruth truth = rig_truth(rig);
    g_assert_false(truth.moving);
    g_assert_cmphex(truth.control_word, ==, 0x0080);
    g_assert_cmphex(truth.extra_commands | truth.alarms, ==, 0);
}

static void test_switching_units(void)
{
    g_autoptr(Rig) rig = rig_new_bus((const guint8[]){1, 2}, 2, RD6_INTERFACE_MODBUS);
    Rd6Settings second = RD6_SETTINGS_FACTORY;

    rig_connect(rig);
    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    ASSERT_OK(rd6_unit_move(rig->unit, FAR, &error));
    second.node = 2;
    ASSERT_OK(rd6_unit_connect(rig->unit, rig->connector, &second, &error));
    Rd6SimTruth left = rd6_sim_inspect(rig->sim, 1);
    g_assert_false(left.moving);
    g_assert_cmphex(left.extra_commands, ==, 0);
    g_assert_cmpuint(rig_truth(rig).writes, ==, 0);
}

static void test_crash_is_left_to_watchdog(void)
{
    g_autoptr(Rig) rig = rig_new();
    g_autoptr(Rd6Port) crashed = rd6_connector_open(rig->connector, &RD6_SETTINGS_FACTORY, NULL);
    const guint8 words[] = {0x80, 0x88, 0x85};

    for (gsize i = 0; i < sizeof words; i++) {
        guint8 frame[13] = {0x01, 0x10, 0x00, 0x29, 0x00, 0x02, 0x04, 0x00, 0x02, 0x01, words[i]};
        guint16 crc = rd6_crc16(frame, 11);
        frame[11] = (guint8)crc;
        frame[12] = (guint8)(crc >> 8);
        ASSERT_OK(crashed->ops->write(crashed, frame, sizeof frame, &error));
        rd6_clock_sleep_until(rig->clock, rig_now_us(rig) + RD6_MS(200));
    }
    g_clear_pointer(&crashed, rd6_port_close);
    g_assert_true(rig_truth(rig).moving);

    /* Watching at once must not keep the jog alive. */
    rig_connect(rig);
    g_assert_true(rig->now->left_in_control);
    ASSERT_FAILS(rd6_unit_make_ready(rig->unit, &error), RD6_ERROR_ALARM, "Watchdog");
    assert_writes(rig, 0, "");

    ASSERT_OK(rd6_unit_take_control(rig->unit, &error));
    ASSERT_OK(rd6_unit_release_emergency(rig->unit, &error));
    ASSERT_OK(rd6_unit_reset_alarms(rig->unit, &error));
    rig_assert_stays(rig);
}

typedef struct {
    const char *begin, *end;
} Mishap;

static const Mishap mishaps[] = {{"cable out", "cable in"},
                                 {"adapter out", "adapter in"},
                                 {"fault drop-reply always", "clear"},
                                 {"fault exception always", "clear"},
                                 {"power-cycle", "clear"},
                                 {"power off", "power on"},
                                 {"alarm overcurrent on", "alarm overcurrent off"}};

static void test_nothing_resumes(gconstpointer data)
{
    const Mishap *mishap = data;

    for (int jog = 0; jog < 2; jog++) {
        g_autoptr(Rig) rig = jog ? rig_new_jogging() : rig_new_moving();

        rig_sim(rig, "%s", mishap->begin);
        jog_for(rig, 4000);
        rig_sim(rig, "%s", mishap->end);
        jog_for(rig, 4000);
        g_assert_false(rig_truth(rig).moving);
        g_assert_false(rd6_unit_move(rig->unit, 0, NULL));

        rig_ask(rig);
        ASSERT_OK(rd6_unit_take_control(rig->unit, &error));
        ASSERT_OK(rd6_unit_release_emergency(rig->unit, &error));
        ASSERT_OK(rd6_unit_reset_alarms(rig->unit, &error));
        rig_assert_stays(rig);
        ASSERT_OK(rig_move(rig, 0, &error));
    }
}

static void test_values_checked(void)
{
    g_autoptr(Rig) rig = rig_new_ready();
    guint from = rig->frames->len;

    ASSERT_FAILS(rd6_unit_write_param(rig->unit, RD6_PARAM_ACCELERATION, 1500, NULL, &error),
                 RD6_ERROR_INVALID, "1 to 500");
    ASSERT_FAILS(rd6_unit_write_param(rig->unit, RD6_PARAM_OFFSET, 0, NULL, &error),
                 RD6_ERROR_INVALID, "read-only");
    ASSERT_FAILS(
        rd6_unit_write_param(rig->unit, RD6_PARAM_DISTANCE_PER_REVOLUTION, 100, NULL, &error),
        RD6_ERROR_INVALID, "3276699");
    ASSERT_FAILS(rd6_unit_move(rig->unit, 134213632, &error), RD6_ERROR_INVALID, "limit switch");
    ASSERT_FAILS(rd6_unit_move(rig->unit, G_GINT64_CONSTANT(4294967296), &error), RD6_ERROR_INVALID,
                 "limit switch");
    assert_writes(rig, from, "");

    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_POSITIVE_DELTA, 65536, NULL, &error));
    assert_writes(rig, from, "01 10 00 09 00 02 04 00 01 00 00\n");
}

static void test_values_read_back(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    rig_sim(rig, "fault false-ack always");
    ASSERT_FAILS(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 90, NULL, &error), RD6_ERROR_REFUSED,
                 "holds 80");
    g_assert_cmpint(rig->now->params.value[RD6_PARAM_KP], ==, 80);
    rig_sim(rig, "clear");
}

static void test_zero_needs_standstill(void)
{
    g_autoptr(Rig) rig = rig_new_moving();
    guint from = rig->frames->len;

    ASSERT_FAILS(rd6_unit_set_preset(rig->unit, 0, &error), RD6_ERROR_REFUSED, "moving");
    ASSERT_FAILS(rd6_unit_load_defaults(rig->unit, &error), RD6_ERROR_REFUSED, "moving");
    ASSERT_FAILS(rd6_unit_write_param(rig->unit, RD6_PARAM_CODE_SEQUENCE, 1, NULL, &error),
                 RD6_ERROR_REFUSED, "moving");
    ASSERT_FAILS(
        rd6_unit_write_param(rig->unit, RD6_PARAM_DISTANCE_PER_REVOLUTION, 4096, NULL, &error),
        RD6_ERROR_REFUSED, "moving");
    ASSERT_FAILS(rd6_unit_write_param(rig->unit, RD6_PARAM_PRESET, 0, NULL, &error),
                 RD6_ERROR_INVALID, "sets the zero");
    assert_writes(rig, from, "");
}

static void test_save_keeps_zero(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    ASSERT_OK(rig_move(rig, 12272, &error));
    guint from = rig->frames->len;
    ASSERT_OK(rd6_unit_save_params(rig->unit, &error));
    assert_writes(rig, from, "01 06 00 2A 03 84\n01 06 00 2A 01 84\n");
    g_assert_cmpint(ABS(rig_truth(rig).position - 12272), <=, 1);

    from = rig->frames->len;
    ASSERT_OK(rd6_unit_set_preset(rig->unit, -500, &error));
    assert_writes(rig, from,
                  "01 06 00 2A 01 80\n"                /* Stop */
                  "01 10 00 2B 00 02 04 00 00 2F F0\n" /* the target is where the axis is */
                  "01 10 00 12 00 02 04 FF FF FE 0C\n01 06 00 2A 09 80\n01 06 00 2A 01 80\n");
    g_assert_cmpint(rig_truth(rig).position, ==, -500);
}

static void test_old_values_look_old(void)
{
    g_autoptr(Rig) rig = rig_new();

    rig_sim(rig, "position 777");
    rig_connect(rig);
    g_assert_true(rd6_snapshot_slow_is_fresh(rig->now, rig_now_us(rig)));
    rig_sim(rig, "fault drop-reply 3");
    rig_poll_for(rig, 650);
    g_assert_false(rd6_snapshot_is_fresh(rig->now, rig_now_us(rig)));
    g_assert_cmpint(rig->now->reading.position, ==, 777);

    ASSERT_OK(rd6_unit_poll(rig->unit, &error));
    g_assert_cmpuint(rig->now->counts.timeouts, ==, 3);
    g_assert_true(rd6_snapshot_is_fresh(rig->now, rig_now_us(rig)));
}

static void test_with_quirks(gconstpointer seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(GPOINTER_TO_UINT(seed));
    g_autofree char *commands = rig_random_quirks(rand);

    g_test_message("%s", commands);
    quirks = commands;
    test_halt_repeats("drop-request");
    test_halt_repeats("false-ack");
    test_halt_does_not_wait();
    test_held_key();
    test_lease_expires();
    test_new_lease_ends_old_jog();
    test_disconnect_waits();
    for (gsize i = 0; i < G_N_ELEMENTS(mishaps); i++)
        test_nothing_resumes(&mishaps[i]);
    test_zero_needs_standstill();
    quirks = "";
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rule-1/watching-writes-nothing", test_watching_writes_nothing);
    g_test_add_data_func("/rule-2/an-rd5-is-not-written-to", "rd5", test_other_device);
    g_test_add_data_func("/rule-2/another-device-is-not-written-to", "other", test_other_device);
    g_test_add_func("/rule-2/nor-is-one-swapped-in-while-the-link-was-lost", test_device_swapped);
    g_test_add_func("/rule-2/warning-ends-with-its-cause", test_warning_ends_with_its_cause);
    g_test_add_func("/rule-3/writing-needs-control", test_writing_needs_control);
    g_test_add_func("/rule-3/a-move-frame-by-frame", test_whole_move);
    g_test_add_data_func("/rule-4/one-edge-despite-a-lost-request", "fault drop-request",
                         test_one_edge);
    g_test_add_data_func("/rule-4/one-edge-despite-a-lost-reply", "fault drop-reply",
                         test_one_edge);
    g_test_add_data_func("/rule-4/one-edge-despite-a-late-reply", "fault late", test_one_edge);
    g_test_add_func("/rule-4/edge-is-lowered-after-a-lost-link", test_edge_lowered_after_lost_link);
    g_test_add_func("/rule-5/stop-is-the-next-frame-anywhere-in-a-start", test_stop_is_next_frame);
    g_test_add_data_func("/rule-5/halt-repeats-after-lost-requests", "drop-request",
                         test_halt_repeats);
    g_test_add_data_func("/rule-5/halt-repeats-after-a-false-acknowledgement", "false-ack",
                         test_halt_repeats);
    g_test_add_func("/rule-5/halt-does-not-wait-for-a-timeout", test_halt_does_not_wait);
    g_test_add_func("/rule-5/a-held-stop-key-leaves-time-for-readings", test_held_key);
    g_test_add_func("/rule-5/emergency-takes-control-in-one-frame", test_emergency_takes_control);
    g_test_add_func("/rule-5/emergency-takes-control-back-after-a-lost-link",
                    test_emergency_after_lost_link);
    g_test_add_func("/rule-5/emergency-cancels-its-queued-release", test_emergency_cancels_release);
    g_test_add_func("/rule-6/jog-ends-with-its-lease", test_lease_expires);
    g_test_add_func("/rule-6/a-new-lease-ends-the-old-jog", test_new_lease_ends_old_jog);
    g_test_add_func("/rule-7/disconnect-stops-waits-and-hands-back", test_disconnect_waits);
    g_test_add_func("/rule-7/the-unit-left-behind-is-handed-back", test_switching_units);
    g_test_add_func("/rule-7/a-crash-is-left-to-the-watchdog", test_crash_is_left_to_watchdog);
    for (gsize i = 0; i < G_N_ELEMENTS(mishaps); i++) {
        g_autofree char *path =
            g_strconcat("/rule-8/nothing-resumes-after-", mishaps[i].begin, NULL);
        g_test_add_data_func(g_strdelimit(path, " ", '-'), &mishaps[i], test_nothing_resumes);
    }
    g_test_add_func("/rule-9/values-are-checked-and-sent-whole", test_values_checked);
    g_test_add_func("/rule-9/values-are-read-back", test_values_read_back);
    g_test_add_func("/rule-10/zero-needs-a-standing-axis", test_zero_needs_standstill);
    g_test_add_func("/rule-10/save-does-not-move-zero", test_save_keeps_zero);
    g_test_add_func("/rule-11/old-values-look-old", test_old_values_look_old);
    for (guint seed = 1; seed <= (g_test_thorough() ? 300 : 16); seed++) {
        g_autofree char *path = g_strdup_printf("/rules-5-to-10/hold-with-quirks/seed-%u", seed);
        g_test_add_data_func(path, GUINT_TO_POINTER(seed), test_with_quirks);
    }
    return g_test_run();
}
