/* A Unidrive in the window. */
#include "gui/harness/harness.h"
#include "gui/scope/scope.h"

static guint count_listed_frames(void)
{
    return g_list_model_get_n_items(
        G_LIST_MODEL(gtk_list_view_get_model(GTK_LIST_VIEW(rd6_gui_find("frames")))));
}

static void test_watching_and_setting(void)
{
    rd6_gui_sim("input 4.9");
    rd6_gui_wait_text("7.01", "50.00 %");
    g_assert_null(rd6_gui_lookup("stop"));
    g_assert_null(rd6_gui_lookup("emergency"));
    g_assert_true(rd6_gui_shows("page_operative", "Drive"));

    rd6_gui_fill("11.25", "2");
    rd6_gui_click("action_11.25");
    rd6_gui_answer("Change");
    rd6_gui_wait_text("action_notice", "19200 baud");
    g_assert_cmpuint(rd6_workspace_get_line_settings(rd6_gui_workspace())->baud, ==, 19200);

    rd6_gui_fill("11.23", "2.3");
    rd6_gui_click("action_11.23");
    rd6_gui_screenshot("drive-question");
    rd6_gui_answer("Change");
    rd6_gui_wait_text("action_notice", "node 2.3");

    rd6_gui_fill("watch_numbers", "1.21 1.36");
    rd6_gui_click("watch");
    rd6_gui_wait_text("chosen_0", "-47.6");
    rd6_gui_click("action_7.25");
    rd6_gui_answer("Calibrate");
    rd6_gui_wait_text("action_notice", "100.00 %");
    rd6_gui_sim("drive running");
    rd6_gui_wait(!rd6_gui_enabled("action_7.25"));
    rd6_gui_assert_accessible();
    rd6_gui_assert_fits();
    rd6_gui_screenshot("drive");

    rd6_gui_show_page("scope");
    rd6_gui_screenshot("drive-scope");
    const Rd6Trace *trace = rd6_scope_get_trace(rd6_scope_get(rd6_gui_context()));
    g_assert_cmpint(rd6_trace_get_last(trace)->value[RD6_CHANNEL_CHOSEN], ==, -47600);

    rd6_gui_show_page("monitor");
    rd6_gui_fill("search", "Calibration");
    rd6_gui_wait(count_listed_frames() > 0 && count_listed_frames() < 20);
    rd6_gui_screenshot("drive-monitor");

    rd6_gui_sim("drive stopped");
    rd6_gui_show_page("parameters");
    rd6_gui_fill("7.10", "1.3");
    rd6_gui_key("Return");
    rd6_gui_wait_text("row-7.10", "two digits");
    rd6_gui_fill("7.10", "1.30");
    rd6_gui_key("Return");
    rd6_gui_wait_text("parameters_message", "7.10 acts only after a reset");
    rd6_gui_screenshot("drive-parameters");
    g_assert_cmpuint(rd6_sim_inspect(rd6_workspace_get_sim(rd6_gui_workspace()), 11).writes, ==, 4);
}

static void test_files(void)
{
    const char *path = rd6_gui_temp_path("drive.rd6");

    rd6_gui_show_page("parameters");
    rd6_gui_click("back_up");
    rd6_gui_choose_file(path);
    rd6_gui_wait_text("reading_progress", "of 1020");
    rd6_gui_screenshot("drive-backup");
    rd6_gui_click("cancel_reading");
    rd6_gui_wait_text("parameters_message", "No backup was saved");
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));

    g_file_set_contents(
        path, "[rd6]\nformat=2\ndevice=ud78\n[parameters]\n7.08=1.5\n11.23=2.3\n1.21=5.0\n", -1,
        NULL);
    rd6_features_open_file(rd6_gui_context(), path);
    rd6_gui_click("Restore…");
    rd6_gui_answer("Restore");
    rd6_gui_wait_text("parameters_message", "keypad");
    g_assert_true(rd6_gui_shows("other_differences", "-47.6"));
    g_assert_true(rd6_gui_shows("other_differences", "11.23"));
    rd6_gui_assert_fits();
    rd6_gui_screenshot("drive-file");
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 1);
}

static void test_scanning(void)
{
    rd6_gui_sim("keypad 11.23 1.2");
    rd6_gui_show_page("serial");
    rd6_gui_click("scan");
    rd6_gui_wait_text("found_12", "Node 1.2: Unidrive UD78");
    rd6_gui_screenshot("drive-scan");
    rd6_gui_click("found_12");
    rd6_gui_wait(rd6_gui_snapshot()->settings.node == 12 && rd6_gui_snapshot()->has_params);
}

static char *name_a_missing_port(GSettings *preferences)
{
    return g_strconcat("--model ud78 --node 2.3 --port ", rd6_gui_temp_path("no-port"), NULL);
}

static void test_the_warning_comes_first(void)
{
    rd6_gui_wait(rd6_gui_dialog() != NULL);
    g_assert_cmpstr(rd6_gui_snapshot()->port, ==, "");
    rd6_gui_screenshot("drive-warning");
    rd6_gui_answer("It Is Isolated");
    rd6_gui_wait(rd6_gui_snapshot()->settings.node == 23);
    rd6_gui_wait_text("node", "2.3");
    rd6_gui_screenshot("drive-serial");
}

RD6_GUI_TESTS(drive)
{
    rd6_gui_add("/drive/watching-and-setting", "--demo --model ud78", test_watching_and_setting);
    rd6_gui_add("/drive/backup-and-restore", "--demo --model ud78", test_files);
    rd6_gui_add("/drive/scanning", "--demo --model ud78", test_scanning);
    rd6_gui_add_prepared("/drive/the-warning-comes-first", name_a_missing_port,
                         test_the_warning_comes_first);
}
