/* The ring and its pyramid, the plot's geometry, and the figures of curves known in closed form. */
#include "samples.h"

#include "record/axis.h"
#include "record/figures.h"
#include "record/plot.h"
#include "record/view.h"

#include <math.h>

static void append(Rd6Trace *trace, Rd6Sample sample)
{
    rd6_trace_append(trace, &sample);
}

static void test_summaries_agree_with_counting(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    g_autoptr(Rd6Trace) ring = rd6_trace_new(3000);

    for (gsize i = 0; i < 7777; i++)
        append(ring, noisy_sample(i, random));
    g_assert_cmpuint(rd6_trace_get_count(ring), >=, 3000);
    g_assert_cmpuint(rd6_trace_get_count(ring), <, 4000);

    Rd6Span span = {quiet_sample(5003).time_us, quiet_sample(7770).time_us};
    g_autoptr(Rd6Trace) slice = rd6_trace_slice(ring, span);
    for (gsize i = 7777; i < 12000; i++)
        append(ring, noisy_sample(i, random));
    g_assert_cmpuint(rd6_trace_get_count(slice), ==, 2768);

    for (int round = 0; round < 400; round++) {
        const Rd6Trace *trace = round % 2 ? ring : slice;
        gint32 count = (gint32)rd6_trace_get_count(trace);
        gint32 first = g_rand_int_range(random, 0, count);
        gint32 end = g_rand_int_range(random, first, count) + 1;
        gint32 min = G_MAXINT32, max = G_MININT32;
        for (gint32 i = first; i < end; i++) {
            min = MIN(min, rd6_trace_get(trace, i)->value[RD6_CHANNEL_CURRENT]);
            max = MAX(max, rd6_trace_get(trace, i)->value[RD6_CHANNEL_CURRENT]);
        }
        Rd6Summary summary = rd6_trace_summarize(trace, first, end);
        g_assert_cmpint(summary.min[RD6_CHANNEL_CURRENT], ==, min);
        g_assert_cmpint(summary.max[RD6_CHANNEL_CURRENT], ==, max);
        g_assert_cmpuint(rd6_trace_find(trace, rd6_trace_get(trace, first)->time_us), ==, first);
    }
}

static void test_eight_hours_keep_one_odd_sample(void)
{
    const gsize odd = 345679;
    g_autoptr(Rd6Trace) trace = rd6_trace_new(RD6_TRACE_CAPACITY);

    for (gsize i = 0; i < EIGHT_HOURS; i++) {
        Rd6Sample sample = quiet_sample(i);
        sample.value[RD6_CHANNEL_FOLLOWING_ERROR] = i == odd ? -900 : 0;
        sample.alarms = i == odd ? RD6_ALARM_OVERCURRENT : 0;
        sample.after_gap = i == odd + 100000;
        append(trace, sample);
    }
    g_assert_cmpuint(rd6_trace_get_count(trace), ==, EIGHT_HOURS);
    g_assert_cmpuint(rd6_trace_get_bytes(trace), <, 64000000);

    for (int width = 1; width < 3000; width = width * 3 + 1) {
        g_autoptr(Rd6Plot) plot = rd6_plot_new(trace, rd6_trace_get_span(trace), width);
        g_autoptr(GArray) line = rd6_plot_line(plot, RD6_CHANNEL_FOLLOWING_ERROR);
        g_autoptr(GArray) runs = rd6_plot_runs(plot, RD6_ALARM_OVERCURRENT, 0);
        g_autoptr(GArray) gaps = rd6_plot_gaps(plot);
        double low = 0, high = 0;

        rd6_line_widen(line, 1, &low, &high);
        g_assert_cmpfloat(low, ==, -900);
        g_assert_cmpuint(line->len, <=, 4 * width);
        g_assert_cmpuint(gaps->len, ==, 1);
        g_assert_cmpuint(runs->len, ==, 1);
        g_assert_cmpfloat_with_epsilon(g_array_index(runs, Rd6Run, 0).from_x,
                                       (double)odd / EIGHT_HOURS * width, 1.34);
    }
}

/* "x:value", with a bar where the line is broken. The plot has a pixel for each interval. */
static void assert_line(const Rd6Trace *trace, Rd6Channel channel, gsize first, gsize last,
                        const char *expected)
{
    Rd6Span span = {quiet_sample(first).time_us, quiet_sample(last).time_us};
    g_autoptr(Rd6Plot) plot = rd6_plot_new(trace, span, (int)(last - first));
    g_autoptr(GArray) line = rd6_plot_line(plot, channel);
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < line->len; i++) {
        const Rd6Point *point = &g_array_index(line, Rd6Point, i);
        g_string_append_printf(text, "%s%g:%g", point->starts ? "|" : " ", point->x, point->value);
    }
    g_assert_cmpstr(text->str, ==, expected);
}

static Rd6Sample sample_with(gsize index, Rd6Channel channel, gint32 value)
{
    Rd6Sample sample = quiet_sample(index);

    sample.value[channel] = value;
    return sample;
}

static void test_lines_break_at_gaps_and_reach_the_edges(void)
{
    g_autoptr(Rd6Trace) trace = rd6_trace_new(100);
    Rd6Sample resumed = sample_with(20, RD6_CHANNEL_POSITION, 500);

    resumed.after_gap = TRUE;
    append(trace, sample_with(0, RD6_CHANNEL_POSITION, 0));
    append(trace, sample_with(4, RD6_CHANNEL_POSITION, 40));
    append(trace, resumed);
    append(trace, sample_with(24, RD6_CHANNEL_POSITION, 540));
    assert_line(trace, RD6_CHANNEL_POSITION, 2, 22, "|0:20 2:40|18:500 20:520");
    assert_line(trace, RD6_CHANNEL_POSITION, 1, 3, "|0:10 2:30");
    assert_line(trace, RD6_CHANNEL_POSITION, 6, 12, "");
    g_assert_null(rd6_trace_get_at(trace, quiet_sample(10).time_us));
    g_assert_false(rd6_sample_has(rd6_trace_get(trace, 2), RD6_CHANNEL_DERIVED_SPEED));
}

static void test_slow_values_are_drawn_only_where_measured(void)
{
    g_autoptr(Rd6Trace) trace = rd6_trace_new(1000);

    for (gsize i = 0; i <= 110; i++) {
        Rd6Sample sample = sample_with(i, RD6_CHANNEL_VOLTAGE, (gint32)i);
        sample.slow_measured = i == 0 || i == 20 || i == 100;
        append(trace, sample);
    }
    assert_line(trace, RD6_CHANNEL_VOLTAGE, 0, 110, "|0:0 20:20|100:100");
}

static void test_the_axis_stands_until_its_start(void)
{
    g_autoptr(Rd6Trace) trace = rd6_trace_new(100);
    Rd6Sample first = sample_with(6, RD6_CHANNEL_POSITION, 389);

    first.value[RD6_CHANNEL_TARGET] = 1000;
    rd6_sample_set_start_age(&first, 4 * INTERVAL_US);
    append(trace, quiet_sample(0));
    append(trace, first);
    assert_line(trace, RD6_CHANNEL_POSITION, 0, 8, "|0:0 2:0 6:389");
    assert_line(trace, RD6_CHANNEL_TARGET, 0, 8, "|0:0 2:0 2:1000 6:1000");
    /* 389 pulses in 155.6 ms are 2500 a second, or 36.6 rpm. */
    g_assert_cmpint(rd6_trace_get(trace, 1)->value[RD6_CHANNEL_DERIVED_SPEED], ==, 366);
}

static void test_speed_follows_the_real_times(void)
{
    static const int times_ms[] = {0, 39, 139, 150, 250};
    g_autoptr(Rd6Trace) trace = rd6_trace_new(100);

    /* 10 pulses a millisecond at 1000 a turn are 600 rpm. */
    for (gsize i = 0; i < G_N_ELEMENTS(times_ms); i++) {
        Rd6Sample sample = sample_with(0, RD6_CHANNEL_POSITION, -10 * times_ms[i]);
        sample.time_us += RD6_MS(times_ms[i]);
        sample.distance_per_revolution = 1000;
        append(trace, sample);
        g_assert_cmpint(rd6_trace_get(trace, i)->value[RD6_CHANNEL_DERIVED_SPEED], ==,
                        i > 0 ? -6000 : 0);
    }
    append(trace, sample_with(20, RD6_CHANNEL_POSITION, 99000000));
    append(trace, sample_with(21, RD6_CHANNEL_POSITION, 0));
    g_assert_false(rd6_sample_has(rd6_trace_get_last(trace), RD6_CHANNEL_DERIVED_SPEED));
}

static void test_axes_have_round_ticks_around_the_values(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    Rd6Axis plain = rd6_axis_fit(0, 100, 1, 6);

    g_assert_true(plain.first == 0 && plain.step == 20 && plain.count == 6 && plain.decimals == 0);
    for (int round = 0; round < 5000; round++) {
        double size = pow(10, g_rand_double_range(random, -4, 9));
        double low = g_rand_double_range(random, -50, 50) * size;
        double high = low + (round % 5 ? size : 0);
        int most = g_rand_int_range(random, 3, 12);
        Rd6Axis axis = rd6_axis_fit(low, high, size / 10, most);
        g_assert_true(axis.low < low && axis.high > high);
        g_assert_true(axis.count >= 2 && axis.count <= most + 1);
        g_assert_cmpfloat(axis.step * pow(10, axis.decimals), >, 0.999);
    }

    Rd6TimeAxis time = rd6_time_axis_fit((Rd6Span){RD6_MS(-1200), RD6_MS(3000)}, 0, FALSE, 10);
    g_assert_true(time.first_us == RD6_MS(-1000) && time.step_us == RD6_MS(500));
    g_assert_true(time.count == 9 && time.decimals == 1);
    time = rd6_time_axis_fit((Rd6Span){1, 8 * G_TIME_SPAN_HOUR}, 0, TRUE, 10);
    g_assert_cmpint(time.step_us, ==, G_TIME_SPAN_HOUR);
}

static void test_view_zooms_about_its_anchor_within_bounds(void)
{
    Rd6View view = {.bounds = {0, RD6_MS(100000)}};

    rd6_view_fit(&view);
    rd6_view_zoom(&view, 0.1, RD6_MS(20000));
    g_assert_true(view.span.from_us == RD6_MS(18000) && view.span.to_us == RD6_MS(28000));
    rd6_view_pan(&view, RD6_MS(500000));
    g_assert_true(view.span.from_us == RD6_MS(90000) && view.span.to_us == RD6_MS(100000));
    rd6_view_zoom(&view, 1e6, RD6_MS(95000));
    g_assert_true(view.span.from_us == 0 && view.span.to_us == RD6_MS(100000));
    rd6_view_zoom(&view, 1e-9, 0);
    g_assert_cmpint(view.span.to_us, ==, RD6_MS(100));
}

/* --- Figures. A curve gives the share of the way that is done `t` seconds after the command. ---
 */

#define TAU 0.4
#define OMEGA 6.0
#define ZETA 0.3
#define DAMPED (OMEGA * sqrt(1 - ZETA * ZETA))

static double ramp(double t)
{
    return MIN(t / 2, 1);
}

static double lag(double t)
{
    return 1 - exp(-t / TAU);
}

static double swing(double t)
{
    return 1 - exp(-ZETA * OMEGA * t) * (cos(DAMPED * t) + ZETA * OMEGA / DAMPED * sin(DAMPED * t));
}

/* Up to 1.2 at 1.2 s, and back to 1 at 3.2 s. */
static double peak(double t)
{
    return t < 1.2 ? t : MAX(1.2 - (t - 1.2) / 10, 1);
}

static double stall(double t)
{
    return MIN(t, 0.75);
}

/* Sampled as on the line: first after 130 ms, then unevenly. The following error is half a sine of
 * 700 pulses over the first two seconds. */
static Rd6Figures measure(double (*curve)(double), gint32 from, gint32 distance, guint16 window)
{
    g_autoptr(Rd6Trace) trace = rd6_trace_new(10000);
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    const gint64 start_us = EPOCH_US + RD6_MS(70);

    append(trace, sample_with(0, RD6_CHANNEL_POSITION, from));
    for (int ms = 130; ms < 9000; ms += g_rand_int_range(random, 28, 51)) {
        double t = ms / 1000.0;
        Rd6Sample sample =
            sample_with(0, RD6_CHANNEL_POSITION, (gint32)(from + lround(distance * curve(t))));
        sample.time_us = start_us + RD6_MS(ms);
        sample.value[RD6_CHANNEL_TARGET] = from + distance;
        sample.value[RD6_CHANNEL_FOLLOWING_ERROR] = (gint32)(t < 2 ? -700 * sin(t * G_PI / 2) : 0);
        sample.states = t < 8 ? RD6_STATE_EXECUTING : 0;
        sample.position_window = window;
        if (ms == 130)
            rd6_sample_set_start_age(&sample, RD6_MS(130));
        append(trace, sample);
    }

    g_autoptr(GArray) moves = rd6_figures_measure(trace);
    g_assert_cmpuint(moves->len, ==, 1);
    return g_array_index(moves, Rd6Figures, 0);
}

#define ASSERT_FIGURE(figures, id, expected, within)                                               \
    g_assert_cmpfloat_with_epsilon((figures).value[RD6_FIGURE_##id], expected, within)

static void test_figures_of_a_ramp(void)
{
    Rd6Figures figures = measure(ramp, 500, 100000, 5000);

    ASSERT_FIGURE(figures, DISTANCE, 100000, 0.5);
    ASSERT_FIGURE(figures, MOVE_TIME, 1.9, 0.001);
    ASSERT_FIGURE(figures, SETTLING_TIME, 1.9, 0.001);
    ASSERT_FIGURE(figures, OVERSHOOT, 0, 0.5);
    ASSERT_FIGURE(figures, PEAK_ERROR, 700, 2);
    ASSERT_FIGURE(figures, FINAL_ERROR, 0, 0.5);
    ASSERT_FIGURE(figures, INTERVAL, 0.039, 0.002);
    ASSERT_FIGURE(figures, LONGEST_INTERVAL, 0.130, 1e-9);
}

static void test_figures_of_a_first_order_lag(void)
{
    Rd6Figures figures = measure(lag, 0, -100000, 2000);

    ASSERT_FIGURE(figures, SETTLING_TIME, TAU * log(50), 0.002);
    ASSERT_FIGURE(figures, OVERSHOOT, 0, 0.5);
}

static void test_figures_of_a_damped_swing(void)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        Rd6Figures figures = measure(swing, -777, sign * 100000, 0);
        double overshoot = 100000 * exp(-G_PI * ZETA / sqrt(1 - ZETA * ZETA));

        /* A sample is at most 25 ms from the peak, and so at most 1.2% below it. */
        ASSERT_FIGURE(figures, OVERSHOOT, overshoot * 0.994, overshoot * 0.0061);
        ASSERT_FIGURE(figures, MOVE_TIME, (G_PI - acos(ZETA)) / DAMPED, 0.002);
        ASSERT_FIGURE(figures, FINAL_ERROR, 0, 0.5);
    }
}

static void test_settling_is_the_last_entry_into_the_window(void)
{
    Rd6Figures figures = measure(peak, 0, 100000, 5000);

    ASSERT_FIGURE(figures, MOVE_TIME, 0.95, 0.001);
    ASSERT_FIGURE(figures, SETTLING_TIME, 2.7, 0.001);
}

static void test_a_stalled_move_has_no_times(void)
{
    Rd6Figures figures = measure(stall, 0, -4000, 1);

    g_assert_true(isnan(figures.value[RD6_FIGURE_MOVE_TIME]));
    g_assert_cmpstr(rd6_figure_text(&figures, RD6_FIGURE_SETTLING_TIME, RD6_SCALE_PULSES).text, ==,
                    "—");
    ASSERT_FIGURE(figures, FINAL_ERROR, 1000, 0.5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/trace/summaries-agree-with-counting", test_summaries_agree_with_counting);
    g_test_add_func("/trace/eight-hours-keep-one-odd-sample", test_eight_hours_keep_one_odd_sample);
    g_test_add_func("/trace/lines-break-at-gaps-and-reach-the-edges",
                    test_lines_break_at_gaps_and_reach_the_edges);
    g_test_add_func("/trace/slow-values-are-drawn-only-where-measured",
                    test_slow_values_are_drawn_only_where_measured);
    g_test_add_func("/trace/the-axis-stands-until-its-start", test_the_axis_stands_until_its_start);
    g_test_add_func("/trace/speed-follows-the-real-times", test_speed_follows_the_real_times);
    g_test_add_func("/trace/axes-have-round-ticks-around-the-values",
                    test_axes_have_round_ticks_around_the_values);
    g_test_add_func("/trace/view-zooms-about-its-anchor-within-bounds",
                    test_view_zooms_about_its_anchor_within_bounds);
    g_test_add_func("/trace/figures-of-a-ramp", test_figures_of_a_ramp);
    g_test_add_func("/trace/figures-of-a-first-order-lag", test_figures_of_a_first_order_lag);
    g_test_add_func("/trace/figures-of-a-damped-swing", test_figures_of_a_damped_swing);
    g_test_add_func("/trace/settling-is-the-last-entry-into-the-window",
                    test_settling_is_the_last_entry_into_the_window);
    g_test_add_func("/trace/a-stalled-move-has-no-times", test_a_stalled_move_has_no_times);
    return g_test_run();
}
