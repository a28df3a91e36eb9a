/* Telling an adapter's latency timer from other delays, and polling behind a timer of 1 ms. */
#include "modbus/rtu.h"
#include "support/rig.h"

static const guint rates[] = {9600, 19200, 38400, 57600, 115200};

static Rig *new_polled_rig(guint baud, const char *commands, guint span_ms)
{
    Rd6Settings settings = RD6_SETTINGS_FACTORY;
    Rig *rig = rig_new();

    settings.baud = baud;
    rig_sim(rig, "line %u even; %s", baud, commands);
    ASSERT_OK(rd6_unit_connect(rig->unit, rig->connector, &settings, &error));
    rig_poll_for(rig, span_ms);
    return rig;
}

static void test_they_are_noticed_until_they_end(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        g_autoptr(Rig) rig = new_polled_rig(rates[i], "bursts 16", 4000);

        g_test_message("%u baud: %.1f Hz", rates[i], rig->now->poll_rate_hz);
        g_assert_true(rig->now->counts.bursts);
        rig_sim(rig, "bursts 1");
        rig_poll_for(rig, 3000);
        g_test_message("then %.1f Hz", rig->now->poll_rate_hz);
        g_assert_false(rig->now->counts.bursts);
    }
}

static void test_a_slow_unit_is_not_blamed_on_the_adapter(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        for (guint delay_ms = 2; delay_ms <= 18; delay_ms += 2) {
            g_autofree char *commands = g_strdup_printf("bursts 1; delay %u", delay_ms);
            g_autoptr(Rig) rig = new_polled_rig(rates[i], commands, 4000);

            g_assert_false(rig->now->counts.bursts);
        }
    }
}

/* The readings of one second, which need 6.08 ms each on the wire and 7 ms with whole ticks. */
static guint count_readings(Rig *rig)
{
    guint before = rig_count_frames(rig, RD6_FRAME_REPLY);

    rig_poll_for(rig, 1000);
    return rig_count_frames(rig, RD6_FRAME_REPLY) - before;
}

static void test_the_wait_for_a_tick_counts_as_silence(void)
{
    g_autoptr(Rig) rig = new_polled_rig(115200, "bursts 1", 300);

    g_assert_cmpuint(count_readings(rig), >, 155);
    g_assert_cmpuint(rig_truth(rig).silence_violations, ==, 0);
}

static void test_a_unit_that_pauses_gets_its_whole_silence(void)
{
    static const guint gaps_us[] = {10, 25, 60, 240, 300, 450, 740};
    static const char *const places[] = {"", "1", "2", "6", "16"};

    for (gsize rate = 2; rate < G_N_ELEMENTS(rates); rate++) {
        for (gsize i = 0; i < G_N_ELEMENTS(gaps_us) * G_N_ELEMENTS(places); i++) {
            g_autofree char *commands =
                g_strdup_printf("bursts 1; gaps %u %s", gaps_us[i / G_N_ELEMENTS(places)],
                                places[i % G_N_ELEMENTS(places)]);
            g_autoptr(Rig) rig = new_polled_rig(rates[rate], commands, 1000);

            g_test_message("%u baud, %s", rates[rate], commands);
            g_assert_cmpuint(rig_truth(rig).silence_violations, ==, 0);
        }
    }
}

static void test_a_unit_that_begins_to_pause_is_noticed(void)
{
    g_autoptr(Rig) rig = new_polled_rig(115200, "bursts 1", 300);

    rig_sim(rig, "gaps 600 2");
    rig_poll_for(rig, 100);

    guint64 violations = rig_truth(rig).silence_violations;
    g_assert_cmpuint(violations, <=, 3);
    rig_poll_for(rig, 1000);
    g_assert_cmpuint(rig_truth(rig).silence_violations, ==, violations);
    rig_sim(rig, "gaps 0");
    g_assert_cmpuint(count_readings(rig), <=, 143);
}

static void test_a_write_waits_from_the_delivery(void)
{
    g_autoptr(Rig) rig = new_polled_rig(115200, "bursts 1", 300);
    guint early_reads = 0, writes = 0;

    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    for (int i = 1; i <= 5; i++) {
        rig_start_move(rig, i * 100000, 100);
        rig_halt(rig, FALSE);
    }
    for (guint i = 1; i < rig->frames->len; i++) {
        const Rd6Frame *frame = &g_array_index(rig->frames, Rd6Frame, i);
        gboolean is_early = frame->time_us - frame[-1].time_us < 1750;

        if (frame->kind == RD6_FRAME_REQUEST && rd6_function_is_read(frame->function)) {
            early_reads += is_early;
        } else if (frame->kind == RD6_FRAME_REQUEST) {
            g_assert_false(is_early);
            writes++;
        }
    }
    g_assert_cmpuint(early_reads, >, 0);
    g_assert_cmpuint(writes, >, 20);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/bursts/they-are-noticed-until-they-end",
                    test_they_are_noticed_until_they_end);
    g_test_add_func("/bursts/a-slow-unit-is-not-blamed-on-the-adapter",
                    test_a_slow_unit_is_not_blamed_on_the_adapter);
    g_test_add_func("/bursts/the-wait-for-a-tick-counts-as-silence",
                    test_the_wait_for_a_tick_counts_as_silence);
    g_test_add_func("/bursts/a-unit-that-pauses-gets-its-whole-silence",
                    test_a_unit_that_pauses_gets_its_whole_silence);
    g_test_add_func("/bursts/a-unit-that-begins-to-pause-is-noticed",
                    test_a_unit_that_begins_to_pause_is_noticed);
    g_test_add_func("/bursts/a-write-waits-from-the-delivery",
                    test_a_write_waits_from_the_delivery);
    return g_test_run();
}
