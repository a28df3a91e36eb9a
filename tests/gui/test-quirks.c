/* The window on a unit that takes the other readings of Lika's guide. */
#include "gui/harness/harness.h"
#include "model/rd6.h"

static void begin_with(const char *const *commands)
{
    for (; *commands != NULL; commands++)
        rd6_gui_sim(*commands);
    rd6_gui_make_ready();
}

static void wait_for_standstill(void)
{
    rd6_gui_wait(rd6_snapshot_check_stopped(rd6_gui_snapshot(), NULL) && !rd6_gui_truth().moving);
}

static void enter(const char *id, const char *text)
{
    rd6_gui_fill(id, text);
    rd6_gui_key("Return");
}

static void test_an_old_target_moves_nothing(void)
{
    Rd6Session *session = rd6_context_get_session(rd6_gui_context());

    begin_with((const char *[]){"quirk resumes", "quirk follows-target", "quirk coasts",
                                "quirk checks-target", "quirk no-negative-target",
                                "position -90000000", NULL});
    rd6_gui_wait(rd6_gui_snapshot()->reading.position == -90000000);
    wait_for_standstill();
    rd6_session_move_async(session, 0, NULL, NULL);
    rd6_gui_wait(rd6_gui_snapshot()->moving);
    rd6_gui_click("stop");
    wait_for_standstill();

    gint64 shaft = rd6_gui_truth().shaft;
    rd6_gui_click("set_zero");
    rd6_gui_fill("zero_value", "-500");
    rd6_gui_answer("Set Zero");
    rd6_gui_wait(rd6_gui_snapshot()->reading.position == -500);
    rd6_session_step_async(session, RD6_NEGATIVE, NULL, NULL);
    rd6_gui_wait(rd6_gui_snapshot()->reading.position < -1000);
    wait_for_standstill();
    g_assert_cmpint(ABS(shaft - 1000 - rd6_gui_truth().shaft), <=, 2);
    g_assert_cmphex(rd6_gui_truth().alarms, ==, 0);
}

static void test_success_is_true(void)
{
    begin_with((const char *[]){"quirk ignores-defaults", "quirk lowers-edges", "quirk hunts",
                                "range work-speed 1 2500", NULL});
    rd6_gui_sim("busy 300 1");
    enter("kp", "90");
    rd6_gui_wait_text("unsaved_count", "1 value");
    wait_for_standstill();
    rd6_gui_click("save_parameters");
    rd6_gui_wait_text("toast", "saved");
    g_assert_cmpint(rd6_gui_truth().flash.value[RD6_PARAM_KP], ==, 90);

    rd6_gui_click("load_defaults");
    rd6_gui_answer("Load Defaults");
    rd6_gui_wait_text("parameters_message", "does not show that it was carried out");

    enter("work-speed", "2800");
    rd6_gui_wait_text("parameters_message", "work-speed=2800 as wrong");
    g_assert_cmpint(rd6_gui_truth().params.value[RD6_PARAM_WORK_SPEED], ==, 2000);
}

RD6_GUI_TESTS(quirks)
{
    rd6_gui_add("/quirks/an-old-target-moves-nothing", "--demo --page parameters",
                test_an_old_target_moves_nothing);
    rd6_gui_add("/quirks/success-is-true", "--demo --page parameters", test_success_is_true);
}
