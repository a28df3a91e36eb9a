/* The scope page in the real window, on the demo's unit. */
#include "gui/harness/harness.h"
#include "gui/scope/page-widgets.h"
#include "gui/window.h"
#include "model/rd6.h"
#include "record/trace-file.h"

#include <string.h>

#define DEMO "--demo --page scope"

static Rd6ScopeState *state(void)
{
    return rd6_scope_get_state(rd6_scope_get(rd6_gui_context()));
}

static gint64 span_us(void)
{
    return state()->view.span.to_us - state()->view.span.from_us;
}

static double figure(guint move, Rd6FigureId id)
{
    return g_array_index(state()->shown->moves, Rd6Figures, move).value[id];
}

static void run_test_move(void)
{
    g_autoptr(Rd6Capture) before = NULL;

    rd6_capture_set(&before, state()->capture);
    rd6_gui_click("test_move");
    rd6_gui_wait(state()->shown != NULL && state()->shown != before);
}

static void test_a_lower_gain_shows_in_the_figures(void)
{
    g_assert_false(rd6_gui_enabled("test_move"));
    rd6_gui_wait_text("obstacle", "Take PC control");
    g_assert_true(rd6_gui_shows("demo_note", "only an example"));
    rd6_gui_make_ready();
    rd6_gui_fill("distance", "6000");
    rd6_gui_key("Return");
    rd6_gui_fill("tune-acceleration", "50");
    rd6_gui_key("Return");
    rd6_gui_wait(rd6_gui_truth().params.value[RD6_PARAM_ACCELERATION] == 50);
    g_assert_cmpuint(rd6_gui_truth().edges[6], ==, 0);

    run_test_move();
    g_assert_cmpuint(state()->shown->moves->len, ==, 2);
    g_assert_cmpint(rd6_gui_truth().position, ==, 0);
    rd6_gui_wait_text("figures", "-6000");
    rd6_gui_wait_text("sampling", "ampled every");
    double stiff_error = figure(0, RD6_FIGURE_PEAK_ERROR);
    Rd6Capture *first = state()->shown;

    rd6_gui_fill("tune-kp", "12");
    run_test_move();
    g_assert_cmpint(rd6_gui_truth().params.value[RD6_PARAM_KP], ==, 12);
    g_assert_cmpfloat(figure(0, RD6_FIGURE_PEAK_ERROR), >, 2 * stiff_error);
    g_assert_true(rd6_scope_get_overlay(rd6_scope_get(rd6_gui_context())) == first);
    g_assert_true(rd6_scope_get_last_capture(rd6_scope_get(rd6_gui_context())) == state()->shown);
    rd6_gui_wait_text("figures", "Previous 1");
    rd6_gui_screenshot("scope-tuning");

    rd6_gui_set_travel(rd6_gui_context(), 4.096);
    rd6_window_rebuild(RD6_WINDOW(rd6_gui_window()));
    rd6_gui_wait_text("figures", "-6.000");
    rd6_gui_wait_text("distance", "6.000");
    rd6_gui_click("cursors");
    rd6_gui_screenshot("scope-cursors");
    rd6_gui_click("overlay");
    g_assert_null(rd6_scope_get_overlay(rd6_scope_get(rd6_gui_context())));
}

static void test_bad_input_moves_nothing_and_stop_cancels(void)
{
    rd6_gui_make_ready();
    rd6_gui_fill("tune-kp", "1001");
    rd6_gui_click("test_move");
    rd6_gui_wait_text("tuning_notice", "1000");
    rd6_gui_fill("tune-kp", "80");
    rd6_gui_fill("distance", "1.500");
    rd6_gui_click("test_move");
    rd6_gui_wait_text("tuning_notice", "not a whole number");
    g_assert_cmpuint(rd6_gui_truth().edges[6], ==, 0);

    rd6_gui_sim("delay 120");
    rd6_gui_fill("distance", "40000000");
    rd6_gui_click("test_move");
    rd6_gui_wait(rd6_gui_truth().position > 8000);
    rd6_gui_screenshot("scope-moving");
    rd6_gui_key("Escape");
    rd6_gui_wait(state()->shown != NULL);
    g_assert_false(rd6_gui_truth().moving);
    g_assert_cmpuint(rd6_gui_truth().edges[6], ==, 1);
    rd6_gui_wait_text("figures", "—");
}

static void test_an_alarm_triggers_and_is_one_click_away(void)
{
    rd6_gui_make_ready();
    rd6_gui_click("Trigger");
    gtk_drop_down_set_selected(GTK_DROP_DOWN(rd6_gui_find("trigger_kind")), RD6_TRIGGER_LEAVES);
    rd6_gui_fill("trigger_level", "much");
    rd6_gui_click("arm");
    rd6_gui_wait_text("trigger_notice", "not a number");
    rd6_gui_assert_accessible();
    rd6_gui_screenshot("scope-trigger");
    gtk_drop_down_set_selected(GTK_DROP_DOWN(rd6_gui_find("trigger_kind")), RD6_TRIGGER_ALARM);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(rd6_gui_find("time_after")), 0.5);
    rd6_gui_click("arm");
    rd6_gui_wait_text("trigger_light", "Armed");
    rd6_gui_sim("alarm undervoltage on");
    rd6_gui_wait(state()->shown != NULL);
    g_assert_cmpint(state()->shown->kind, ==, RD6_CAPTURE_TRIGGER);
    rd6_gui_wait_text("trigger_light", "Not armed");

    rd6_gui_click("Events");
    rd6_gui_wait_text("events", "PC control taken");
    rd6_gui_click("Alarm raised: Undervoltage");
    rd6_gui_wait(state()->shown->kind == RD6_CAPTURE_EVENT);
    g_assert_true(rd6_trace_get_at(state()->shown->trace, state()->shown->zero_us)->alarms &
                  RD6_ALARM_UNDERVOLTAGE);
    rd6_gui_screenshot("scope-events");
    rd6_gui_click("only_faults");
    rd6_gui_wait(!rd6_gui_shows("events", "PC control taken"));

    rd6_gui_click("live");
    rd6_gui_sim("cable out");
    rd6_gui_wait_text("events", "Connection lost");
    rd6_gui_screenshot("scope-live");
    rd6_gui_sim("cable in");
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_ONLINE);
}

/* Ten readings a second for a minute; the position is 7 times the row's number. */
static char *prepare_trace(GSettings *preferences)
{
    g_autoptr(GString) text = g_string_new("time;position\r\n");

    for (int i = 0; i <= 600; i++)
        g_string_append_printf(text, "%d,%d;%d\r\n", 1700000000 + i / 10, i % 10, 7 * i);
    g_assert_true(g_file_set_contents(rd6_gui_temp_path("ramp.csv"), text->str, -1, NULL));
    return g_strdup("--page scope");
}

static void open_ramp(void)
{
    rd6_gui_find("No Readings Yet");
    rd6_gui_screenshot("scope-empty");
    rd6_gui_click("open_trace");
    rd6_gui_choose_file(rd6_gui_temp_path("ramp.csv"));
    rd6_gui_wait(state()->shown != NULL);
}

static void test_wheel_keys_and_cursors_measure_a_file(void)
{
    open_ramp();
    rd6_gui_click("cursors");
    rd6_gui_wait_text("readout", "20.000 s\n40.000 s\n20.000 s");
    rd6_gui_wait_text("readout", "1400\n2800\n1400");
    rd6_gui_key("b Right Right a shift+Left");
    rd6_gui_wait_text("readout", "1330\n2814\n1484");

    rd6_gui_key("c plus");
    g_assert_cmpint(span_us(), ==, RD6_MS(30000));
    rd6_gui_key("Home");
    g_assert_cmpint(state()->view.span.from_us, ==, state()->view.bounds.from_us);
    rd6_gui_point(rd6_gui_find("plot"), 0.8, 0.5);
    rd6_gui_xdotool("mousedown 1");
    rd6_gui_point(rd6_gui_find("plot"), 0.4, 0.5);
    rd6_gui_xdotool("mouseup 1");
    rd6_gui_wait(state()->view.span.from_us > state()->view.bounds.from_us + RD6_MS(10000));
    rd6_gui_xdotool("click 4 click 4");
    rd6_gui_wait(span_us() < RD6_MS(30000));
    rd6_gui_key("0");
    g_assert_cmpint(span_us(), ==, RD6_MS(60000));
}

static void export(const char *item, const char *name)
{
    rd6_gui_click("export");
    rd6_gui_click(item);
    rd6_gui_choose_file(rd6_gui_temp_path(name));
    rd6_gui_wait(g_file_test(rd6_gui_temp_path(name), G_FILE_TEST_EXISTS) &&
                 state()->file_job == NULL);
}

static void test_exports_and_a_bad_file(void)
{
    open_ramp();
    rd6_gui_click("zoom_in");
    export("Readings in View as CSV…", "part.csv");
    g_autoptr(Rd6Trace) part = rd6_trace_file_load(rd6_gui_temp_path("part.csv"), NULL, NULL);
    g_assert_cmpuint(rd6_trace_get_count(part), ==, 301);
    g_assert_cmpint(rd6_trace_get(part, 0)->value[RD6_CHANNEL_POSITION], ==, 7 * 150);

    export("Picture as PNG…", "plot.png");
    g_autoptr(GdkTexture) png = gdk_texture_new_from_filename(rd6_gui_temp_path("plot.png"), NULL);
    g_assert_cmpint(gdk_texture_get_width(png), ==, 2 * gtk_widget_get_width(rd6_gui_find("plot")));

    const Rd6Capture *shown = state()->shown;
    g_assert_true(
        g_file_set_contents(rd6_gui_temp_path("bad.csv"), "time,position\n1,2\n2,<b>\n", -1, NULL));
    rd6_scope_open(rd6_scope_get(rd6_gui_context()), rd6_gui_temp_path("bad.csv"));
    rd6_gui_wait_text("file_notice", "bad.csv:3: Column “position”: “<b>” is not a number");
    g_assert_true(state()->shown == shown);
}

static void test_pause_holds_the_view_while_recording_goes_on(void)
{
    const Rd6Trace *trace = rd6_scope_get_trace(rd6_scope_get(rd6_gui_context()));

    rd6_gui_click("pause");
    gint64 held_us = state()->view.span.to_us;
    rd6_gui_wait_readings(3);
    g_assert_cmpint(state()->view.span.to_us, ==, held_us);
    g_assert_cmpint(rd6_trace_get_last(trace)->time_us, >, held_us);
    rd6_gui_click("pause");
    g_assert_cmpint(state()->view.span.to_us, >, held_us);

    rd6_gui_click("lanes");
    rd6_gui_click("Voltage");
    g_assert_false(state()->lanes[0] & 1 << RD6_LANE_VOLTAGE);
    rd6_gui_click("Current and voltage at full rate");
    rd6_gui_wait(rd6_trace_get_last(trace)->slow_measured &&
                 rd6_trace_get(trace, rd6_trace_get_count(trace) - 2)->slow_measured);
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);
}

RD6_GUI_TESTS(scope)
{
    rd6_gui_add("/scope/a-lower-gain-shows-in-the-figures", DEMO,
                test_a_lower_gain_shows_in_the_figures);
    rd6_gui_add("/scope/bad-input-moves-nothing-and-stop-cancels", DEMO,
                test_bad_input_moves_nothing_and_stop_cancels);
    rd6_gui_add("/scope/an-alarm-triggers-and-is-one-click-away", DEMO,
                test_an_alarm_triggers_and_is_one_click_away);
    rd6_gui_add("/scope/pause-holds-the-view-while-recording-goes-on", DEMO,
                test_pause_holds_the_view_while_recording_goes_on);
    rd6_gui_add_prepared("/scope/wheel-keys-and-cursors-measure-a-file", prepare_trace,
                         test_wheel_keys_and_cursors_measure_a_file);
    rd6_gui_add_prepared("/scope/exports-and-a-bad-file", prepare_trace,
                         test_exports_and_a_bad_file);
}
