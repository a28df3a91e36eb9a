/* A jog lasts only while the user holds it and attends to it. */
#include "gui/harness/harness.h"
#include "gui/program/edits.h"
#include "gui/widgets/dialogs.h"
#include "gui/window.h"

#include <gdk/x11/gdkx.h>

#define JOG_POSITIVE 0x1
#define JOG_NEGATIVE 0x2
#define READINGS_INTO_JOG 4
#define READINGS_PAST_ONE_LEASE 16
/* More than the X server waits before it repeats a key. */
#define READINGS_INTO_REPEAT 25

static guint jog_bits(void)
{
    return rd6_gui_truth().control_word & (JOG_POSITIVE | JOG_NEGATIVE);
}

static guint64 count_jogs(void)
{
    return rd6_gui_truth().edges[0] + rd6_gui_truth().edges[1];
}

static guint64 jogs_when_held;

static void let_go(const char *keys)
{
    if (keys != NULL)
        rd6_gui_key_up(keys);
    else
        rd6_gui_release();
}

/* Holds `keys`, or else Jog + with the mouse, until the axis has run for `readings`. On a very busy
 * machine the window can freeze, which rightly ends the jog, so it is then held anew. */
static void hold(const char *keys, guint bit, guint readings)
{
    rd6_gui_make_ready();
    for (int attempt = 0; attempt < 10; attempt++) {
        if (keys != NULL)
            rd6_gui_key_down(keys);
        else
            rd6_gui_press("jog_positive");
        rd6_gui_wait_readings(readings);
        jogs_when_held = count_jogs();
        if (jog_bits() == bit && rd6_gui_truth().moving)
            return;
        let_go(keys);
        rd6_gui_wait(!rd6_gui_truth().moving);
    }
    g_error("The axis does not jog");
}

static void hold_with_mouse(void)
{
    hold(NULL, JOG_POSITIVE, READINGS_INTO_JOG);
}

static void assert_ends(void)
{
    rd6_gui_wait(jog_bits() == 0 && !rd6_gui_truth().moving);
    rd6_gui_wait_readings(2);
    g_assert_cmpuint(jog_bits(), ==, 0);
    g_assert_cmpuint(count_jogs(), ==, jogs_when_held);
}

static void test_release_ends_it(void)
{
    hold(NULL, JOG_POSITIVE, READINGS_PAST_ONE_LEASE);
    rd6_gui_release();
    assert_ends();
}

static void test_sliding_off_ends_it(void)
{
    hold_with_mouse();
    rd6_gui_point(rd6_gui_find("position"), 0.5, 0.5);
    assert_ends();
    rd6_gui_release();
}

static void test_loss_of_focus_ends_it(void)
{
    hold_with_mouse();
    XSetInputFocus(gdk_x11_display_get_xdisplay(gdk_display_get_default()), None, RevertToNone,
                   CurrentTime);
    assert_ends();
    rd6_gui_release();
}

static void test_a_page_change_ends_it(void)
{
    hold_with_mouse();
    rd6_workspace_show_page(rd6_gui_workspace(), "serial");
    assert_ends();
    rd6_gui_release();
}

static void ignore_answer(gboolean accepted, gpointer data)
{
    g_assert_false(accepted);
}

static void test_a_dialog_ends_it(void)
{
    hold("ctrl+Right", JOG_POSITIVE, READINGS_INTO_JOG);
    rd6_confirm("Heading", "Body", "Go", FALSE, ignore_answer, NULL);
    assert_ends();
    rd6_gui_key_up("Right ctrl");
}

static void test_a_frozen_window_ends_it(void)
{
    hold_with_mouse();
    /* The main loop does not run here. */
    for (int waited_ms = 0; jog_bits() != 0 && waited_ms < 60000; waited_ms += 10)
        g_usleep(10000);
    g_assert_cmpuint(jog_bits(), ==, 0);
    assert_ends();
    rd6_gui_release();
}

static void test_either_key_of_the_shortcut_ends_it(void)
{
    hold("ctrl+Left", JOG_NEGATIVE, READINGS_INTO_JOG);
    rd6_gui_key_up("ctrl");
    assert_ends();
    rd6_gui_key_up("Left");
}

static void test_a_key_still_held_does_not_restart_it_after_stop(void)
{
    rd6_gui_make_ready();
    gtk_widget_grab_focus(rd6_gui_find("jog_positive"));
    hold("space", JOG_POSITIVE, READINGS_INTO_JOG);
    rd6_gui_click("stop");
    rd6_gui_wait_readings(READINGS_INTO_REPEAT);
    assert_ends();
    rd6_gui_key_up("space");
}

static void test_arrows_in_a_field_do_not_jog(void)
{
    rd6_gui_make_ready();
    guint64 writes = rd6_gui_truth().writes;

    rd6_gui_fill("target", "123");
    rd6_gui_key("Left Right");
    rd6_gui_key_down("ctrl+Left");
    rd6_gui_wait_readings(3);
    rd6_gui_key_up("Left ctrl");
    g_assert_cmpuint(rd6_gui_truth().writes, ==, writes);
}

static void test_a_held_key_makes_one_step(void)
{
    rd6_gui_make_ready();
    rd6_gui_click("jog_step");
    rd6_gui_key_down("ctrl+Right");
    rd6_gui_wait(rd6_gui_truth().position == 1000);
    rd6_gui_wait_readings(READINGS_INTO_REPEAT);
    rd6_gui_key_up("Right ctrl");
    g_assert_cmpuint(rd6_gui_truth().edges[0], ==, 1);

    rd6_gui_wait(rd6_gui_snapshot()->motion == RD6_MOTION_NONE);
    rd6_gui_click("jog_negative");
    rd6_gui_wait(rd6_gui_truth().position == 0);
}

static gint64 held_speed(Rd6ParamRole role)
{
    Rd6SimTruth truth = rd6_gui_truth();

    return rd6_params_get(&truth.params, role);
}

static void make_ready_by_clicks(void)
{
    rd6_gui_wait(rd6_gui_shows("pc_control", "Take Control") && rd6_gui_enabled("pc_control"));
    rd6_gui_click("pc_control");
    if (rd6_gui_dialog() != NULL)
        rd6_gui_answer("Take Control");
    rd6_gui_click("release_emergency");
    rd6_gui_click("reset_alarm");
}

static void use_a_lead_screw(void)
{
    Rd6AxisLabel label = {"Infeed", {RD6_LENGTH_MM, 5}};

    rd6_session_label_axis_async(rd6_context_get_session(rd6_gui_context()), &label, NULL, NULL);
    rd6_gui_wait_text("jog_fields", "2000\nrpm\n166.7 mm/s");
}

static void test_the_first_offers_a_slow_speed_and_again_after_a_power_cycle(void)
{
    use_a_lead_screw();
    make_ready_by_clicks();
    rd6_gui_wait_text("guidance", "do not protect the machine");
    rd6_gui_click("jog_positive");
    rd6_gui_wait(rd6_gui_dialog() != NULL);
    g_assert_nonnull(
        strstr(adw_message_dialog_get_heading(ADW_MESSAGE_DIALOG(rd6_gui_dialog())), "Infeed"));
    rd6_gui_assert_fits();
    rd6_gui_screenshot("jog-slow-question");
    rd6_gui_answer("Use Slow Speed");
    rd6_gui_wait_text("jog_fields", "120\nrpm\n10 mm/s\nWork speed\n120");
    g_assert_cmpint(held_speed(RD6_ROLE_JOG_SPEED), ==, 120);
    g_assert_cmpuint(count_jogs(), ==, 0);
    rd6_gui_click("jog_step");
    rd6_gui_click("jog_positive");
    rd6_gui_wait(rd6_gui_truth().position == 1000);

    for (guint64 steps = 1; steps <= 2; steps++) {
        rd6_gui_sim("power-cycle");
        make_ready_by_clicks();
        rd6_gui_click("jog_positive");
        rd6_gui_answer("Run Fast");
        g_assert_cmpuint(count_jogs(), ==, steps);
        rd6_gui_click("jog_positive");
        rd6_gui_wait(rd6_gui_truth().position == 1000 * (gint64)(steps + 1));
    }
}

static void assert_asks_first(const char *button)
{
    guint64 writes = rd6_gui_truth().writes;

    rd6_gui_click(button);
    rd6_gui_find("Infeed\nMove Slowly First?");
    rd6_gui_wait_readings(2);
    g_assert_cmpuint(rd6_gui_truth().writes, ==, writes);
}

static void test_a_program_and_a_test_move_ask_too(void)
{
    Rd6ProgramModel *program = rd6_program_model_get(rd6_gui_context());

    use_a_lead_screw();
    make_ready_by_clicks();
    rd6_edit_apply(program, RD6_EDIT_ADD);
    rd6_program_model_type(program, 0, RD6_FIELD_POSITION, "1");
    rd6_gui_show_page("program");
    assert_asks_first("program_start");
    rd6_gui_answer("Cancel");

    rd6_gui_show_page("scope");
    rd6_gui_fill("distance", "1");
    assert_asks_first("test_move");
    rd6_gui_answer("Use Slow Speed");
    rd6_gui_wait(rd6_params_get(&rd6_gui_snapshot()->params, RD6_ROLE_WORK_SPEED) == 120);
    rd6_gui_fill("tune-work-speed", "1500");
    rd6_gui_click("test_move");
    rd6_gui_wait_text("tuning_notice", "typed but not written");
    g_assert_cmpint(rd6_gui_truth().position, ==, 0);
    rd6_gui_fill("tune-work-speed", "120");
    rd6_gui_click("test_move");
    rd6_gui_wait(rd6_gui_truth().position != 0);
    g_assert_cmpint(held_speed(RD6_ROLE_WORK_SPEED), ==, 120);
}

static void test_a_speed_that_is_only_typed_holds_it_back(void)
{
    use_a_lead_screw();
    rd6_gui_make_ready();
    rd6_gui_fill("jog_speed", "60");
    rd6_gui_click("jog_positive");
    rd6_gui_wait_text("guidance", "“Jog speed” is typed but not written");
    g_assert_true(rd6_gui_shows("jog_fields", "Not written. Now: 2000"));
    rd6_gui_screenshot("jog-unwritten");
    rd6_gui_show_page("serial");
    rd6_gui_show_page("operative");
    rd6_gui_wait_text("jog_speed", "2000");

    rd6_gui_fill("work_speed", "3001");
    rd6_gui_key("Return");
    rd6_gui_wait_text("guidance", "Work speed: The range is 1 to 3000 rpm.");
    rd6_gui_fill("work_speed", "2400");
    rd6_gui_key("Return");
    rd6_gui_wait_text("jog_fields", "2400\nrpm\n200 mm/s");
    g_assert_cmpint(held_speed(RD6_ROLE_WORK_SPEED), ==, 2400);

    /* That is faster than what was chosen before. */
    rd6_gui_click("jog_positive");
    rd6_gui_answer("Cancel");
    g_assert_cmpuint(count_jogs(), ==, 0);
}

#define ADD(name, test) rd6_gui_add("/jog/" name, "--demo", test)

RD6_GUI_TESTS(jog)
{
    ADD("the-first-offers-a-slow-speed-and-again-after-a-power-cycle",
        test_the_first_offers_a_slow_speed_and_again_after_a_power_cycle);
    ADD("a-speed-that-is-only-typed-holds-it-back", test_a_speed_that_is_only_typed_holds_it_back);
    ADD("a-program-and-a-test-move-ask-too", test_a_program_and_a_test_move_ask_too);
    ADD("release-ends-it", test_release_ends_it);
    ADD("sliding-off-ends-it", test_sliding_off_ends_it);
    ADD("loss-of-focus-ends-it", test_loss_of_focus_ends_it);
    ADD("a-page-change-ends-it", test_a_page_change_ends_it);
    ADD("a-dialog-ends-it", test_a_dialog_ends_it);
    ADD("a-frozen-window-ends-it", test_a_frozen_window_ends_it);
    ADD("either-key-of-the-shortcut-ends-it", test_either_key_of_the_shortcut_ends_it);
    ADD("a-key-still-held-does-not-restart-it-after-stop",
        test_a_key_still_held_does_not_restart_it_after_stop);
    ADD("arrows-in-a-field-do-not-jog", test_arrows_in_a_field_do_not_jog);
    ADD("a-held-key-makes-one-step", test_a_held_key_makes_one_step);
}
