/* The report's dialog in the real window. */
#include "gui/harness/harness.h"

#include "gui/preferences.h"
#include "gui/program/model.h"
#include "gui/scope/scope.h"
#include "support/rig.h"

static void open_dialog(void)
{
    g_action_group_activate_action(G_ACTION_GROUP(g_application_get_default()), "report", NULL);
    rd6_gui_find("technician");
}

static void test_saving(void)
{
    g_autoptr(Rd6Program) program = rd6_program_new();
    g_autofree char *html = NULL;

    rd6_program_append(program, &(Rd6Step){100, 0, TRUE, "<Clamp>"});
    rd6_program_model_open(rd6_program_model_get(rd6_gui_context()), program, NULL);
    rd6_gui_make_ready();
    rd6_session_move_async(rd6_context_get_session(rd6_gui_context()), 400, NULL, NULL);
    rd6_gui_wait(rd6_scope_get_last_capture(rd6_scope_get(rd6_gui_context())) != NULL);
    guint64 writes = rd6_gui_truth().writes;

    open_dialog();
    rd6_gui_type("R&D\tInfeed\tQA\tone");
    rd6_gui_key("Return t w o");
    rd6_gui_assert_accessible();
    rd6_gui_screenshot("report-dialog");
    rd6_gui_click("save_report");
    rd6_gui_choose_file(rd6_gui_temp_path("axis"));
    rd6_gui_find("Report Saved");
    rd6_gui_find("Open");
    rd6_gui_answer("Close");
    g_assert_null(rd6_gui_dialog());

    g_assert_true(g_file_get_contents(rd6_gui_temp_path("axis.html"), &html, NULL, NULL));
    const char *parts[] = {">R&amp;D<",  ">Infeed<",           ">QA<",
                           ">one\ntwo<", "&lt;Clamp&gt;",      "Line Quality",
                           "<svg",       "Move from 0 to 400", "Simulation: no real unit"};
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
        ASSERT_HOLDS(html, parts[i]);
    g_assert_cmpuint(rd6_gui_truth().writes, ==, writes);

    g_autoptr(GSettings) preferences = rd6_preferences_open("org.rd6setup.RD6Setup.report", NULL);
    g_autofree char *remembered = g_settings_get_string(preferences, "technician");
    g_assert_cmpstr(remembered, ==, "QA");
    g_settings_reset(preferences, "technician");
}

static void test_failure(void)
{
    const char *path = rd6_gui_temp_path("signed.html");
    g_autofree char *old = NULL;

    g_assert_true(g_file_set_contents_full(path, "signed", -1, 0, 0444, NULL));
    open_dialog();
    rd6_gui_fill("machine", "Cartoner");
    rd6_gui_click("save_report");
    rd6_gui_choose_file(rd6_gui_temp_path("signed"));
    rd6_gui_answer("Replace");
    rd6_gui_wait_text("report_notice", "read-only");
    g_assert_true(rd6_gui_enabled("save_report"));
    g_assert_true(rd6_gui_shows("machine", "Cartoner"));
    g_assert_true(g_file_get_contents(path, &old, NULL, NULL));
    g_assert_cmpstr(old, ==, "signed");
}

static void test_without_unit(void)
{
    open_dialog();
    rd6_gui_wait_text("report_notice", "needs a unit");
    g_assert_false(rd6_gui_enabled("save_report"));
    rd6_gui_fill("axis", "Infeed");
    rd6_gui_key("Escape");
    rd6_gui_wait(rd6_gui_dialog() == NULL);

    open_dialog();
    rd6_gui_wait_text("axis", "Infeed");
}

RD6_GUI_TESTS(report)
{
    rd6_gui_add("/report/holds-what-was-typed-and-done", "--demo", test_saving);
    rd6_gui_add("/report/failed-saving-keeps-the-dialog-and-the-old-file", "--demo", test_failure);
    rd6_gui_add("/report/waits-for-a-unit-and-keeps-the-texts", "", test_without_unit);
}
