/* The simulated unit's motion, alarms and flash, against the guide's figures. */
#include "master.h"

#include "model/rd6.h"

#include <math.h>

static void scale(guint pulses)
{
    put32(0x09, pulses * 32767 - 1);
    put32(0x0B, pulses * 32767 - 1);
    put(0x00, pulses);
}

static void fresh_unit(void)
{
    g_assert_cmpstr(ask("01 03 00 00 00 15"), ==,
                    "01 03 2A 10 00 00 01 00 00 00 00 C3 50 00 50 00 0A 00 0A 00 0A 07 FF EF FF "
                    "07 FF EF FF 07 D0 07 D0 00 00 00 00 00 00 00 00 00 00 03 E8");
    g_assert_cmphex(get(4, 0x07, 1), ==, 0x181A);
    g_assert_cmphex(get(4, 0x10, 2), ==, 0x01021101);
    pulse(RESET);
    control(READY | JOG_PLUS);
    wait_ms(500);
    g_assert_cmphex(get(3, 0x2A, 1), ==, 0x85);
    expect_alarms(0x40);
    expect_position(0);
}

static void emergency(void)
{
    make_ready();
    expect_alarms(0);
    start(400000);
    wait_ms(1000);
    control(0x04);
    g_assert_false(truth().moving);
    control(0x04 | RESET);
    control(READY);
    expect_alarms(0x40);
    pulse(RESET);
    expect_alarms(0);
    g_assert_false(truth().moving);
}

static void trapezoid(void)
{
    make_ready();
    put(0x0E, 600);
    put(0x08, 5);
    /* 1 s up to 10 rev/s and 2 s down cover 15 turns; the other 25 take 2.5 s. */
    start(40 * 4096);
    g_assert_cmpfloat_with_epsilon(finish().seconds, 5.55, 0.07);
    expect_position(40 * 4096);
    expect_states(IN_POSITION | ENABLED | REACHED);
    control(READY | RELEASE);
    expect_states(IN_POSITION | REACHED);
}

static void random_moves(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (int i = 0; i < 200; i++) {
        gint32 pulses = g_rand_int_range(random, 1, 4097);
        gint32 target = g_rand_int_range(random, -30 * pulses, 30 * pulses) >> (i % 12);
        guint up = 1U << g_rand_int_range(random, 1, 9);
        guint down = 1U << g_rand_int_range(random, 1, 9);
        double top = g_rand_int_range(random, 5, 51);
        double turns = fabs((double)target / pulses);
        double ramps = 0.5 / up + 0.5 / down;
        double peak = MIN(top, sqrt(turns / ramps));

        set_up(RD6_INTERFACE_PROFIBUS);
        scale((guint)pulses);
        put(0x07, up);
        put(0x08, down);
        put(0x0E, (guint)top * 60);
        put(0x0F, (guint)i % 2);
        make_ready();
        start(target);

        Move move = finish();
        g_assert_cmpfloat(move.seconds, <, (target != 0 ? turns / peak + peak * ramps : 0) + 0.1);
        g_assert_cmpint(target > 0 ? move.highest : -MIN(move.lowest, 0), <=, ABS(target) + 1);
        expect_position(target);
    }
}

static void gains(void)
{
    gint32 lag[3];
    Move moves[3];

    for (int i = 0; i < 3; i++) {
        set_up(RD6_INTERFACE_PROFIBUS);
        make_ready();
        put(0x05, i == 0 ? 80 : 20);
        put(0x06, i == 2 ? 250 : 10);
        start(40960);
        wait_ms(900);
        lag[i] = get(4, 5, 2);
        moves[i] = finish();
        expect_position(40960);
    }
    g_assert_cmpint(lag[0], >, 100);
    g_assert_cmpint(lag[1], >, 3 * lag[0]);
    g_assert_cmpint(lag[2], <, lag[1] / 2);
    g_assert_cmpint(moves[0].highest, <=, 40961);
    g_assert_cmpint(moves[2].highest, >, 40980);
    g_assert_cmpfloat(moves[2].seconds, >, moves[0].seconds + 0.03);
}

static void arrival_bits(void)
{
    make_ready();
    put(0x02, 500);
    start(1000);
    finish();
    expect_states(ENABLED | REACHED);
    wait_ms(500);
    expect_states(IN_POSITION | ENABLED | REACHED);
    start(90000);
    expect_states(IN_POSITION | ENABLED | REACHED | RUNNING | EXECUTING);
    wait_ms(100);
    expect_states(ENABLED | RUNNING | EXECUTING);
}

static void override(void)
{
    make_ready();
    start(400000);
    wait_ms(1000);
    control(READY | JOG_MINUS);
    put32(0x2B, (guint32)-500);
    /* At 10 rev/s after 5 turns, it needs 5 more to turn round. */
    g_assert_cmpint(finish().highest, >, 10 * 4096);
    expect_position(-500);
    control(READY);
    put32(0x2B, 5000);
    g_assert_false(truth().moving);
}

static void jogs(void)
{
    const guint endings[] = {READY, READY | JOG_PLUS | JOG_MINUS, 0x80 | JOG_MINUS};

    make_ready();
    put(0x0D, 600);
    for (gsize i = 0; i < G_N_ELEMENTS(endings); i++) {
        control(READY | JOG_MINUS);
        wait_ms(2500);
        g_assert_cmpint((gint16)get(4, 4, 1), ==, -600);
        control(endings[i]);
        g_assert_cmpfloat_with_epsilon(finish().seconds, 1.03, 0.06);
    }
}

static void velocity_refresh(void)
{
    guint changes = 0;
    gint32 last = 0;

    make_ready();
    put(0x07, 1);
    control(READY | JOG_PLUS);
    for (gint64 end_us = now_us() + RD6_MS(5000); now_us() < end_us;) {
        gint32 velocity = get(4, 4, 1);
        changes += velocity != last;
        last = velocity;
    }
    g_assert_cmpuint(changes, ==, 5);
}

static void steps(void)
{
    make_ready();
    control(READY | STEP | JOG_PLUS);
    wait_ms(2000);
    control(READY | STEP | JOG_PLUS);
    finish();
    expect_position(1000);
    put(0x14, 1300);
    control(READY | STEP | JOG_MINUS);
    control(READY);
    finish();
    expect_position(-300);
}

/* Example 2 of section 6.3. The way from one switch to the other takes half an hour. */
static void limit_switches(void)
{
    scale(100);
    put32(0x12, (guint32)-500);
    make_ready();
    pulse(PRESET);
    control(READY | JOG_PLUS);
    wait_ms(3600000);
    expect_position(3276199);
    expect_states(ENABLED | 0x08);
    control(READY | JOG_MINUS);
    wait_ms(3600000);
    expect_position(-3277199);
    expect_states(ENABLED | 0x10);
    start(3276200);
    expect_alarms(0x60);
    expect_position(-3277199);
}

static void lead_screw(void)
{
    make_ready();
    command("lead-screw -5 300 20");
    start(3 * 4096);
    wait_ms(3000);
    g_assert_cmpfloat_with_epsilon(truth().carriage_mm, 5, 0.001);
    g_assert_cmpuint(truth().hard_stop_touches, ==, 0);

    start(400000);
    wait_ms(3000);
    expect_alarms(0x48);
    expect_position(4 * 4096);
    g_assert_cmpuint(truth().hard_stop_touches, ==, 1);

    make_ready();
    start(-400000);
    wait_ms(8000);
    expect_position(-56 * 4096);
    g_assert_cmpuint(truth().hard_stop_touches, ==, 2);
}

static void jam(void)
{
    make_ready();
    command("jam on");
    start(4096);
    wait_ms(2000);
    expect_states(ENABLED | EXECUTING | 0x1000);
    g_assert_cmpint(get(4, 5, 2), ==, 4096);
    control(0x80);
    command("jam off");
    wait_ms(1000);
    expect_position(0);

    command("jam on");
    start(400000);
    wait_ms(1400); /* 50000 pulses at 10 rev/s² take 1.56 s */
    expect_alarms(0);
    wait_ms(200);
    expect_alarms(0x48);
}

static void alarm_resets(void)
{
    make_ready();
    command("alarm undervoltage on");
    pulse(RESET);
    expect_alarms(0x440);
    g_assert_cmpint(get(4, 0x0A, 1), <, 20000);
    command("alarm undervoltage off");
    command("alarm overcurrent");
    expect_alarms(0x4C0);
    command("alarm flash-memory-error");
    command("alarm axis-not-synchronized");
    pulse(RESET);
    expect_alarms(0x52);
}

static void wrong_parameters(void)
{
    make_ready();
    put(0x00, 1024);
    put(0x07, 501);
    expect_alarms(0x41);
    g_assert_cmphex(get(4, 8, 2), ==, 1 << 2 | 1 << 4 | 1 << 5);
    put32(0x09, 33553407);
    put32(0x0B, 33553408);
    put(0x07, 500);
    pulse(RESET);
    expect_alarms(0x41);
    g_assert_cmphex(get(4, 8, 2), ==, 1 << 5);
    put32(0x0B, 33553407);
    expect_alarms(0x41);
    pulse(RESET);
    expect_alarms(0);
    g_assert_cmpuint(truth().invalid_writes, ==, 5);
}

static void watchdog(void)
{
    make_ready();
    control(READY | WATCHDOG | JOG_PLUS);
    for (int i = 0; i < 3; i++) {
        wait_ms(950);
        expect_alarms(0);
    }
    wait_ms(950);
    ask("07 04 00 00 00 01");
    g_assert_true(truth().moving);
    wait_ms(50);
    g_assert_false(truth().moving);
    expect_alarms(0x840);
}

static void preset(void)
{
    make_ready();
    command("position 5000");
    put32(0x12, 200);
    pulse(SAVE);
    expect_position(5000);
    pulse(PRESET);
    expect_position(200);
    g_assert_cmpint(get(3, 0x10, 2), ==, 4800);
    command("power-cycle");
    wait_ms(300);
    expect_position(200);
    g_assert_cmpint(truth().shaft, ==, 5000);
}

static void flash(void)
{
    make_ready();
    command("flash-pause 150");
    put(0x05, 90);
    control(READY | SAVE);
    g_assert_cmpstr(ask("01 03 00 05 00 01"), ==, "");
    put(0x05, 100);
    command("power-cycle");
    wait_ms(290);
    g_assert_cmpstr(ask("01 03 00 05 00 01"), ==, "");
    g_assert_cmpint(get(3, 0x05, 1), ==, 90);
    g_assert_cmpint(get(3, 0x29, 2), ==, 0);
    expect_alarms(0x40);

    command("clear");
    make_ready();
    pulse(DEFAULTS);
    g_assert_cmpint(truth().flash.value[RD6_PARAM_KP], ==, 80);
    g_assert_cmpuint(truth().edges[9], ==, 1);
}

static void other_models(void)
{
    command("model rd5");
    g_assert_cmphex(get(4, 0x11, 1), ==, 0x1101);
    g_assert_cmpint(get(3, 0x04, 1), ==, 80);
    g_assert_cmpint(get(3, 0x0C, 1), ==, 2000);
    g_assert_cmpint(get(3, 0x13, 1), ==, 1000);
    command("model other");
    g_assert_cmphex(get(4, 0x11, 1) >> 8, <, 0x10);
}

int main(int argc, char **argv)
{
    static const Case cases[] = {
        {"/unit/starts-in-emergency-under-fieldbus-control", fresh_unit},
        {"/unit/poses-as-other-models", other_models},
        {"/move/follows-the-trapezoid", trapezoid},
        {"/move/ends-exactly-and-soon-at-any-scaling", random_moves},
        {"/move/gains-change-lag-and-overshoot", gains},
        {"/move/arrival-bits-wait-and-go-stale", arrival_bits},
        {"/move/a-new-target-redirects-and-a-jog-does-not", override},
        {"/jog/brakes-on-release-both-bits-or-stop", jogs},
        {"/jog/velocity-changes-once-a-second", velocity_refresh},
        {"/jog/one-step-for-each-edge", steps},
        {"/jog/ends-at-the-limit-switches", limit_switches},
        {"/alarm/emergency-halts-and-latches", emergency},
        {"/alarm/a-lead-screw-ends-at-its-hard-stops", lead_screw},
        {"/alarm/a-jam-ends-in-a-following-error", jam},
        {"/alarm/reset-needs-the-cause-gone", alarm_resets},
        {"/alarm/wrong-parameters-are-listed", wrong_parameters},
        {"/alarm/watchdog-halts-after-a-silent-second", watchdog},
        {"/flash/only-bit-11-moves-the-zero", preset},
        {"/flash/only-saved-values-survive", flash},
    };

    return run_cases(argc, argv, cases, G_N_ELEMENTS(cases));
}
