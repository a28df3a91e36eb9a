/* Each quirk changes what the unit does, and only when it is turned on. */
#include "master.h"

#include "model/rd6.h"

#define FAR 400000

static gint64 interrupted_move(void)
{
    start(FAR);
    wait_ms(500);
    control(0x80);
    finish();
    control(READY);
    finish();
    return truth().position == FAR;
}

static gint64 shaft_after_preset(void)
{
    put32(0x12, 500);
    pulse(PRESET);
    finish();
    return truth().shaft;
}

static gint64 position_after_target(void)
{
    put32(0x2B, 700);
    finish();
    return truth().position;
}

static gint64 alarms_after_far_target(void)
{
    put32(0x2B, 200000000);
    return truth().alarms;
}

static gint64 alarms_after_negative_move(void)
{
    start(-5);
    return truth().alarms;
}

static gint64 moves_unseen_after_emergency(void)
{
    start(FAR);
    wait_ms(1000);
    control(0);

    gint32 position = get(4, 2, 2);
    return get(4, 2, 2) > position && !(get(4, 1, 1) & RUNNING);
}

static gint64 swing_while_running(void)
{
    gint32 lowest = 0;
    gint32 highest = 0;

    for (int i = 0; i < 20 && (get(4, 1, 1) & RUNNING); i++) {
        gint32 position = get(4, 2, 2);
        lowest = MIN(lowest, position);
        highest = MAX(highest, position);
    }
    return highest - lowest;
}

static gint64 enabled_state(void)
{
    return get(4, 1, 1) & ENABLED;
}

static gint64 position_without_pc_control(void)
{
    put(0x29, 0);
    start(700);
    finish();
    return truth().position;
}

static gint64 extra_commands(void)
{
    put(0x29, 2);
    return get(3, 0x29, 1);
}

static gint64 function_of_extra_reply(void)
{
    ask("01 03 00 29 00 02");
    return bench.reply[1];
}

static gint64 alarms_after_taking_again(void)
{
    put(0x29, 0);
    put(0x29, 2);
    return truth().alarms;
}

static gint64 alarms_after_release(void)
{
    control(0);
    control(READY);
    return truth().alarms;
}

static gint64 word_after_edge(void)
{
    control(READY | SAVE);
    return get(3, 0x2A, 1);
}

static gint64 alarms_after_long_save(void)
{
    command("flash-pause 1500");
    control(READY | WATCHDOG | SAVE);
    wait_ms(1600);
    return truth().alarms;
}

static gint64 alarms_after_leaving_watchdog(void)
{
    control(READY | WATCHDOG);
    put(0x29, 0);
    wait_ms(1100);
    return truth().alarms;
}

static gint64 delta_after_scaling(void)
{
    put32(0x09, 40000);
    put(0x00, 1024);
    return get(3, 0x09, 2);
}

static gint64 position_after_writing_preset(void)
{
    put32(0x12, 500);
    return truth().position;
}

static gint64 saved_kp_after_preset(void)
{
    put(0x05, 90);
    pulse(PRESET);
    command("power-cycle");
    return truth().params.value[RD6_PARAM_KP];
}

static gint64 kp_after_defaults(void)
{
    command("parameter kp 90");
    pulse(DEFAULTS);
    return get(3, 0x05, 1);
}

static gint64 saved_kp_after_defaults(void)
{
    kp_after_defaults();
    return truth().flash.value[RD6_PARAM_KP];
}

static gint64 offset_after_defaults(void)
{
    command("parameter offset 77");
    pulse(DEFAULTS);
    return get(3, 0x10, 2);
}

static gint64 wrong_list(void)
{
    put32(0x03, 2000000);
    return get(4, 0x08, 2);
}

static const struct {
    const char *key;
    gint64 (*observe)(void);
    gint64 without, with;
} facts[] = {
    {"resumes", interrupted_move, FALSE, TRUE},
    {"follows-target", shaft_after_preset, 0, -500},
    {"target-starts", position_after_target, 0, 700},
    {"checks-target", alarms_after_far_target, 0, 0x60},
    {"no-negative-target", alarms_after_negative_move, 0, 0x60},
    {"coasts", moves_unseen_after_emergency, FALSE, TRUE},
    {"hunts", swing_while_running, 0, 2},
    {"disabled-at-rest", enabled_state, ENABLED, 0},
    {"extra-ignored", position_without_pc_control, 0, 700},
    {"extra-reads-zero", extra_commands, 2, 0},
    {"extra-refused", function_of_extra_reply, 0x03, 0x83},
    {"control-raises-emergency", alarms_after_taking_again, 0, 0x40},
    {"emergency-clears", alarms_after_release, 0x40, 0},
    {"lowers-edges", word_after_edge, READY | SAVE, READY},
    {"watchdog-in-save", alarms_after_long_save, 0, 0x840},
    {"watchdog-without-control", alarms_after_leaving_watchdog, 0, 0x840},
    {"converts-deltas", delta_after_scaling, 40000, 10000},
    {"preset-on-write", position_after_writing_preset, 0, 500},
    {"preset-unsaved", saved_kp_after_preset, 90, 80},
    {"ignores-defaults", kp_after_defaults, 80, 90},
    {"defaults-unsaved", saved_kp_after_defaults, 80, 90},
    {"defaults-keep-offset", offset_after_defaults, 0, 77},
    {"no-wrong-bit-14", wrong_list, 0x4000, 0},
};
G_STATIC_ASSERT(G_N_ELEMENTS(facts) == RD6_SIM_N_QUIRKS);

static void each_quirk(void)
{
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(facts); i++) {
        gboolean on = i % 2 == 1;
        g_autofree char *text = g_strjoin(" ", "quirk", facts[i / 2].key, on ? "on" : "off", NULL);

        g_test_message("%s", text);
        set_up(RD6_INTERFACE_MODBUS);
        make_ready();
        command(text);
        g_assert_cmpint(facts[i / 2].observe(), ==, on ? facts[i / 2].with : facts[i / 2].without);
    }
}

static void service_port_needs_pc_control(void)
{
    command("quirk extra-refused");
    make_ready();
    g_assert_cmpint(position_without_pc_control(), ==, 0);
}

static void plc(void)
{
    command("plc 9000");
    put(0x05, 90);
    finish();
    expect_position(9000);
    command("plc 900000");
    wait_ms(300);
    command("plc stop");
    g_assert_cmpint(finish().highest, <, 20000);

    gint32 position = truth().position;
    make_ready();
    command("plc 0");
    finish();
    expect_position(position);
}

static void own_ranges(void)
{
    make_ready();
    command("range acceleration 1 2000");
    command("parameter acceleration 1000");
    expect_alarms(0);
    g_assert_cmpint(get(3, 0x07, 1), ==, 1000);
    command("range kp 0 100");
    put(0x05, 101);
    expect_alarms(0x41);
    g_assert_cmphex(get(4, 0x08, 2), ==, 1 << 11);
    command("model rd1xa");
    g_assert_cmphex(get(4, 0x11, 1), ==, 0x1181);
}

static void busy_and_deaf(void)
{
    command("busy 300 1");
    put(0x05, 90);
    g_assert_cmpstr(ask("01 06 00 05 00 01"), ==, "01 86 06");
    wait_ms(300);
    g_assert_cmpint(get(3, 0x05, 1), ==, 90);

    command("deaf 20");
    expect_position(0);
    g_assert_cmpstr(ask("01 04 00 02 00 02"), ==, "");
    expect_position(0);
}

static void shared_address(void)
{
    command("node 7 address 1");
    g_assert_cmpstr(exchange("01 06 00 07 00 14 38 04"), ==,
                    "01 06 00 07 00 14 38 04 01 06 00 07 00 14 38 04");
    g_assert_cmpint(rd6_sim_inspect(bench.sim, 7).params.value[RD6_PARAM_ACCELERATION], ==, 20);
    command("node 7 address 1 collide");
    exchange("01 06 00 07 00 14 38 04");
    g_assert_cmpuint(bench.length, ==, 8);
    g_assert_cmphex(rd6_crc16(bench.reply, bench.length), !=, 0);
}

static void other_master(void)
{
    set_up(RD6_INTERFACE_MODBUS);
    make_ready();
    control(READY | WATCHDOG);
    command("other-master 1 500");
    g_assert_true(
        g_str_has_prefix(listen_for(100, RD6_MS(20)), "01 04 00 00 00 04 F1 C9 01 04 08"));
    wait_ms(5000);
    g_assert_cmphex(truth().alarms, ==, 0);
    command("other-master off");
    wait_ms(1100);
    g_assert_cmphex(truth().alarms, ==, 0x840);

    guint64 requests = truth().requests;
    command("other-master 1 500 collide");
    exchange("01 06 00 07 00 14 38 04");
    g_assert_cmpuint(truth().requests, ==, requests);
}

int main(int argc, char **argv)
{
    static const Case cases[] = {
        {"/quirks/each-has-its-effect", each_quirk},
        {"/quirks/a-service-port-always-needs-pc-control", service_port_needs_pc_control},
        {"/scenarios/the-plc-moves-until-pc-control-is-taken", plc},
        {"/scenarios/a-unit-has-its-own-ranges", own_ranges},
        {"/scenarios/a-unit-is-busy-or-deaf", busy_and_deaf},
        {"/scenarios/two-units-share-an-address", shared_address},
        {"/scenarios/another-master-feeds-the-watchdog", other_master},
    };

    return run_cases(argc, argv, cases, G_N_ELEMENTS(cases));
}
