/* The page "Parameters" in the real window. */
#include "gui/harness/harness.h"
#include "gui/harness/peer.h"
#include "gui/leave.h"
#include "gui/window.h"
#include "model/rd6.h"
#include "parameters/backup.h"
#include "support/rig.h"
#include "unit/protocols.h"

#include <string.h>

#define ON_PAGE "--demo --page parameters"

static gint64 held(Rd6ParamId id)
{
    return rd6_gui_truth().params.value[id];
}

static void enter(const char *id, const char *text)
{
    rd6_gui_fill(id, text);
    rd6_gui_key("Return");
}

static char *read_text(const char *path)
{
    char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static char *sample_path(void)
{
    return g_build_filename(RD6_SOURCE_ROOT, "tests/parameters/samples/format-1.rd6", NULL);
}

static char *save_through_chooser(const char *button, const char *name)
{
    const char *path = rd6_gui_temp_path(name);

    rd6_gui_click(button);
    rd6_gui_choose_file(path);
    rd6_gui_wait(g_file_test(path, G_FILE_TEST_EXISTS));
    return read_text(path);
}

static void test_edit_undo_save(void)
{
    g_assert_false(rd6_gui_enabled("work-speed"));
    rd6_gui_screenshot("parameters-looking");
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);
    rd6_gui_click("advice_button");
    rd6_gui_answer("Take Control");

    enter("work-speed", "3001");
    rd6_gui_wait_text("row-work-speed", "The range is 1 to 3000 rpm");
    rd6_gui_wait_readings(2);
    rd6_gui_screenshot("parameters-refused");
    g_assert_cmpstr(rd6_gui_text("work-speed"), ==, "3001");
    g_assert_cmpint(held(RD6_PARAM_WORK_SPEED), ==, 2000);

    enter("work-speed", "1200");
    rd6_gui_wait_text("row-work-speed", "Not saved\nNot the default");
    rd6_gui_click("undo");
    rd6_gui_wait_text("work-speed", "2000");
    g_assert_cmpint(held(RD6_PARAM_WORK_SPEED), ==, 2000);

    rd6_gui_sim("position 777");
    rd6_gui_wait(rd6_gui_snapshot()->reading.position == 777 && !rd6_gui_snapshot()->moving);
    rd6_gui_fill("work-speed", "900");
    rd6_gui_fill("jog-speed", "90");
    g_assert_false(rd6_gui_enabled("save_parameters"));
    rd6_gui_click("write_edits");
    rd6_gui_wait_text("unsaved_count", "2 values");
    g_assert_cmpint(rd6_gui_truth().flash.value[RD6_PARAM_JOG_SPEED], ==, 2000);
    rd6_gui_click("save_parameters");
    rd6_gui_wait_text("toast", "saved");
    g_assert_cmpint(rd6_gui_truth().flash.value[RD6_PARAM_JOG_SPEED], ==, 90);
    g_assert_cmpint(rd6_gui_truth().position, ==, 777);
}

static void test_lower_scaling_then_defaults(void)
{
    rd6_gui_make_ready();
    enter("distance-per-revolution", "100");
    rd6_gui_wait_text("differences", "3276699");
    rd6_gui_screenshot("parameters-lower");
    g_assert_cmpint(held(RD6_PARAM_DISTANCE_PER_REVOLUTION), ==, 4096);
    rd6_gui_answer("Write Together");
    rd6_gui_wait_text("advice", "preset must be set again");
    g_assert_cmpuint(rd6_gui_truth().invalid_writes, ==, 0);
    rd6_gui_screenshot("parameters-needs-zero");

    rd6_gui_click("advice_button");
    rd6_gui_fill("zero_value", "-500");
    rd6_gui_wait_text("zero_effect", "0 pulses, becomes -500 pulses");
    rd6_gui_screenshot("parameters-zero");
    rd6_gui_answer("Set Zero");
    rd6_gui_wait(rd6_gui_lookup("advice") == NULL);
    g_assert_cmpstr(rd6_gui_text("limit_positive"), ==, "3276199");
    g_assert_cmpstr(rd6_gui_text("limit_negative"), ==, "-3277199");

    rd6_gui_click("load_defaults");
    rd6_gui_answer("Load Defaults");
    rd6_gui_wait_text("parameters_message", "before-defaults");
    g_autofree char *folder = rd6_backup_folder();
    g_autofree char *backup = read_text(strstr(rd6_gui_text("parameters_message"), folder));
    ASSERT_HOLDS(backup, "\npreset=-500\n");
    g_assert_cmpint(held(RD6_PARAM_PRESET), ==, 0);
    g_assert_true(rd6_gui_shows("advice", "preset must be set again"));
    rd6_gui_key("ctrl+q");
    rd6_gui_find("Leave Without Setting the Zero?");
}

static void test_a_new_zero_keeps_the_limits_unless_told(void)
{
    rd6_gui_make_ready();
    enter("positive-delta", "5000");
    rd6_gui_wait_text("unsaved_count", "1 value");
    rd6_gui_sim("position 4000");
    rd6_gui_click("set_zero");
    rd6_gui_fill("zero_value", "100");
    rd6_gui_wait_text("zero_effect", " and 1100 pulses");
    g_assert_true(rd6_gui_enabled("jog_positive"));
    rd6_gui_screenshot("parameters-zero-with-limits");
    rd6_gui_click("keep_limits");
    rd6_gui_wait_text("zero_effect", " and 5100 pulses");
    rd6_gui_click("keep_limits");
    rd6_gui_answer("Set Zero");
    rd6_gui_wait(rd6_gui_truth().position == 100);
    g_assert_cmpint(held(RD6_PARAM_POSITIVE_DELTA), ==, 1000);
}

static void test_lengths_are_typed_in_millimetres(void)
{
    rd6_gui_make_ready();
    rd6_gui_set_travel(rd6_gui_context(), 5);
    rd6_gui_wait_text("status_position", "\nmm");

    /* A length typed together with a scaling counts at that scaling. */
    rd6_gui_fill("distance-per-revolution", "1000");
    rd6_gui_fill("negative-delta", "5");
    enter("positive-delta", "12,5");
    rd6_gui_wait_text("positive-delta", "12.500");
    g_assert_cmpint(held(RD6_PARAM_POSITIVE_DELTA), ==, 2500);
    rd6_gui_screenshot("parameters-millimetres");
}

static void test_display_unit_and_backup_write_nothing(void)
{
    rd6_gui_sim("position 2048");
    gtk_drop_down_set_selected(GTK_DROP_DOWN(rd6_gui_find("display_unit")), RD6_LENGTH_MM);
    enter("travel_per_turn", "25,4");
    rd6_gui_wait_text("status_position", "12.700\nmm");
    gtk_drop_down_set_selected(GTK_DROP_DOWN(rd6_gui_find("display_unit")), RD6_LENGTH_INCH);
    rd6_gui_wait_text("status_position", "0.5000\nin");

    g_autofree char *backup = save_through_chooser("back_up", "unit.rd6");
    ASSERT_HOLDS(backup, "\npositive-delta=134213631\n");
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);
}

static char *prepare_backup(GSettings *preferences)
{
    g_autofree char *sample = sample_path();
    g_autofree char *text = read_text(sample);

    g_assert_true(g_file_set_contents(rd6_gui_temp_path("old.rd6"), text, -1, NULL));
    return g_shell_quote(rd6_gui_temp_path("old.rd6"));
}

static char *prepare_backup_and_demo(GSettings *preferences)
{
    g_autofree char *file = prepare_backup(preferences);

    return g_strconcat("--demo ", file, NULL);
}

static void test_restoring_a_backup(void)
{
    rd6_gui_make_ready();
    rd6_gui_wait_text("row-work-speed", "1200\n2000\nrpm\nDiffers");
    g_assert_true(rd6_gui_shows("row-offset", "Not compared"));
    g_assert_true(rd6_gui_shows("preset_notice", "-500 pulses in the file"));
    rd6_gui_assert_accessible();
    rd6_gui_screenshot("parameters-file");

    rd6_gui_click("restore");
    rd6_gui_wait_text("differences", "Work speed\n2000\n1200");
    rd6_gui_screenshot("parameters-restore");
    rd6_gui_answer("Restore");
    rd6_gui_wait_text("restore_remark", "The unit holds these values");
    rd6_gui_click("advice_button");
    g_assert_cmpuint(rd6_gui_truth().edges[11], ==, 0);
    rd6_gui_answer("Set Zero");
    rd6_gui_click("Unit");
    rd6_gui_click("save_parameters");
    rd6_gui_wait_text("toast", "saved");
    rd6_gui_click("File");
    rd6_gui_find("comparison");
    rd6_gui_screenshot("parameters-restored");
    g_assert_false(rd6_gui_shows("comparison", "Differs"));
    g_assert_cmpint(rd6_gui_truth().flash.value[RD6_PARAM_JOG_STEP_LENGTH], ==, 513);
    g_assert_cmpint(rd6_gui_truth().position, ==, -500);

    /* Without replies, the unit may have been switched off or replaced. */
    g_assert_true(rd6_gui_shows("restore_remark", "The unit holds these values"));
    rd6_gui_sim("cable out");
    rd6_gui_wait(!rd6_gui_shows("restore_remark", "The unit holds these values"));
    rd6_gui_sim("cable in");
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_ONLINE);

    rd6_gui_click("replace");
    rd6_gui_wait_text("stage_text", "You are replacing an actuator");
}

static float right_edge(const char *row_id, guint from_end)
{
    GtkWidget *cell = gtk_widget_get_last_child(gtk_widget_get_first_child(rd6_gui_find(row_id)));
    graphene_rect_t box;

    while (from_end-- > 0)
        cell = gtk_widget_get_prev_sibling(cell);
    g_assert_true(gtk_widget_compute_bounds(cell, GTK_WIDGET(rd6_gui_window()), &box));
    return box.origin.x + box.size.width;
}

static void test_columns_are_in_line(void)
{
    rd6_gui_sim("parameter distance-per-revolution 500");
    rd6_gui_wait_text("row-positive-delta", "16383499\n–");
    for (int in_mm = 0; in_mm < 2; in_mm++) {
        if (in_mm)
            rd6_gui_set_travel(rd6_gui_context(), 5);
        rd6_gui_settle();
        for (guint cell = 0; cell < 6; cell++) {
            g_assert_cmpfloat(right_edge("row-preset", cell), ==, right_edge("row-kp", cell));
            g_assert_cmpfloat(right_edge("row-positive-delta", cell), ==,
                              right_edge("row-kp", cell));
        }
    }
    rd6_gui_screenshot("parameters-columns");
}

static void test_unexpected_values_are_read_compared_and_backed_up(void)
{
    rd6_gui_sim("range acceleration 1 2000");
    rd6_gui_sim("parameter acceleration 1000");
    rd6_session_connect_async(rd6_context_get_session(rd6_gui_context()),
                              rd6_workspace_get_connector(rd6_gui_workspace()),
                              &RD6_SETTINGS_FACTORY, NULL, NULL);
    rd6_gui_wait(rd6_snapshot_needs_confirmation(rd6_gui_snapshot()));
    rd6_gui_wait_text("row-acceleration", "1000\nrev/s²\nDiffers");
    g_assert_false(rd6_gui_enabled("restore"));
    rd6_gui_click("Unit");
    rd6_gui_wait_text("acceleration", "1000");
    g_assert_false(rd6_gui_enabled("acceleration"));
    rd6_gui_screenshot("parameters-unexpected");

    g_autofree char *backup = save_through_chooser("back_up", "unit.rd6");
    ASSERT_HOLDS(backup, "\nacceleration=1000\n");

    g_action_group_activate_action(G_ACTION_GROUP(g_application_get_default()), "report", NULL);
    g_autofree char *report = save_through_chooser("save_report", "report.html");
    ASSERT_HOLDS(report, "Acceleration");
    rd6_gui_answer("Close");
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);
}

static void test_file_is_edited_with_no_unit(void)
{
    rd6_gui_fill("work-speed", "0");
    rd6_gui_wait_text("row-work-speed", "1 to 3000");
    g_assert_false(rd6_gui_enabled("save_file"));
    rd6_gui_fill("work-speed", "256");
    rd6_gui_click("close_file");
    rd6_gui_answer("Cancel");
    rd6_gui_click("save_file");
    g_autofree char *text = read_text(rd6_gui_temp_path("old.rd6"));
    ASSERT_HOLDS(text, "\nwork-speed=256\n");

    rd6_gui_click("Profibus");
    rd6_gui_wait_text("profibus_table", "01 2C 01 00 01 02 01");
    rd6_gui_assert_accessible();
    rd6_gui_screenshot("parameters-profibus");
    g_autofree char *table = save_through_chooser("save_table", "plc.txt");
    ASSERT_HOLDS(table, "01 2C 01 00 01 02 01\n");

    rd6_gui_click("File");
    rd6_gui_click("close_file");
    rd6_gui_find("No File Is Open");
    rd6_gui_screenshot("parameters-no-file");
}

static void note_leaving(gboolean may_leave, gpointer answer)
{
    *(int *)answer = may_leave;
}

static void test_leaving_with_unsaved_values_asks(void)
{
    int answer = -1;

    rd6_gui_make_ready();
    enter("positive-delta", "5000");
    rd6_gui_wait_text("unsaved_count", "1 value");
    rd6_gui_key("ctrl+q");
    rd6_gui_find("Save the Parameters First?");
    rd6_gui_screenshot("parameters-leaving");
    rd6_gui_answer("Cancel");

    rd6_ask_before_leaving(rd6_gui_context(), RD6_LEAVING_UNIT, note_leaving, &answer);
    rd6_gui_answer("Save");
    rd6_gui_wait(answer == TRUE);
    g_assert_cmpint(rd6_gui_truth().flash.value[RD6_PARAM_POSITIVE_DELTA], ==, 5000);
}

static Rd6GuiPeer *peer;

static char *prepare_peer(GSettings *preferences)
{
    g_settings_set_uint(preferences, "timeout-ms", 2000); /* Python may be slow on a busy machine */
    peer = rd6_gui_start_pymodbus();
    return g_strdup_printf("--port %s --page parameters", rd6_gui_peer_port(peer));
}

static void test_follows_changes_made_by_the_plc(void)
{
    g_autoptr(Rd6GuiPeer) unit = g_steal_pointer(&peer);

    rd6_gui_wait_text("kp", "80");
    rd6_gui_make_ready();
    rd6_gui_fill("ki", "33");
    rd6_gui_screenshot("parameters-typing");
    rd6_gui_show_page("serial");
    rd6_gui_peer_tell(unit, "holding 5 5000 12");
    rd6_gui_peer_tell(unit, "input 8 0 0x0800");
    rd6_gui_peer_tell(unit, "input 0 0x41");
    rd6_gui_show_page("parameters");
    rd6_gui_wait_text("row-kp", "5000\nWrong value");
    g_assert_cmpstr(rd6_gui_text("ki"), ==, "33");
    g_assert_true(rd6_gui_shows("advice", "wrong values: Kp position loop."));
    rd6_gui_screenshot("parameters-wrong");
    rd6_gui_click("discard_edits");
    g_assert_cmpstr(rd6_gui_text("ki"), ==, "12");

    rd6_session_disconnect_async(rd6_context_get_session(rd6_gui_context()), NULL, NULL);
    rd6_gui_find("No Unit Is Connected");
}

static void test_failed_write_is_told_and_outlasts_the_page(void)
{
    rd6_gui_make_ready();
    rd6_gui_fill("positive-delta", "5000");
    rd6_gui_sim("fault false-ack always");
    rd6_gui_key("Return");
    rd6_gui_wait_text("parameters_message", "Not written: positive-delta=5000");
    rd6_gui_sim("clear");
    g_assert_true(rd6_gui_shows("row-positive-delta", "5000\npulses\nNot written"));

    rd6_window_rebuild(RD6_WINDOW(rd6_gui_window()));
    rd6_gui_wait_text("positive-delta", "134213631");
    g_assert_true(rd6_gui_shows("parameters_message", "Not written"));
}

/* A model that reads only the RD6's position and its two gains, and has no roles. */
static gboolean become_a_gauge(Rd6Unit *unit, GError **error)
{
    static const Rd6Param params[] = {
        {"gain", "Gain", NULL, "The gain.", 0, 1000, 80},
        {"filter", "Filter", "ms", "The filter's time.", 0, 1000, 10},
    };
    static const char *const groups[] = {"Measuring"};
    static Rd6Quantity quantities[2];
    static Rd6Model gauge;

    gauge = rd6_model_rd6;
    quantities[0] = *rd6_quantity(&gauge, RD6_QUANTITY_POSITION);
    gauge.key = gauge.name = "gauge";
    gauge.abilities = 0;
    gauge.quantities = quantities;
    gauge.params = params;
    gauge.n_params = G_N_ELEMENTS(params);
    gauge.groups = groups;
    gauge.n_groups = G_N_ELEMENTS(groups);

    Rd6Block *block = &gauge.blocks[RD6_PROTOCOL_MODBUS][RD6_BLOCK_PARAMETERS];
    *block = (Rd6Block){block->locations + RD6_PARAM_KP, gauge.n_params};
    rd6_unit_set_model(unit, &gauge, rd6_protocol(RD6_PROTOCOL_MODBUS));
    return TRUE;
}

static void test_another_model_gets_only_what_applies(void)
{
    rd6_gui_find("row-work-speed");
    rd6_session_call_async(rd6_context_get_session(rd6_gui_context()), become_a_gauge, NULL, NULL);
    rd6_gui_wait(rd6_gui_snapshot()->model != &rd6_model_rd6);
    rd6_gui_show_page("serial");
    rd6_gui_click("Start Demo");
    rd6_gui_wait(rd6_gui_snapshot()->has_params);

    rd6_gui_show_page("parameters");
    rd6_gui_wait_text("row-filter", "10\nms");
    rd6_gui_screenshot("parameters-gauge");
    const char *absent[] = {"row-work-speed", "limit_positive", "load_defaults", "save_parameters",
                            "display_unit",   "Commissioning",  "Profibus"};
    for (gsize i = 0; i < G_N_ELEMENTS(absent); i++)
        g_assert_null(rd6_gui_lookup(absent[i]));
    g_autofree char *backup = save_through_chooser("back_up", "gauge.rd6");
    ASSERT_HOLDS(backup, "\ngain=80\nfilter=10\n");

    /* The RD6's file is not compared with this unit. */
    rd6_gui_click("File");
    rd6_gui_find("No File Is Open");
    rd6_gui_click("New File");
    rd6_gui_wait_text("row-gain", "80\n80");
    g_assert_null(rd6_gui_lookup("replace"));

    rd6_gui_show_page("scope");
    rd6_gui_find("Trigger");
    g_assert_null(rd6_gui_lookup("Tuning"));
    rd6_gui_screenshot("scope-gauge");
    rd6_gui_click("lanes");
    rd6_gui_find("Position");
    g_assert_null(rd6_gui_lookup("Voltage"));
    g_assert_null(rd6_gui_lookup("Speed"));
    rd6_gui_key("Escape");
}

RD6_GUI_TESTS(parameters)
{
    rd6_gui_add_prepared("/parameters/another-model-gets-only-what-applies", prepare_backup,
                         test_another_model_gets_only_what_applies);
    rd6_gui_add("/parameters/edit-undo-save", ON_PAGE, test_edit_undo_save);
    rd6_gui_add("/parameters/lower-scaling-then-defaults", ON_PAGE,
                test_lower_scaling_then_defaults);
    rd6_gui_add("/parameters/lengths-are-typed-in-millimetres", ON_PAGE,
                test_lengths_are_typed_in_millimetres);
    rd6_gui_add("/parameters/a-new-zero-keeps-the-limits-unless-told", ON_PAGE,
                test_a_new_zero_keeps_the_limits_unless_told);
    rd6_gui_add("/parameters/display-unit-and-backup-write-nothing", ON_PAGE,
                test_display_unit_and_backup_write_nothing);
    rd6_gui_add("/parameters/columns-are-in-line", ON_PAGE, test_columns_are_in_line);
    rd6_gui_add_prepared("/parameters/restoring-a-backup", prepare_backup_and_demo,
                         test_restoring_a_backup);
    rd6_gui_add_prepared("/parameters/unexpected-values-are-read-compared-and-backed-up",
                         prepare_backup_and_demo,
                         test_unexpected_values_are_read_compared_and_backed_up);
    rd6_gui_add_prepared("/parameters/file-is-edited-with-no-unit", prepare_backup,
                         test_file_is_edited_with_no_unit);
    rd6_gui_add_prepared("/parameters/follows-changes-made-by-the-plc", prepare_peer,
                         test_follows_changes_made_by_the_plc);
    rd6_gui_add("/parameters/failed-write-is-told-and-outlasts-the-page", ON_PAGE,
                test_failed_write_is_told_and_outlasts_the_page);
    rd6_gui_add("/parameters/leaving-with-unsaved-values-asks", ON_PAGE,
                test_leaving_with_unsaved_values_asks);
}
