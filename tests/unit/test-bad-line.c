/* The unit's answer to each kind of line fault, and its pace on a good line. */
#include "support/rig.h"

#include "model/rd6.h"

static void assert_slow_values_young(Rig *rig, const Rd6Snapshot *snapshot)
{
    g_assert_cmpint(rig_now_us(rig) - snapshot->reading.slow_time_us, <, RD6_MS(1000));
    g_assert_false(snapshot->reading.after_gap);
    ++*(guint *)rig->data;
}

static void test_good_line(gconstpointer setup)
{
    g_autoptr(Rig) rig = rig_new();
    guint readings = 0;

    rig_sim(rig, "%s", (const char *)setup);
    rig_connect(rig);
    rig->data = &readings;
    rig->on_reading = assert_slow_values_young;
    rig_poll_for(rig, 10000);
    rig->on_reading = NULL;
    g_assert_cmpuint(readings, >=, g_str_has_prefix(setup, "bursts") ? 150 : 250);
    g_assert_cmpfloat_with_epsilon(rig->now->poll_rate_hz, readings / 10.0, 1.5);

    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    ASSERT_OK(rig_move(rig, 5000, &error));
    g_assert_cmpuint(rd6_line_counts_errors(&rig->now->counts), ==, 0);
    g_assert_cmpuint(rig_truth(rig).silence_violations, ==, 0);
}

typedef struct {
    const char *kind;
    Rd6FrameKind shown_as;
    gboolean costs_a_reading;
    const char *advice;
} Fault;

static void test_fault(gconstpointer data)
{
    const Fault *fault = data;
    g_autoptr(Rig) rig = rig_new_ready();

    rig_sim(rig, "fault %s", fault->kind);
    g_assert_cmpint(rd6_unit_poll(rig->unit, NULL), ==, !fault->costs_a_reading);
    if (fault->shown_as == RD6_FRAME_LATE)
        rig_poll_for(rig, 1);
    ASSERT_OK(rd6_unit_poll(rig->unit, &error));
    if (fault->shown_as != RD6_FRAME_LATE)
        g_assert_cmpint(rig->now->reading.after_gap, ==, fault->costs_a_reading);
    g_assert_cmpuint(rig_count_frames(rig, fault->shown_as), ==, 1);
    g_assert_cmpuint(rd6_line_counts_errors(&rig->now->counts), >=, 1);
    g_assert_true(rig->now->in_control);
    g_assert_null(rig->now->line_advice);

    rig_sim(rig, "fault %s always", fault->kind);
    rig_poll_for(rig, 8000);
    ASSERT_HOLDS(fault->costs_a_reading ? rig->now->problem : rig->now->line_advice, fault->advice);
    rig_sim(rig, "clear");
    rig_poll_for(rig, 4000);
    g_assert_cmpint(rig->now->link, ==, RD6_LINK_ONLINE);
    g_assert_null(rig->now->line_advice);
}

static void test_silent_node(void)
{
    g_autoptr(Rig) rig = rig_new();

    rig_sim(rig, "echo on");
    rig_sim(rig, "power off");
    ASSERT_FAILS(rd6_unit_connect(rig->unit, rig->connector, &RD6_SETTINGS_FACTORY, &error),
                 RD6_ERROR_NO_ANSWER, "TD and RD");
    g_assert_cmpint(rig->now->link, ==, RD6_LINK_SILENT);

    rig_poll_for(rig, 60000);
    rig_sim(rig, "power on");
    rig_poll_for(rig, 2000);
    g_assert_true(rig->now->link == RD6_LINK_ONLINE && rig->now->fits_model);
    g_assert_cmpstr(rig->now->problem, ==, "");
    g_assert_cmpfloat(rig->now->poll_rate_hz, <, 26);
    g_assert_cmpuint(rig_truth(rig).silence_violations, ==, 0);
}

static void test_slow_unit(void)
{
    g_autoptr(Rig) rig = rig_new();
    Rd6Settings settings = RD6_SETTINGS_FACTORY;

    rig_sim(rig, "delay 400");
    ASSERT_FAILS(rd6_unit_connect(rig->unit, rig->connector, &settings, &error),
                 RD6_ERROR_NO_ANSWER, "longer timeout");
    rd6_clock_sleep_until(rig->clock, rig_now_us(rig) + RD6_MS(2000));
    settings.timeout_ms = 600;
    ASSERT_OK(rd6_unit_connect(rig->unit, rig->connector, &settings, &error));
    rig_ask(rig);
    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    ASSERT_OK(rig_move(rig, 5000, &error));
}

static void test_flash_pause(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    rig_sim(rig, "flash-pause 2500");
    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 99, NULL, &error));
    g_assert_cmphex(rig->now->unsaved, ==, RD6_PARAM_BIT(RD6_PARAM_KP));
    ASSERT_OK(rd6_unit_save_params(rig->unit, &error));
    g_assert_cmphex(rig->now->unsaved, ==, 0);
    g_assert_cmpint(rig_truth(rig).flash.value[RD6_PARAM_KP], ==, 99);
    g_assert_cmpuint(rig_truth(rig).edges[9], ==, 1);
    g_assert_cmpuint(rig_count_events(rig, RD6_EVENT_LINK_LOST), ==, 0);
}

static void test_power_cycle(void)
{
    g_autoptr(Rig) rig = rig_new_connected();

    /* In emergency all along, so that no new alarm gives the power cycle away. */
    ASSERT_OK(rd6_unit_take_control(rig->unit, &error));
    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 99, NULL, &error));
    rig_sim(rig, "power-cycle");
    rig_poll_for(rig, 1500);
    g_assert_false(rig->now->in_control);
    ASSERT_HOLDS(rig->now->problem, "switched off");
    g_assert_cmpint(rig->now->params.value[RD6_PARAM_KP], ==, 80);
    g_assert_cmphex(rig->now->unsaved, ==, 0);
}

static void test_adapter_returns(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_KP, 99, NULL, &error));
    guint64 writes = rig_truth(rig).writes;
    rig_sim(rig, "adapter out");
    rig_poll_for(rig, 3000);
    g_assert_cmpint(rig->now->link, ==, RD6_LINK_PORT_GONE);
    rig_sim(rig, "adapter in");
    rig_poll_for(rig, 1000);
    g_assert_cmpint(rig->now->link, ==, RD6_LINK_ONLINE);
    g_assert_true(!rig->now->in_control && rig->now->left_in_control);
    g_assert_cmphex(rig->now->unsaved, ==, RD6_PARAM_BIT(RD6_PARAM_KP));
    g_assert_cmpuint(rig_truth(rig).writes, ==, writes);

    ASSERT_OK(rd6_unit_disconnect(rig->unit, &error));
    g_assert_cmphex(rig_truth(rig).extra_commands, ==, 0);
}

static void test_halt_outlasts_silence(void)
{
    g_autoptr(Rig) rig = rig_new_ready();

    rig_sim(rig, "cable out");
    rd6_unit_request_emergency(rig->unit);
    rig_poll_for(rig, 10000);
    g_assert_true(rig->now->halt_pending);
    rig_sim(rig, "cable in");
    rig_poll_for(rig, 1500);
    g_assert_false(rig->now->halt_pending);
    g_assert_cmphex(rig_truth(rig).control_word, ==, 0x0100);
}

static void test_disconnect_on_dead_line(void)
{
    g_autoptr(Rig) rig = rig_new_ready();
    gint64 start_us = rig_now_us(rig);

    ASSERT_OK(rd6_unit_move(rig->unit, 4000000, &error));
    rig_sim(rig, "cable out");
    ASSERT_FAILS(rd6_unit_disconnect(rig->unit, &error), RD6_ERROR_NO_ANSWER, "watchdog");
    g_assert_cmpint(rig_now_us(rig) - start_us, <, RD6_MS(5000));
    g_assert_cmpint(rig->now->link, ==, RD6_LINK_CLOSED);
    g_assert_false(rig_truth(rig).moving);
}

int main(int argc, char **argv)
{
    static const Fault faults[] = {
        {"drop-reply", RD6_FRAME_TIMEOUT, TRUE, "cable"},
        {"late", RD6_FRAME_LATE, TRUE, "longer timeout"},
        {"crc", RD6_FRAME_DAMAGED, TRUE, "parity"},
        {"short", RD6_FRAME_DAMAGED, TRUE, "termination"},
        {"stray-before", RD6_FRAME_STRAY, FALSE, "bias"},
        {"stray-after", RD6_FRAME_STRAY, FALSE, "bias"},
        {"other-node", RD6_FRAME_FOREIGN, TRUE, "Another node"},
        {"exception", RD6_FRAME_EXCEPTION, TRUE, "refused the read from register 0x00"},
    };

    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/line/polls-at-the-limit-of-the-wire", "clear", test_good_line);
    g_test_add_data_func("/line/an-echo-costs-nothing", "echo on", test_good_line);
    g_test_add_data_func("/line/bursts-are-read-whole", "bursts 20", test_good_line);
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autofree char *path =
            g_strconcat("/line/counted-survived-and-explained/", faults[i].kind, NULL);
        g_test_add_data_func(path, &faults[i], test_fault);
    }
    g_test_add_func("/line/a-silent-node-is-picked-up-when-it-answers", test_silent_node);
    g_test_add_func("/line/a-slow-unit-works-with-a-longer-timeout", test_slow_unit);
    g_test_add_func("/line/a-pause-after-save-is-no-lost-link", test_flash_pause);
    g_test_add_func("/line/a-short-power-cut-is-noticed", test_power_cycle);
    g_test_add_func("/line/a-returning-adapter-resumes-watching-only", test_adapter_returns);
    g_test_add_func("/line/a-halt-is-delivered-when-the-link-returns", test_halt_outlasts_silence);
    g_test_add_func("/line/disconnect-gives-up-on-a-dead-line", test_disconnect_on_dead_line);
    return g_test_run();
}
