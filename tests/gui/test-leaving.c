/* However the window is left, the axis is stopped and handed back; and the program as a process. */
#include "gui/harness/display.h"
#include "gui/harness/harness.h"
#include "gui/harness/peer.h"
#include "gui/window.h"

#include <gdk/x11/gdkx.h>

#define PROGRAM RD6_BUILD_ROOT "/src/gui/rd6-setup"
#define WATCHDOG 0x100

static void assert_handed_back(void)
{
    g_assert_false(rd6_gui_truth().moving);
    g_assert_cmphex(rd6_gui_truth().control_word & WATCHDOG, ==, 0);
    g_assert_cmphex(rd6_gui_truth().extra_commands, ==, 0);
}

static void test_closing_waits_for_standstill_without_blocking(void)
{
    rd6_gui_begin_long_move();
    gtk_window_close(rd6_gui_window());
    g_assert_nonnull(rd6_gui_window());
    g_assert_true(rd6_gui_enabled("emergency"));
    g_assert_false(rd6_gui_enabled("stack"));
    rd6_gui_wait(rd6_gui_window() == NULL);
    assert_handed_back();
}

static void test_quit_hands_back(void)
{
    rd6_gui_begin_long_move();
    rd6_gui_key("ctrl+q");
    rd6_gui_wait(rd6_gui_window() == NULL);
    assert_handed_back();
}

static void test_disconnect_hands_back(void)
{
    rd6_gui_begin_long_move();
    rd6_gui_click("Disconnect");
    rd6_gui_wait_text("link_light", "Not connected");
    assert_handed_back();
}

static void assert_handed_back_at_exit(gpointer data)
{
    g_autoptr(Rd6Sim) sim = data;
    Rd6SimTruth truth = rd6_sim_inspect(sim, 1);

    g_assert_false(truth.moving);
    g_assert_cmphex(truth.control_word & WATCHDOG, ==, 0);
    g_assert_cmphex(truth.extra_commands, ==, 0);
    g_assert_cmphex(rd6_gui_inhibited(), ==, 0);
}

static void begin_move_and_check_at_exit(void)
{
    rd6_gui_begin_long_move();
    rd6_gui_check_after_exit(assert_handed_back_at_exit,
                             rd6_sim_ref(rd6_workspace_get_sim(rd6_gui_workspace())));
}

/* GTK does this when the session ends. */
static void test_logout_hands_back(void)
{
    begin_move_and_check_at_exit();
    g_application_quit(g_application_get_default());
}

static void test_a_destroyed_window_hands_back(void)
{
    begin_move_and_check_at_exit();
    gtk_window_destroy(rd6_gui_window());
}

static void test_sleep_and_logout_are_inhibited(void)
{
    g_assert_cmphex(rd6_gui_inhibited(), ==, GTK_APPLICATION_INHIBIT_SUSPEND);
    rd6_gui_make_ready();
    g_assert_cmphex(rd6_gui_inhibited(), ==,
                    GTK_APPLICATION_INHIBIT_SUSPEND | GTK_APPLICATION_INHIBIT_IDLE |
                        GTK_APPLICATION_INHIBIT_LOGOUT);
    rd6_gui_click("Disconnect");
    rd6_gui_wait_text("link_light", "Not connected");
    g_assert_cmphex(rd6_gui_inhibited(), ==, 0);
}

static void test_a_failed_hand_back_is_shown_before_quitting(void)
{
    rd6_gui_make_ready();
    rd6_gui_sim("cable out");
    rd6_gui_key("ctrl+q");
    rd6_gui_find("PC Control Was Not Returned to the PLC");
    rd6_gui_screenshot("not-returned");
    rd6_gui_answer("Close");
    rd6_gui_wait(rd6_gui_window() == NULL);
}

static void test_a_failed_hand_back_is_shown_before_a_scan(void)
{
    rd6_gui_make_ready();
    rd6_gui_sim("cable out");
    rd6_gui_click("scan");
    rd6_gui_find("PC Control Was Not Returned to the PLC");
}

/* Resetting our alarm would also reset the other, which nobody has asked for. */
static void test_an_alarm_of_our_own_doing_is_shown(void)
{
    rd6_gui_make_ready();
    rd6_gui_sim("quirk watchdog-in-save");
    rd6_gui_sim("flash-pause 1100");
    rd6_gui_sim("alarm overcurrent");
    rd6_gui_wait_text("axis_light", "Alarm");
    rd6_session_call_async(rd6_context_get_session(rd6_gui_context()), rd6_unit_save_params, NULL,
                           NULL);
    rd6_gui_wait_text("link_problem", "raised an alarm that is still active: Watchdog");
    rd6_gui_screenshot("caused-alarm");
    rd6_gui_key("ctrl+q");
    rd6_gui_find("An Alarm Is Still Active");
    rd6_gui_screenshot("caused-alarm-at-quit");
    rd6_gui_answer("Close");
    rd6_gui_wait(rd6_gui_window() == NULL);
    assert_handed_back();
}

static GSubprocess *start_program(const char *const *arguments, GSubprocessFlags flags)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GSubprocessLauncher) launcher = rd6_gui_new_launcher(flags);

    /* With the key file that users get. Leaks are looked for where the window runs in process. */
    g_subprocess_launcher_unsetenv(launcher, "GSETTINGS_BACKEND");
    g_subprocess_launcher_setenv(launcher, "XDG_CONFIG_HOME", rd6_gui_temp_path(""), TRUE);
    g_subprocess_launcher_setenv(launcher, "ASAN_OPTIONS", "detect_leaks=0", TRUE);
    g_subprocess_launcher_setenv(launcher, "G_DEBUG", "fatal-warnings", TRUE);
    GSubprocess *process = g_subprocess_launcher_spawnv(launcher, arguments, &error);
    g_assert_no_error(error);
    return process;
}

/* Emergency takes PC control, and so gives the program something to hand back. */
static gboolean emergency_is_taken(Rd6GuiPeer *unit)
{
    rd6_gui_xdotool("mousemove 600 20 key F12 sleep 0.1");
    return rd6_gui_peer_inspect(unit, "extra_commands") != 0;
}

static void test_a_signal_hands_back(gconstpointer number)
{
    g_autoptr(Rd6GuiPeer) unit = rd6_gui_start_sim();
    g_autoptr(GSubprocess) program =
        start_program((const char *[]){PROGRAM, "--port", rd6_gui_peer_port(unit), NULL},
                      G_SUBPROCESS_FLAGS_NONE);
    g_autofree char *settings = NULL;

    XSetInputFocus(gdk_x11_display_get_xdisplay(gdk_display_get_default()), PointerRoot,
                   RevertToPointerRoot, CurrentTime);
    rd6_gui_wait(emergency_is_taken(unit));
    g_subprocess_send_signal(program, GPOINTER_TO_INT(number));
    g_assert_true(g_subprocess_wait(program, NULL, NULL));

    g_assert_cmpint(g_subprocess_get_term_sig(program), ==, GPOINTER_TO_INT(number));
    g_assert_cmphex(rd6_gui_peer_inspect(unit, "extra_commands"), ==, 0);
    g_assert_cmphex(rd6_gui_peer_inspect(unit, "control_word") & WATCHDOG, ==, 0);
    g_assert_true(
        g_file_get_contents(rd6_gui_temp_path("rd6-setup/settings.ini"), &settings, NULL, NULL));
    g_assert_nonnull(strstr(settings, rd6_gui_peer_port(unit)));
}

static void test_bad_arguments_exit_with_2(void)
{
    static const char *const cases[][4] = {
        {"not both", "--demo", "--port=x"},
        {"--node needs --port", "--node=3"},
        {"from 1 to 247", "--port=x", "--node=248"},
        {"serial, operative", "--page=home"},
        {"does not exist", "missing.prg"},
        {"cannot be opened", RD6_SOURCE_ROOT "/COPYING"},
        {"--fast", "--fast"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *message = NULL;
        g_autoptr(GSubprocess) program =
            start_program((const char *[]){PROGRAM, cases[i][1], cases[i][2], NULL},
                          G_SUBPROCESS_FLAGS_STDERR_PIPE);
        g_assert_true(g_subprocess_communicate_utf8(program, NULL, NULL, NULL, &message, NULL));
        g_assert_cmpint(g_subprocess_get_exit_status(program), ==, 2);
        g_assert_nonnull(strstr(message, cases[i][0]));
    }
}

/* Its X window's number; 0 while it has none in view. */
static guint64 find_window_of(GSubprocess *program)
{
    g_autofree char *search =
        g_strdup_printf("xdotool search --all --onlyvisible --pid %s --class rd6",
                        g_subprocess_get_identifier(program));
    g_autofree char *windows = NULL;

    g_assert_true(g_spawn_command_line_sync(search, &windows, NULL, NULL, NULL));
    return g_ascii_strtoull(windows, NULL, 10);
}

static void test_a_desktop_launch_shows_its_failure(void)
{
    const char *script = "GIO_LAUNCHED_DESKTOP_FILE_PID=$$ exec '" PROGRAM "' missing.prg";
    g_autoptr(GSubprocess) program = start_program((const char *[]){"sh", "-c", script, NULL},
                                                   G_SUBPROCESS_FLAGS_STDERR_SILENCE);

    rd6_gui_wait(find_window_of(program) != 0);
    rd6_gui_xdotool("windowfocus --sync %" G_GUINT64_FORMAT " key Escape", find_window_of(program));
    g_assert_true(g_subprocess_wait(program, NULL, NULL));
    g_assert_cmpint(g_subprocess_get_exit_status(program), ==, 2);
}

RD6_GUI_TESTS(leaving)
{
    rd6_gui_add("/leaving/closing-waits-for-standstill-without-blocking", "--demo",
                test_closing_waits_for_standstill_without_blocking);
    rd6_gui_add("/leaving/quit-hands-back", "--demo", test_quit_hands_back);
    rd6_gui_add("/leaving/disconnect-hands-back", "--demo --page serial",
                test_disconnect_hands_back);
    rd6_gui_add("/leaving/logout-hands-back", "--demo", test_logout_hands_back);
    rd6_gui_add("/leaving/a-destroyed-window-hands-back", "--demo",
                test_a_destroyed_window_hands_back);
    rd6_gui_add("/leaving/sleep-and-logout-are-inhibited", "--demo --page serial",
                test_sleep_and_logout_are_inhibited);
    rd6_gui_add("/leaving/a-failed-hand-back-is-shown-before-quitting", "--demo",
                test_a_failed_hand_back_is_shown_before_quitting);
    rd6_gui_add("/leaving/a-failed-hand-back-is-shown-before-a-scan", "--demo --page serial",
                test_a_failed_hand_back_is_shown_before_a_scan);
    rd6_gui_add("/leaving/an-alarm-of-our-own-doing-is-shown", "--demo --page parameters",
                test_an_alarm_of_our_own_doing_is_shown);
    g_test_add_func("/leaving/a-desktop-launch-shows-its-failure",
                    test_a_desktop_launch_shows_its_failure);
    g_test_add_data_func("/leaving/sigint-hands-back", GINT_TO_POINTER(SIGINT),
                         test_a_signal_hands_back);
    g_test_add_data_func("/leaving/sigterm-hands-back", GINT_TO_POINTER(SIGTERM),
                         test_a_signal_hands_back);
    g_test_add_data_func("/leaving/sighup-hands-back", GINT_TO_POINTER(SIGHUP),
                         test_a_signal_hands_back);
    g_test_add_func("/leaving/bad-arguments-exit-with-2", test_bad_arguments_exit_with_2);
}
