/* Telling an adapter's latency timer from other delays. */
#include "support/rig.h"

static const guint rates[] = {9600, 19200, 38400, 57600, 115200};

static Rig *new_polled_rig(guint baud, const char *commands)
{
    Rd6Settings settings = RD6_SETTINGS_FACTORY;
    Rig *rig = rig_new();

    settings.baud = baud;
    rig_sim(rig, "line %u even; %s", baud, commands);
    ASSERT_OK(rd6_unit_connect(rig->unit, rig->connector, &settings, &error));
    rig_poll_for(rig, 4000);
    return rig;
}

static void test_they_are_noticed_until_they_end(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        g_autoptr(Rig) rig = new_polled_rig(rates[i], "bursts 16");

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
            g_autoptr(Rig) rig = new_polled_rig(rates[i], commands);

            g_assert_false(rig->now->counts.bursts);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/bursts/they-are-noticed-until-they-end",
                    test_they_are_noticed_until_they_end);
    g_test_add_func("/bursts/a-slow-unit-is-not-blamed-on-the-adapter",
                    test_a_slow_unit_is_not_blamed_on_the_adapter);
    return g_test_run();
}
