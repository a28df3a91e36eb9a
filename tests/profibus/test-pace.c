/* How often a unit that is only watched is read, on a simulated clock. */
#include "dp-rig.h"
#include "record/sample.h"

static Rig *watch(const char *model, guint baud)
{
    Rig *rig = dp_rig_new(model);
    Rd6Settings settings = rd6_profibus_protocol.default_settings;

    settings.baud = baud;
    ASSERT_OK(rd6_unit_connect(rig->unit, rig->connector, &settings, &error));
    rig_poll_for(rig, 5000);
    return rig;
}

/* Reading all parameters takes over a second here, which once counted as a lost unit. */
static void test_an_actuator_in_emergency_fills_the_line(gconstpointer model)
{
    const double cycle_bits = 2 * 23 * 11 + 11 + 33;

    for (guint baud = 9600; baud <= 19200; baud *= 2) {
        g_autoptr(Rig) rig = watch(model, baud);

        g_assert_true(rig->now->reading.alarms & RD6_ALARM_EMERGENCY);
        g_assert_cmpfloat(rig->now->poll_rate_hz, >, 0.9 * baud / cycle_bits);
        dp_assert_well_behaved(rig);
    }
}

static void test_a_sample_holds_the_finest_scaling(void)
{
    g_autoptr(Rig) rig = watch("hx58", 19200);
    Rd6Sample sample = rd6_sample_take(rig->now, rd6_clock_real(), NULL);

    g_assert_cmpuint(sample.distance_per_revolution, ==, 65536);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/profibus/rd6/fills-the-line", "rd6",
                         test_an_actuator_in_emergency_fills_the_line);
    g_test_add_data_func("/profibus/rd5/fills-the-line", "rd5",
                         test_an_actuator_in_emergency_fills_the_line);
    g_test_add_func("/profibus/hx58/finest-scaling", test_a_sample_holds_the_finest_scaling);
    return g_test_run();
}
