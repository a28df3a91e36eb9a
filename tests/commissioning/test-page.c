/* The page "Commissioning" in the real window, on a simulated lead screw of 300 mm.
 *
 * At the slow speed the travel takes half a minute, so the carriage is put near the end of each
 * long jog by hand. With `-m slow` it is jogged all the way. */
#include "gui/commissioning/model.h"
#include "gui/harness/harness.h"
#include "gui/harness/peer.h"
#include "gui/widgets/light.h"
#include "model/rd6.h"

#include <math.h>

#define MAX_CLICKS 20
#define PITCH_MM 5.0
#define LAST_STRETCH_MM 2

/* Clicks other than those into a field or on a jog button. */
static guint clicks;

static void click(const char *id)
{
    clicks++;
    rd6_gui_click(id);
}

static void answer(const char *label)
{
    clicks++;
    rd6_gui_answer(label);
}

static void choose_file(const char *name)
{
    clicks++;
    rd6_gui_choose_file(rd6_gui_temp_path(name));
}

static void expect_step(const char *title, const char *picture)
{
    g_autofree char *name = g_strconcat("commissioning-", picture, NULL);

    rd6_gui_wait(rd6_gui_shows("stage_title", title) && rd6_gui_enabled("stage_title"));
    rd6_gui_assert_accessible();
    rd6_gui_screenshot(name);
}

static gboolean is_ticked(guint step)
{
    g_autofree char *id = g_strdup_printf("stage_%u", step);

    return rd6_light_get_state(RD6_LIGHT(rd6_gui_find(id))) == RD6_LIGHT_ON;
}

static double carriage_mm(void)
{
    return rd6_gui_truth().carriage_mm;
}

static void wait_for_standstill(void)
{
    rd6_gui_wait(!rd6_gui_truth().moving && rd6_gui_snapshot()->motion == RD6_MOTION_NONE &&
                 !rd6_gui_snapshot()->moving &&
                 rd6_gui_snapshot()->reading.position == rd6_gui_truth().position);
}

/* On a very busy machine the window can freeze, which rightly ends a jog; it is then held anew. */
static void jog_by(const char *button, double distance_mm)
{
    double from_mm = carriage_mm();

    while (fabs(carriage_mm() - from_mm) < distance_mm) {
        rd6_gui_press(button);
        rd6_gui_wait_readings(4);
        rd6_gui_wait(fabs(carriage_mm() - from_mm) >= distance_mm || !rd6_gui_truth().moving);
        rd6_gui_release();
        wait_for_standstill();
    }
}

/* Once the direction is right, Jog + raises the carriage. */
static void jog_to_limit(double limit_mm)
{
    Rd6SimTruth truth = rd6_gui_truth();
    double skipped_mm = limit_mm - truth.carriage_mm;
    double pulses_per_mm = (double)rd6_params_get(&truth.params, RD6_ROLE_SCALING) / PITCH_MM;
    const char *button = skipped_mm > 0 ? "jog_positive" : "jog_negative";

    if (!g_test_slow()) {
        skipped_mm -= copysign(LAST_STRETCH_MM, skipped_mm);
        g_autofree char *command =
            g_strdup_printf("position %.0f", truth.position + skipped_mm * pulses_per_mm);
        rd6_gui_sim(command);
        wait_for_standstill();
    }
    jog_by(button, fabs(limit_mm - carriage_mm()) - 0.006);
    g_assert_cmpfloat_with_epsilon(carriage_mm(), limit_mm, 0.02);
}

static void slow_down(void)
{
    expect_step("Slow speeds · Infeed", "2-slow");
    g_assert_true(
        rd6_gui_shows("outcome", "2000 rpm (166.7 mm/s). The slow speed is 120 rpm (10 mm/s)"));
    click("slow_down");
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);
    answer("Take Control");
    expect_step("Direction", "3-direction");
    g_assert_false(rd6_gui_enabled("confirm_direction"));
}

static void set_measured_zero(void)
{
    rd6_gui_wait_text("stage_title", "Zero");
    g_assert_false(rd6_gui_enabled("set_zero"));
    rd6_gui_fill("known_position", rd6_fixed_text(carriage_mm(), 2).text);
    expect_step("Zero", "5-zero");
    click("set_zero");
    rd6_gui_wait(rd6_gui_dialog() != NULL);
    g_assert_nonnull(
        strstr(adw_message_dialog_get_heading(ADW_MESSAGE_DIALOG(rd6_gui_dialog())), "Infeed"));
    rd6_gui_screenshot("commissioning-5-question");
    answer("Set Zero");
    rd6_gui_wait_text("stage_title", "Limit switches");
}

static void try_the_limits(void)
{
    click("write_limits");
    expect_step("Try the limits", "7-approach");
    jog_to_limit(5);
    rd6_gui_wait(!rd6_gui_shows("outcome", "Jog −"));
    g_assert_false(is_ticked(7));
    jog_to_limit(295);
    expect_step("Running speeds", "8-speeds");
}

static void finish(void)
{
    click("write_speeds");
    expect_step("Save and back up", "9-save");
    click("save_all");
    choose_file("infeed.rd6");
    rd6_gui_wait_text("stage_title", "Report");
    click("make_report");
    click("save_report");
    choose_file("infeed.html");
    answer("Close");
    expect_step("Report", "10-report");
    for (guint step = 1; step <= 10; step++)
        g_assert_true(is_ticked(step));

    g_test_message("%u clicks", clicks);
    g_assert_cmpuint(clicks, <=, MAX_CLICKS);
    Rd6SimTruth truth = rd6_gui_truth();
    Rd6Limits limits = rd6_params_limits(&truth.flash);
    g_assert_cmpuint(truth.hard_stop_touches, ==, 0);
    g_assert_cmpfloat_with_epsilon(truth.position / 100.0, truth.carriage_mm, 0.02);
    g_assert_true(limits.negative == 500 && limits.positive == 29500);
    g_assert_true(g_file_test(rd6_gui_temp_path("infeed.html"), G_FILE_TEST_EXISTS));
}

static void assert_in_view(GtkWidget *widget)
{
    GtkWidget *scroller = gtk_widget_get_ancestor(widget, GTK_TYPE_SCROLLED_WINDOW);
    graphene_rect_t box;

    g_assert_true(gtk_widget_compute_bounds(widget, scroller, &box));
    if (box.origin.y + box.size.height > (float)gtk_widget_get_height(scroller) ||
        (GTK_IS_LABEL(widget) &&
         pango_layout_is_ellipsized(gtk_label_get_layout(GTK_LABEL(widget))))) {
        g_test_message("%s: %s is cut", rd6_gui_text("stage_title"), gtk_widget_get_name(widget));
        g_test_fail();
    }
}

/* The buttons that end a step, and those that jog, need no scrolling. */
static void check_small_steps(const char *language)
{
    rd6_workspace_set_language(rd6_gui_workspace(), language);
    for (guint step = 0; step < RD6_N_STAGES; step++) {
        g_autofree char *name = g_strdup_printf("commissioning-small-%s-%u", language, step + 1);

        rd6_commissioning_choose_stage(rd6_commissioning_get(rd6_gui_context()), step);
        rd6_gui_wait_text("stage_title", rd6_stage_title(step));
        rd6_gui_settle();
        rd6_gui_screenshot(name);
        rd6_gui_assert_fits();
        if (rd6_gui_lookup("jog_positive") != NULL)
            assert_in_view(rd6_gui_find("jog_positive"));

        g_autoptr(GPtrArray) buttons = rd6_gui_list_widgets(rd6_gui_find("stage_buttons"));
        for (guint i = 1; i < buttons->len; i++)
            assert_in_view(buttons->pdata[i]);
    }
}

static void open_the_page(const char *screw)
{
    clicks = 0;
    rd6_gui_sim(screw);
    click("Commissioning");
}

static void name_the_axis(void)
{
    rd6_gui_fill("name_field", "Infeed");
    rd6_gui_fill("pitch", "5");
    expect_step("Name and mechanics", "1-name");
    click("confirm_name");
}

static void test_a_factory_unit(void)
{
    open_the_page("lead-screw -5 300 120");
    name_the_axis();
    slow_down();
    jog_by("jog_positive", 1);
    g_assert_cmpfloat(carriage_mm(), <, 120);
    click("reverse");
    rd6_gui_wait(rd6_gui_truth().params.value[RD6_PARAM_CODE_SEQUENCE] == 1 &&
                 rd6_gui_enabled("reverse"));
    jog_by("jog_positive", 1);
    click("confirm_direction");
    expect_step("Scaling", "4-scaling");
    click("write_scaling");
    set_measured_zero();

    rd6_session_move_async(rd6_context_get_session(rd6_gui_context()), 1000, NULL, NULL);
    rd6_gui_wait(rd6_gui_snapshot()->moving);
    rd6_gui_click("teach_lowest");
    rd6_gui_wait_text("toast", "The axis is moving");
    g_assert_false(rd6_gui_shows("lowest", "."));
    rd6_gui_key("Escape");
    wait_for_standstill();
    click("teach_lowest");
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(rd6_gui_text("lowest"), NULL), carriage_mm(),
                                   0.02);
    rd6_gui_fill("lowest", "5");
    rd6_gui_fill("highest", "295");
    expect_step("Limit switches", "6-limits");
    try_the_limits();
    g_assert_true(rd6_gui_shows("outcome", "max following error is 61.03 mm"));
    finish();
    g_assert_cmpint(rd6_gui_truth().flash.value[RD6_PARAM_MAX_FOLLOWING_ERROR], ==, 1000);

    gtk_window_set_default_size(rd6_gui_window(), RD6_GUI_SMALL_WIDTH, RD6_GUI_SMALL_HEIGHT);
    rd6_gui_wait(gtk_widget_get_width(GTK_WIDGET(rd6_gui_window())) <= RD6_GUI_SMALL_WIDTH);
    check_small_steps("en");
    check_small_steps("it");
}

static char *prepare_backup(GSettings *preferences)
{
    g_assert_true(g_file_set_contents(
        rd6_gui_temp_path("old.rd6"),
        "[rd6]\nformat=2\naxis=Infeed\ntravel-per-turn=5 mm\n[parameters]\n"
        "distance-per-revolution=500\ncode-sequence=1\npreset=12000\npositive-delta=17500\n"
        "negative-delta=11500\nmax-following-error=800\njog-step-length=100\nkp=120\n"
        "jog-speed=250\nwork-speed=700\n",
        -1, NULL));
    return g_strdup("--demo");
}

static void test_a_replacement(void)
{
    open_the_page("lead-screw -5 300 33");
    click("replace");
    choose_file("old.rd6");
    rd6_gui_wait_text("name_field", "Infeed");
    rd6_gui_screenshot("commissioning-1-replacing");
    click("confirm_name");
    slow_down();
    jog_by("jog_positive", 1);
    g_assert_cmpfloat(carriage_mm(), >, 33);
    click("confirm_direction");
    click("write_scaling");
    set_measured_zero();
    g_assert_cmpstr(rd6_gui_text("highest"), ==, "295.00");
    try_the_limits();
    finish();
    g_assert_cmpint(rd6_gui_truth().flash.value[RD6_PARAM_KP], ==, 120);
    g_assert_cmpint(rd6_gui_truth().flash.value[RD6_PARAM_WORK_SPEED], ==, 700);

    /* The backup of a neighbour, while the cable is still in this axis. */
    g_autoptr(Rd6ParamFile) other = rd6_param_file_load(NULL, rd6_gui_temp_path("old.rd6"), NULL);
    rd6_axis_label_set_name(&other->axis, "Outfeed", NULL);
    other->needs_preset = TRUE;
    rd6_commissioning_use_backup(rd6_commissioning_get(rd6_gui_context()), other);
    rd6_gui_wait_text("outcome", "is known as the axis “Infeed”");
    rd6_gui_wait_text("stage_failure", "The zero was not valid");
    rd6_gui_screenshot("commissioning-1-other-axis");
    rd6_gui_click("confirm_name");
    rd6_gui_answer("Cancel");
    g_assert_cmpstr(rd6_gui_snapshot()->axis.label.name, ==, "Infeed");
}

static Rd6GuiPeer *peer;

static char *prepare_peer(GSettings *preferences)
{
    g_settings_set_uint(preferences, "timeout-ms", 2000);
    peer = rd6_gui_start_sim();
    return g_strdup_printf("--port %s --page commissioning", rd6_gui_peer_port(peer));
}

static void check_resumed(void)
{
    g_autoptr(Rd6GuiPeer) unit = g_steal_pointer(&peer);

    rd6_gui_wait_text("stage_title", "Zero · Infeed");
    g_assert_true(is_ticked(3) && is_ticked(4) && !is_ticked(5));
    rd6_session_disconnect_async(rd6_context_get_session(rd6_gui_context()), NULL, NULL);
    rd6_gui_wait(!is_ticked(1));
}

static void test_it_is_resumed(void)
{
    name_the_axis();
    click("slow_down");
    answer("Take Control");
    click("jog_step");
    click("jog_positive");
    click("confirm_direction");
    click("write_scaling");
    rd6_gui_wait_text("stage_title", "Zero");

    rd6_workspace_set_language(rd6_gui_workspace(), "it");
    gtk_window_set_default_size(rd6_gui_window(), 940, 500);
    rd6_gui_wait(gtk_widget_get_width(GTK_WIDGET(rd6_gui_window())) <= 940);
    rd6_gui_fill("known_position", "12,5");
    rd6_gui_wait_text("outcome", "12.50 mm");
    rd6_gui_screenshot("commissioning-small");
    rd6_gui_restart(check_resumed);
}

RD6_GUI_TESTS(commissioning)
{
    rd6_gui_add("/commissioning/a-factory-unit", "--demo", test_a_factory_unit);
    rd6_gui_add_prepared("/commissioning/a-replacement", prepare_backup, test_a_replacement);
    rd6_gui_add_prepared("/commissioning/it-is-resumed", prepare_peer, test_it_is_resumed);
}
