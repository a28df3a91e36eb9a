/* A unit that is only watched, on a simulated clock: how often it is read, and its trace. */
#include "dp-rig.h"
#include "record/recorder.h"
#include "record/trace-file.h"

#include "support/scratch.h"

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

static void record(Rig *rig, const Rd6Snapshot *snapshot)
{
    rd6_recorder_add_reading(rig->data, snapshot);
}

static void test_an_encoders_trace(void)
{
    g_autoptr(Rig) rig = dp_rig_new_in_control("mem-bus");
    g_autoptr(Rd6Recorder) recorder = rd6_recorder_new(rig->clock, 10000, NULL, NULL);
    g_autofree char *path = g_build_filename(scratch_folder(), "trace.csv", NULL);
    g_autofree char *text = NULL;
    guint wraps = 0;

    ASSERT_OK(dp_set(rig, "distance-per-revolution=8192 total-resolution=8192", &error));
    rig_sim(rig, "spin 120; alarm battery on");
    rig_poll_for(rig, 100);
    rig->data = recorder;
    rig->on_reading = record;
    rig_poll_for(rig, 1100);

    ASSERT_OK(rd6_trace_file_save(rd6_recorder_get_trace(recorder), path, NULL, &error));
    g_file_get_contents(path, &text, NULL, NULL);
    ASSERT_HOLDS(text, ",battery,");
    ASSERT_HOLDS(text, ",mem-bus,");

    g_autoptr(Rd6Trace) trace = rd6_trace_file_load(path, NULL, NULL);
    const Rd6Legend *legend = rd6_trace_get_legend(trace);
    g_assert_cmpstr(rd6_legend_get_model(legend)->key, ==, "mem-bus");
    g_assert_cmpstr(rd6_channel_format(legend, RD6_CHANNEL_UNIT_SPEED, RD6_SCALE_PULSES).label, ==,
                    "Speed");
    for (gsize i = 1; i < rd6_trace_get_count(trace); i++) {
        const Rd6Sample *sample = rd6_trace_get(trace, i);

        wraps += sample->value[RD6_CHANNEL_POSITION] <
                 rd6_trace_get(trace, i - 1)->value[RD6_CHANNEL_POSITION];
        g_assert_cmpuint(sample->alarms, ==, RD6_ALARM_BATTERY);
        g_assert_cmpint(ABS(sample->value[RD6_CHANNEL_DERIVED_SPEED] - 1200), <, 30);
    }
    g_assert_cmpuint(wraps, >=, 2);

    g_file_set_contents(path, "time,position,profibus_model\n1,5,rd5\n2,5,hx58\n", -1, NULL);
    ASSERT_FAILS(rd6_trace_file_load(path, NULL, &error) != NULL, RD6_ERROR_FILE, "“hx58”");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/profibus/mem-bus/trace", test_an_encoders_trace);
    g_test_add_data_func("/profibus/rd6/fills-the-line", "rd6",
                         test_an_actuator_in_emergency_fills_the_line);
    g_test_add_data_func("/profibus/rd5/fills-the-line", "rd5",
                         test_an_actuator_in_emergency_fills_the_line);
    g_test_add_func("/profibus/hx58/finest-scaling", test_a_sample_holds_the_finest_scaling);
    return g_test_run();
}
