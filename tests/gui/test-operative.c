/* The operative page: making a unit ready, moving it, and what it shows of faults. */
#include "gui/harness/harness.h"
#include "gui/operative/travel-view.h"
#include "gui/widgets/light.h"
#include "gui/window.h"
#include "model/rd6.h"

#define START_BIT 6
#define FAR "100000000"

static Rd6LightState light(const char *id)
{
    return rd6_light_get_state(RD6_LIGHT(rd6_gui_find(id)));
}

static void start_move(const char *target)
{
    rd6_gui_fill("target", target);
    rd6_gui_click("start");
}

static void assert_unscrolled(void)
{
    GtkScrolledWindow *scroller = GTK_SCROLLED_WINDOW(rd6_gui_find("operative_scroller"));
    GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(scroller);

    rd6_gui_settle();
    g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(rd6_gui_window())), <=, 1366);
    g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(rd6_gui_window())), <=, 700);
    g_assert_cmpfloat(gtk_adjustment_get_upper(scroll), <=, gtk_adjustment_get_page_size(scroll));
}

static void test_three_steps_make_it_ready_for_a_move(void)
{
    rd6_gui_wait(light("alarm_emergency") == RD6_LIGHT_ALARM);
    g_assert_false(rd6_gui_enabled("jog_positive"));
    g_assert_cmpstr(gtk_widget_get_tooltip_text(rd6_gui_find("start")), ==,
                    "Take PC control first.");
    rd6_gui_screenshot("operative-new");

    rd6_gui_click("pc_control");
    rd6_gui_find("Take PC Control of the Axis?");
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);
    rd6_gui_answer("Take Control");
    rd6_gui_click("release_emergency");
    rd6_gui_click("reset_alarm");
    rd6_gui_wait_text("guidance", "Ready.");

    start_move("-4096");
    rd6_gui_answer("Run Fast");
    rd6_gui_click("start");
    rd6_gui_wait_text("position", "-4096");
    rd6_gui_wait(light("state_target-reached") == RD6_LIGHT_ON);
    g_assert_cmpint(rd6_gui_truth().position, ==, -4096);
    assert_unscrolled();

    rd6_gui_click("release_torque");
    rd6_gui_wait(rd6_gui_truth().control_word & 0x1000);
    rd6_gui_click("Return Control");
    rd6_gui_wait(rd6_gui_truth().extra_commands == 0);
}

static gboolean has_focus(const char *id)
{
    return gtk_widget_get_state_flags(rd6_gui_find(id)) & GTK_STATE_FLAG_FOCUS_WITHIN;
}

static void tab_to(const char *id)
{
    for (int presses = 0; presses < 10 && !has_focus(id); presses++)
        rd6_gui_key("Tab");
    g_assert_true(has_focus(id));
}

static void test_the_keyboard_alone_is_enough(void)
{
    rd6_gui_key("Up");
    rd6_gui_wait_text("header", "Serial Configuration");
    rd6_gui_key("Down");
    tab_to("pc_control");
    rd6_gui_key("space");
    rd6_gui_find("Take PC Control of the Axis?");
    rd6_gui_key("alt+t");
    rd6_gui_wait(rd6_gui_enabled("release_emergency"));
    rd6_gui_key("Tab space");
    rd6_gui_wait(has_focus("reset_alarm"));
    rd6_gui_key("space");
    rd6_gui_wait_text("guidance", "Ready.");

    tab_to("target");
    rd6_gui_type("409600");
    rd6_gui_key("Return Return");
    rd6_gui_find("Move Slowly First?");
    rd6_gui_key("alt+f");
    rd6_gui_wait(rd6_gui_dialog() == NULL);
    rd6_gui_key("Return");
    rd6_gui_wait(rd6_gui_snapshot()->reading.value[RD6_QUANTITY_VELOCITY] > 0);
    rd6_gui_screenshot("operative-moving");
    rd6_gui_key("Escape");
    rd6_gui_wait(!rd6_gui_truth().moving);
    rd6_gui_wait(rd6_gui_enabled("jog_positive") && has_focus("start"));
}

static void test_a_bad_target_moves_nothing(void)
{
    rd6_gui_make_ready();
    guint64 writes = rd6_gui_truth().writes;

    rd6_gui_click("start");
    rd6_gui_wait_text("guidance", "Enter a target");
    start_move("<b>12a");
    rd6_gui_wait_text("guidance", "<b>12a");
    start_move("134213632");
    rd6_gui_wait_text("guidance", "134213631");
    rd6_gui_wait_readings(2);
    g_assert_cmpuint(rd6_gui_truth().writes, ==, writes);
}

static void test_a_held_enter_starts_nothing(void)
{
    rd6_gui_make_ready();
    rd6_gui_fill("target", "100");
    rd6_gui_key_down("Return");
    rd6_gui_wait_readings(25);
    rd6_gui_key_up("Return");
    rd6_gui_wait_readings(2);
    g_assert_cmpuint(rd6_gui_truth().edges[START_BIT], ==, 0);

    rd6_gui_key("Return");
    rd6_gui_wait(rd6_gui_truth().position == 100);
}

static void test_a_target_changes_under_way_only_when_confirmed(void)
{
    rd6_gui_make_ready();
    start_move(FAR);
    rd6_gui_wait_text("start", "Redirect");
    start_move("90000000");
    rd6_gui_answer("Cancel");
    rd6_gui_wait_readings(2);
    g_assert_cmpint(rd6_gui_truth().target, ==, 100000000);

    rd6_gui_click("start");
    rd6_gui_answer("Redirect");
    rd6_gui_wait(rd6_gui_truth().target == 90000000);
    g_assert_cmpuint(rd6_gui_truth().edges[START_BIT], ==, 1);

    rd6_gui_click("emergency");
    rd6_gui_wait(!rd6_gui_truth().moving && !(rd6_gui_truth().control_word & 0x80));
    rd6_gui_wait(rd6_gui_enabled("release_emergency"));
}

static void test_positions_follow_the_display_scale(void)
{
    rd6_gui_make_ready();
    rd6_gui_fill("target", "2048");
    rd6_gui_set_travel(rd6_gui_context(), 5);
    g_assert_cmpstr(rd6_gui_text("target"), ==, "2.500\nmm");

    start_move("1,25");
    rd6_gui_wait_text("position", "1.250\nmm\n1024 pulses");
    g_assert_cmpint(rd6_gui_truth().target, ==, 1024);
    rd6_gui_screenshot("operative-mm");

    rd6_window_rebuild(RD6_WINDOW(rd6_gui_window()));
    rd6_gui_wait_text("target", "1.250");
}

static void test_an_alarm_gives_cause_and_remedy(void)
{
    rd6_gui_make_ready();
    rd6_gui_click("demo_faults");
    rd6_gui_click("Raise an Alarm");
    rd6_gui_screenshot("demo-faults");
    rd6_gui_click("Overcurrent");
    rd6_gui_wait_text("guidance", "The motor drew too much current. Check that the axis");
    g_assert_cmpint(light("alarm_overcurrent"), ==, RD6_LIGHT_ALARM);
    g_assert_false(rd6_gui_enabled("start"));

    rd6_gui_sim("alarm undervoltage on");
    rd6_gui_wait_text("guidance", "Undervoltage");
    assert_unscrolled();
    rd6_gui_screenshot("operative-alarms");
    rd6_gui_click("reset_alarm");
    rd6_gui_wait_text("toast", "The alarm is still active");
    rd6_gui_wait(light("alarm_overcurrent") == RD6_LIGHT_OFF);
}

static gboolean is_stale(const char *id)
{
    return gtk_widget_has_css_class(rd6_gui_find(id), "stale");
}

static void test_old_values_look_old(void)
{
    rd6_gui_sim("position 777");
    rd6_gui_wait(rd6_gui_shows("position", "777") && !is_stale("position"));

    rd6_gui_click("demo_faults");
    rd6_gui_click("Pull the Cable");
    rd6_gui_wait_text("link_light", "No reply");
    g_assert_true(is_stale("position") && is_stale("status_position") && is_stale("voltage_mv"));
    g_assert_true(rd6_gui_shows("position", "777"));
    g_assert_cmpint(light("alarm_emergency"), ==, RD6_LIGHT_UNKNOWN);
    g_assert_cmpstr(rd6_gui_text("errors"), !=, "0");
    rd6_gui_screenshot("operative-stale");

    rd6_gui_click("demo_faults");
    rd6_gui_click("End All Faults");
    rd6_gui_wait(!is_stale("position") && !is_stale("voltage_mv"));
}

static void test_a_program_locks_jog_and_start(void)
{
    rd6_gui_make_ready();
    rd6_session_call_async(rd6_context_get_session(rd6_gui_context()), rd6_unit_begin_sequence,
                           NULL, NULL);
    rd6_context_set_activity(rd6_gui_context(), "Step 2 of 4", 0.5);
    rd6_gui_wait(!rd6_gui_enabled("jog_negative") && !rd6_gui_enabled("start"));
    g_assert_nonnull(strstr(gtk_widget_get_tooltip_text(rd6_gui_find("start")), "program"));
    g_assert_cmpstr(rd6_gui_text("guidance"), ==, "Step 2 of 4");
    g_assert_cmpfloat(gtk_progress_bar_get_fraction(GTK_PROGRESS_BAR(rd6_gui_find("activity"))), ==,
                      0.5);
    assert_unscrolled();
}

static void assert_in_view(const char *id)
{
    GtkWidget *window = GTK_WIDGET(rd6_gui_window());
    graphene_rect_t bounds;

    g_assert_true(gtk_widget_compute_bounds(rd6_gui_find(id), window, &bounds));
    g_assert_cmpint((int)(bounds.origin.x + bounds.size.width), <=, 940);
    g_assert_cmpint((int)(bounds.origin.y + bounds.size.height), <=, 500);
}

static void test_a_small_window_shows_the_controls_and_the_advice(void)
{
    rd6_gui_make_ready();
    rd6_gui_sim("position -100000000");
    rd6_gui_wait_text("position", "-100000000");
    for (const char *const *code = (const char *[]){"en", "it", NULL}; *code != NULL; code++) {
        rd6_workspace_set_language(rd6_gui_workspace(), *code);
        rd6_gui_settle();
        gtk_window_set_default_size(rd6_gui_window(), 940, 500);
        rd6_gui_wait(gtk_widget_get_width(GTK_WIDGET(rd6_gui_window())) <= 940);
        rd6_gui_settle();
        rd6_gui_screenshot("operative-small");
        assert_in_view("reset_alarm");
        assert_in_view("start");
        assert_in_view("guidance");
    }
}

static void test_the_bar_shows_a_short_move_between_far_limits(void)
{
    Rd6Params params = rd6_params_factory(&rd6_model_rd6);
    Rd6TravelView view = rd6_travel_view_follow((Rd6TravelView){0}, &params, 0, 40960);

    g_assert_true(view.low < 0 && view.high > 40960);
    g_assert_cmpint(view.high - view.low, <, 100000);

    Rd6TravelView later = rd6_travel_view_follow(view, &params, 30000, 40960);
    g_assert_true(later.low == view.low && later.high == view.high);

    view = rd6_travel_view_follow(view, &params, 134213631, 134213631);
    g_assert_cmpint(view.high, ==, 134213631);
    g_assert_cmpint(view.low, >, 134000000);
}

static void test_the_bar_shows_a_short_travel_whole(void)
{
    Rd6Params params = rd6_params_factory(&rd6_model_rd6);

    params.value[RD6_PARAM_NEGATIVE_DELTA] = 1000;
    params.value[RD6_PARAM_POSITIVE_DELTA] = 400000;
    Rd6TravelView view = rd6_travel_view_follow((Rd6TravelView){0}, &params, 5, 5);
    g_assert_true(view.low == -1000 && view.high == 400000);

    view = rd6_travel_view_follow(view, &params, -3000, -3000);
    g_assert_cmpint(view.low, ==, -3000);
}

#define ADD(name, test) rd6_gui_add("/operative/" name, "--demo", test)

RD6_GUI_TESTS(operative)
{
    ADD("three-steps-make-it-ready-for-a-move", test_three_steps_make_it_ready_for_a_move);
    ADD("the-keyboard-alone-is-enough", test_the_keyboard_alone_is_enough);
    ADD("a-bad-target-moves-nothing", test_a_bad_target_moves_nothing);
    ADD("a-held-enter-starts-nothing", test_a_held_enter_starts_nothing);
    ADD("a-target-changes-under-way-only-when-confirmed",
        test_a_target_changes_under_way_only_when_confirmed);
    ADD("positions-follow-the-display-scale", test_positions_follow_the_display_scale);
    ADD("an-alarm-gives-cause-and-remedy", test_an_alarm_gives_cause_and_remedy);
    ADD("a-small-window-shows-the-controls-and-the-advice",
        test_a_small_window_shows_the_controls_and_the_advice);
    ADD("old-values-look-old", test_old_values_look_old);
    ADD("a-program-locks-jog-and-start", test_a_program_locks_jog_and_start);
    g_test_add_func("/operative/the-bar-shows-a-short-move-between-far-limits",
                    test_the_bar_shows_a_short_move_between_far_limits);
    g_test_add_func("/operative/the-bar-shows-a-short-travel-whole",
                    test_the_bar_shows_a_short_travel_whole);
}
