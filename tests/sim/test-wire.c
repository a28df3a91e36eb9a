/* The simulator's frames, pace and line faults. */
#include "base/error.h"
#include "bench.h"

#define READ_POSITION "01 04 00 02 00 02 D0 0B"
#define POSITION_12272 "01 04 04 00 00 2F F0 E7 F0"
#define READ_ALARMS "01 04 00 00 00 01 31 CA"
#define EMERGENCY "01 04 02 00 40 B8 C0"

#define expect_reply(request, reply) g_assert_cmpstr(exchange(request), ==, reply)

static void guide_frames(void)
{
    command("position 12272");
    expect_reply(READ_POSITION, POSITION_12272);
    expect_reply("01 06 00 07 05 DC 3A C2", "01 06 00 07 05 DC 3A C2");
    expect_reply("01 06 00 2A 00 84 A8 61", "01 06 00 2A 00 84 A8 61");
    expect_reply("01 10 00 07 00 02 04 05 DC 03 E8 73 C1", "01 10 00 07 00 02 F0 09");
    ask("01 10 00 07 00 02 04 03 E8 05 DC");
    expect_reply("01 03 00 07 00 02 75 CA", "01 03 04 03 E8 05 DC 78 8A");
}

static void exceptions(void)
{
    g_assert_cmpstr(ask("01 01 00 00 00 01"), ==, "01 81 01");
    g_assert_cmpstr(ask("01 04 00 11 00 02"), ==, "01 84 02");
    g_assert_cmpstr(ask("01 03 00 14 00 02"), ==, "01 83 02");
    g_assert_cmpstr(ask("01 06 00 28 00 01"), ==, "01 86 02");
    g_assert_cmpstr(ask("01 06 00 10 00 01"), ==, "01 86 02");
    g_assert_cmpstr(ask("01 04 00 00 00 00"), ==, "01 84 03");
    g_assert_cmpstr(ask("01 10 00 00 00 02 02 00 01"), ==, "01 90 03");
    g_assert_cmpuint(truth().undocumented, ==, 5);
}

static void nodes(void)
{
    command("node 7 position -1");
    g_assert_cmpstr(ask("07 04 00 02 00 02"), ==, "07 04 04 FF FF FF FF");
    g_assert_cmpstr(ask("01 04 00 02 00 02"), ==, "01 04 04 00 00 00 00");
    g_assert_cmpstr(ask("02 04 00 02 00 02"), ==, "");
    g_assert_cmpstr(ask("00 06 00 05 00 01"), ==, "");
    expect_reply("01 04 00 02 00 02 D0 0C", "");
    g_assert_cmpuint(truth().requests, ==, 1);
}

static double poll_rate_hz(guint registers)
{
    gint64 start_us = now_us();

    for (int i = 0; i < 100; i++)
        ask("01 04 00 00 00 %x", registers);
    return 100e6 / (double)(now_us() - start_us);
}

/* 13 + 2n characters of 11 bits and two silences of 3.5 characters, at 9600 baud. */
static void pace(void)
{
    g_assert_cmpfloat_with_epsilon(poll_rate_hz(7), 9600 / 11.0 / 34, 0.005);
    g_assert_cmpfloat_with_epsilon((double)bench.first_us, 12.5 * 11e6 / 9600, 3);
    g_assert_cmpfloat_with_epsilon(poll_rate_hz(12), 9600 / 11.0 / 44, 0.005);
    g_assert_cmpuint(truth().silence_violations, ==, 0);
}

static void hasty_master(void)
{
    send_hex(READ_ALARMS);
    listen_for(200, 1200);

    expect_reply(READ_ALARMS, EMERGENCY);
    g_assert_cmpfloat_with_epsilon((double)bench.first_us + 1200, 16 * 11e6 / 9600, 5);
    g_assert_cmpuint(truth().silence_violations, ==, 1);
}

static void framing_by_silence(void)
{
    send_hex("01 04 00 00");
    wait_ms(6);
    expect_reply("00 01 31 CA", EMERGENCY);
    send_hex("01 04 00 00");
    wait_ms(10);
    expect_reply("00 01 31 CA", "");
    expect_reply("FF " READ_ALARMS, "");
    expect_reply(READ_ALARMS, EMERGENCY);
}

static void collisions(void)
{
    for (int rs485 = 0; rs485 <= 1; rs485++) {
        set_up(rs485 ? RD6_INTERFACE_MODBUS : RD6_INTERFACE_PROFIBUS);
        send_hex(READ_ALARMS);
        wait_ms(14);
        send_hex(READ_POSITION);
        g_assert_cmpint(strcmp(listen_for(200, RD6_MS(200)), EMERGENCY) != 0, ==, rs485);
        g_assert_cmpuint(bench.length, ==, 7);
        g_assert_cmpuint(truth().requests, ==, 1);
    }
}

static void late_reply(void)
{
    command("position 12272");
    command("fault late");
    expect_reply(READ_POSITION, "");
    expect_reply(READ_ALARMS, POSITION_12272);
    g_assert_cmpstr(listen_for(200, SILENCE_US), ==, EMERGENCY);
}

static void spoil_one(const char *fault)
{
    command("position 12272");
    command(fault);
    exchange(READ_POSITION);
}

static void spoiled_replies(void)
{
    spoil_one("fault crc");
    g_assert_true(bench.length == 9 && rd6_crc16(bench.reply, 9) != 0);
    spoil_one("fault short");
    g_assert_true(bench.length < 9 && g_str_has_prefix(POSITION_12272, bench.text));
    spoil_one("fault stray-before");
    g_assert_cmpstr(bench.text + 3, ==, POSITION_12272);
    spoil_one("fault stray-after");
    g_assert_true(bench.length == 10 && g_str_has_prefix(bench.text, POSITION_12272));
    spoil_one("fault other-node");
    g_assert_true(bench.reply[0] == 2 && rd6_crc16(bench.reply, 9) == 0);
    spoil_one("fault exception");
    g_assert_true(g_str_has_prefix(bench.text, "01 84 04"));
    expect_reply(READ_POSITION, POSITION_12272);
}

static void lost_writes(void)
{
    command("fault false-ack");
    expect_reply(READ_ALARMS, EMERGENCY);
    g_assert_cmpstr(ask("01 06 00 05 00 01"), ==, "01 06 00 05 00 01");
    command("fault drop-request 2");
    g_assert_cmpstr(ask("01 06 00 05 00 02"), ==, "");
    g_assert_cmpstr(ask("01 06 00 05 00 03"), ==, "");
    g_assert_cmpstr(ask("01 03 00 05 00 01"), ==, "01 03 02 00 50");
    command("fault drop-reply always");
    g_assert_cmpstr(ask("01 06 00 05 00 04"), ==, "");
    g_assert_cmpstr(ask("01 03 00 05 00 01"), ==, "");
    command("fault drop-reply off");
    g_assert_cmpstr(ask("01 03 00 05 00 01"), ==, "01 03 02 00 04");
}

static void echo_bursts_and_delay(void)
{
    command("echo on");
    send_hex(READ_ALARMS);
    g_assert_cmpstr(listen_for(200, RD6_MS(50)), ==, READ_ALARMS " " EMERGENCY);
    command("cable out");
    send_hex(READ_ALARMS);
    g_assert_cmpstr(listen_for(200, RD6_MS(50)), ==, READ_ALARMS);

    command("clear");
    command("delay 100");
    expect_reply(READ_ALARMS, EMERGENCY);
    g_assert_cmpint(bench.first_us / 1000, ==, 114);

    command("bursts 16");
    ask("02 04 00 00 00 01");
    send_hex("01 04 00 00 00 0C F0 0F");
    listen_for(200, RD6_MS(50));
    g_assert_cmpuint(bench.length, ==, 29);
    g_assert_cmpint(bench.last_us - bench.first_us, >=, RD6_MS(16));
    g_assert_cmpint((bench.last_us - bench.first_us) % RD6_MS(16), ==, 0);
}

static void gaps(void)
{
    command("gaps 500");
    expect_reply(READ_ALARMS, EMERGENCY);
    g_assert_cmpfloat_with_epsilon((double)(bench.last_us - bench.first_us), 6 * 11e6 / 9600 + 3000,
                                   3);
    command("gaps 500 2");
    expect_reply(READ_ALARMS, EMERGENCY);
    g_assert_cmpfloat_with_epsilon((double)(bench.last_us - bench.first_us), 6 * 11e6 / 9600 + 500,
                                   3);
}

static void line_settings(void)
{
    command("line 19200 odd");
    expect_reply(READ_ALARMS, "");
    open_port(19200, RD6_PARITY_EVEN);
    expect_reply(READ_ALARMS, "");
    open_port(19200, RD6_PARITY_ODD);
    expect_reply(READ_ALARMS, EMERGENCY);
    g_assert_cmpfloat_with_epsilon((double)bench.last_us, 18.5 * 11e6 / 19200, 3);
}

static void unplugged_adapter(void)
{
    g_autoptr(GError) error = NULL;

    command("adapter out");
    g_assert_null(rd6_connector_open(bench.connector, &RD6_SETTINGS_FACTORY, NULL));
    command("adapter in");
    g_assert_false(bench.port->ops->write(bench.port, bench.reply, 1, NULL));
    g_assert_cmpint(bench.port->ops->read(bench.port, bench.reply, 1, G_MAXINT64, &error), ==, -1);
    g_assert_error(error, RD6_ERROR, RD6_ERROR_PORT);
    open_port(9600, RD6_PARITY_EVEN);
    expect_reply(READ_ALARMS, EMERGENCY);
}

static guint noisy_run(const char *noise, guint *spoiled)
{
    guint digest = 0;

    set_up(RD6_INTERFACE_PROFIBUS);
    command(noise);
    for (int i = 0; i < 1000; i++) {
        send_hex(READ_ALARMS);
        *spoiled += strcmp(listen_for(250, RD6_MS(400)), EMERGENCY) != 0;
        digest = digest * 31 + g_str_hash(bench.text);
        listen_for(400, SILENCE_US);
    }
    return digest;
}

static void seeded_noise(void)
{
    guint spoiled = 0;
    guint digest = noisy_run("noise 20 5", &spoiled);

    g_assert_cmpfloat_with_epsilon(spoiled, 200.0, 40);
    g_assert_cmpuint(noisy_run("noise 20 5", &spoiled), ==, digest);
    g_assert_cmpuint(noisy_run("noise 20 6", &spoiled), !=, digest);
}

static void flood(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (int i = 0; i < 100000; i++)
        send_bytes(&(guint8){(guint8)g_rand_int(random)}, 1);
    wait_ms(5000);
    expect_reply(READ_ALARMS, EMERGENCY);
}

static void bad_commands(void)
{
    const char *const commands[] = {
        "",
        "dance",
        "jam",
        "jam maybe",
        "jam on now",
        "lead-screw 0 300 5",
        "lead-screw 5 300 301",
        "node",
        "node 1",
        "node 2 jam on",
        "node 1 echo on",
        "alarm fire",
        "delay -1",
        "gaps 100 0",
        "line 9601 even",
        "position 1.5",
        "fault crc often",
        "noise 101",
        "model \xFF",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_false(rd6_sim_command(bench.sim, commands[i], &error));
        g_assert_error(error, RD6_ERROR, RD6_ERROR_INVALID);
    }
    expect_reply(READ_ALARMS, EMERGENCY);
}

int main(int argc, char **argv)
{
    static const Case cases[] = {
        {"/frames/match-the-guide", guide_frames},
        {"/frames/bad-requests-get-exceptions", exceptions},
        {"/frames/only-the-addressed-node-answers", nodes},
        {"/frames/silence-ends-one", framing_by_silence},
        {"/pace/a-perfect-master-reaches-the-limit", pace},
        {"/pace/a-hasty-master-is-counted-and-gains-nothing", hasty_master},
        {"/pace/a-request-during-a-reply-is-lost", collisions},
        {"/faults/a-late-reply-holds-back-the-next", late_reply},
        {"/faults/spoil-one-reply-each", spoiled_replies},
        {"/faults/only-a-dropped-reply-keeps-the-write", lost_writes},
        {"/faults/echo-bursts-and-delay", echo_bursts_and_delay},
        {"/faults/gaps-between-characters", gaps},
        {"/faults/other-settings-get-no-answer", line_settings},
        {"/faults/an-unplugged-port-stays-dead", unplugged_adapter},
        {"/faults/noise-follows-its-seed", seeded_noise},
        {"/faults/a-flood-passes", flood},
        {"/commands/bad-ones-change-nothing", bad_commands},
    };

    return run_cases(argc, argv, cases, G_N_ELEMENTS(cases));
}
