/* Slower polling, which must not slow a halt or starve a watchdog. */
#include "support/rig.h"

static Rig *new_slow_rig(guint interval_ms)
{
    Rd6Settings settings = RD6_SETTINGS_FACTORY;
    Rig *rig = rig_new();

    settings.interval_ms = interval_ms;
    ASSERT_OK(rd6_unit_connect(rig->unit, rig->connector, &settings, &error));
    rig_ask(rig);
    return rig;
}

static void assert_no_gap(Rig *rig, const Rd6Snapshot *snapshot)
{
    g_assert_false(snapshot->reading.after_gap);
}

static void test_readings_come_at_the_interval_and_look_current(void)
{
    g_autoptr(Rig) rig = new_slow_rig(2000);
    guint before = rig_count_frames(rig, RD6_FRAME_REQUEST);

    rig->on_reading = assert_no_gap;
    for (gint64 end_us = rig_now_us(rig) + RD6_MS(19000); rig_now_us(rig) < end_us;) {
        ASSERT_OK(rd6_unit_poll(rig->unit, &error));
        g_assert_true(rd6_snapshot_slow_is_fresh(rig->now, rig_now_us(rig)));
    }
    g_assert_cmpuint(rig_count_frames(rig, RD6_FRAME_REQUEST) - before, ==, 10);

    rig_sim(rig, "cable out");
    rig_poll_for(rig, 3000);
    g_assert_cmpint(rig->now->link, ==, RD6_LINK_SILENT);
}

static void test_the_watchdog_is_fed(void)
{
    g_autoptr(Rig) rig = new_slow_rig(RD6_MAX_INTERVAL_MS);

    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    guint before = rig_count_frames(rig, RD6_FRAME_REQUEST);
    rig_poll_for(rig, 20000);
    g_assert_cmpuint(rig_count_frames(rig, RD6_FRAME_REQUEST) - before, <=, 51);
    ASSERT_OK(rig_move(rig, 400000, &error));
    ASSERT_OK(rig_jog(rig, RD6_NEGATIVE, 2000, &error));
    g_assert_cmphex(rig->now->reading.alarms, ==, 0);
}

static void test_a_halt_is_sent_at_once(void)
{
    for (guint wait_ms = 0; wait_ms < 420; wait_ms += 30) {
        g_autoptr(Rig) rig = new_slow_rig(RD6_MAX_INTERVAL_MS);

        ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
        rig_poll_for(rig, 500 + wait_ms);

        guint next = rig->frames->len;
        gint64 asked_us = rig_now_us(rig);
        rd6_unit_request_emergency(rig->unit);
        ASSERT_OK(rd6_unit_poll(rig->unit, &error));

        const Rd6Frame *frame = &g_array_index(rig->frames, Rd6Frame, next);
        g_autofree char *hex = rig_hex(frame);
        ASSERT_HOLDS(hex, "01 06 00 2A 01 00");
        g_assert_cmpint(frame->time_us - asked_us, <, RD6_MS(5));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/interval/readings-come-at-the-interval-and-look-current",
                    test_readings_come_at_the_interval_and_look_current);
    g_test_add_func("/interval/the-watchdog-is-fed", test_the_watchdog_is_fed);
    g_test_add_func("/interval/a-halt-is-sent-at-once", test_a_halt_is_sent_at_once);
    return g_test_run();
}
