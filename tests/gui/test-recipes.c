/* Recipes on the Machine page, with the demo's machine. */
#include "gui/machine.h"
#include "gui/machine/opening.h"
#include "model/rd6.h"

static gboolean has_ended(void)
{
    return machine_state()->task == NULL && machine_state()->message != NULL;
}

static void assert_nothing_written(void)
{
    for (guint node = 1; node <= DEMO_AXES; node++)
        g_assert_cmpuint(truth_of(node).writes, ==, 0);
}

static void test_six_axes_change_over_in_three_clicks(void)
{
    /* 20, -20, 12.5, 35 and 8 mm and 45 degrees, at 4096 pulses for each turn. */
    static const gint32 targets[DEMO_AXES] = {16384, -16384, 12800, 14336, 16384, 10240};

    wait_for_axes(DEMO_AXES);
    rd6_gui_click("show_recipes");
    rd6_gui_click("recall_1");
    rd6_gui_wait_text("plan", "Label arm");
    rd6_gui_screenshot("recipes-plan");
    assert_nothing_written();
    rd6_gui_answer("Move");
    rd6_gui_wait(has_ended());
    rd6_gui_wait_text("machine_notice", "All axes are at the targets of “Small carton”.");
    for (guint node = 1; node <= DEMO_AXES; node++) {
        g_assert_cmpint(truth_of(node).position, ==, targets[node - 1]);
        g_assert_cmphex(truth_of(node).extra_commands, ==, 0);
    }
    rd6_gui_wait_text("target_6", "At the target");
}

static void test_stop_ends_a_recipe_for_good(void)
{
    wait_for_axes(DEMO_AXES);
    rd6_gui_click("show_recipes");
    rd6_gui_click("Large carton");
    rd6_gui_fill("target_field_2", "-9000");
    rd6_gui_click("recall");
    rd6_gui_wait_text("plan", "-9000.");
    rd6_gui_answer("Move");
    rd6_gui_wait_text("target_2", "Moving");
    rd6_gui_wait_text("target_1", "Arrived");
    rd6_gui_screenshot("recipes-running");
    g_assert_false(rd6_gui_enabled("teach"));

    rd6_gui_show_page("operative");
    rd6_gui_wait_text("running", "The recipe “Large carton” is running.");
    g_assert_cmpstr(rd6_gui_text("axis_light"), ==, "Recipe running");
    rd6_gui_key("ctrl+q");
    rd6_gui_answer("Cancel");
    g_assert_true(truth_of(2).moving);
    rd6_gui_click("stop");
    rd6_gui_wait(has_ended());
    g_assert_false(truth_of(2).moving);
    g_assert_cmpuint(truth_of(3).edges[6], ==, 0);
    rd6_gui_show_page("machine");
    rd6_gui_wait_text("target_3", "Not moved");
    /* The PLC must not move an axis that the user has just stopped. */
    for (guint node = 1; node <= DEMO_AXES; node++)
        g_assert_cmphex(truth_of(node).extra_commands, !=, 0);
    rd6_gui_screenshot("recipes-stopped");
}

static void test_slow_speed_and_emergency(void)
{
    wait_for_axes(DEMO_AXES);
    rd6_gui_sim("node 1 parameter positive-delta 134213631");
    rd6_gui_sim("node 1 parameter negative-delta 134213631");
    rd6_gui_click("compare_all");
    rd6_gui_answer("Close");
    rd6_gui_click("show_recipes");
    rd6_gui_fill("target_field_1", "9000");
    rd6_gui_click("move_axis_1");
    rd6_gui_wait_text("plan", "Left guide: The limit switches are not set");
    rd6_gui_find("Move “Left guide” to “Small carton”?");
    rd6_gui_answer("Move Slowly");
    rd6_gui_wait(truth_of(1).moving);
    g_assert_cmpint(truth_of(1).params.value[RD6_PARAM_WORK_SPEED], <, 500);
    rd6_gui_key("F12");
    rd6_gui_wait_text("machine_notice", "Halted by Emergency.");
    g_assert_cmpint(truth_of(1).params.value[RD6_PARAM_WORK_SPEED], ==, 500);
}

static void assert_returned_at_exit(gpointer data)
{
    g_autoptr(Rd6Sim) sim = data;

    for (guint node = 1; node <= DEMO_AXES; node++) {
        g_assert_false(rd6_sim_inspect(sim, node).moving);
        g_assert_cmphex(rd6_sim_inspect(sim, node).extra_commands, ==, 0);
    }
}

static void test_quitting_during_a_recipe_returns_all(void)
{
    wait_for_axes(DEMO_AXES);
    rd6_gui_click("show_recipes");
    rd6_gui_fill("target_field_1", "9000");
    rd6_gui_click("recall");
    rd6_gui_answer("Move");
    rd6_gui_wait(truth_of(1).moving);
    rd6_gui_check_after_exit(assert_returned_at_exit,
                             rd6_sim_ref(rd6_workspace_get_sim(rd6_gui_workspace())));
    g_application_quit(g_application_get_default());
}

static void test_teaching_and_editing_write_nothing(void)
{
    g_autofree char *path = g_strdup(machine_state()->machine->path);
    const char *sheet = rd6_gui_temp_path("formats.csv");

    wait_for_axes(DEMO_AXES);
    rd6_gui_sim("node 1 position 2048");
    rd6_gui_wait_text("axis_1", "2.5");
    rd6_gui_wait(!axis_snapshot(1)->moving);
    rd6_gui_click("show_recipes");
    rd6_gui_click("show_jog");
    rd6_gui_click("Top belt");
    rd6_gui_wait(rd6_gui_snapshot()->settings.node == 3);
    rd6_gui_find("jog_room");
    rd6_gui_click("teach");
    rd6_gui_fill("form_name", "small carton");
    rd6_gui_wait_text("form_notice", "already exists");
    rd6_gui_fill("form_name", "Tray");
    rd6_gui_answer("Teach");
    choose_in_menu("recipe_menu", "Rename…");
    rd6_gui_fill("form_name", "Tray & lid");
    rd6_gui_answer("Rename");
    assert_file_has(path, "[recipe Tray & lid]\nLeft guide=2.5");

    rd6_gui_fill("target_field_2", "wide");
    rd6_gui_click("recall");
    rd6_gui_wait_text("target_2", "“wide” is not");
    g_assert_null(rd6_gui_dialog());
    rd6_gui_fill("target_field_2", "900000,5");
    rd6_gui_click("recall");
    rd6_gui_wait_text("plan", "limit switch");
    rd6_gui_answer("Close");

    choose_in_menu("recipe_menu", "Export CSV…");
    rd6_gui_choose_file(sheet);
    rd6_gui_wait_text("machine_notice", "formats.csv");
    choose_in_menu("recipe_menu", "Delete…");
    rd6_gui_answer("Delete");
    g_assert_cmpuint(machine_state()->machine->n_recipes, ==, 3);
    rd6_gui_fill("target_field_1", "21");
    rd6_gui_key("Return");
    choose_in_menu("recipe_menu", "Import CSV…");
    rd6_gui_choose_file(sheet);
    rd6_gui_wait_text("changed_recipes", "get other targets: Small carton.");
    rd6_gui_answer("Import");
    assert_file_has(path, "[recipe Tray & lid]");
    assert_nothing_written();
}

static char *prepare_small_italian(GSettings *preferences)
{
    g_settings_set_string(preferences, "language", "it");
    g_settings_set_string(preferences, "last-machine", "linea.rd6m");
    g_settings_set(preferences, "window-size", "(ii)", 940, 500);
    return g_strdup("--demo-machine");
}

static void test_fits_a_small_screen_in_italian(void)
{
    wait_for_axes(DEMO_AXES);
    check_small_screen("machine-small-axes");
    rd6_gui_click("show_recipes");
    rd6_gui_find("recall_2");
    check_small_screen("machine-small-recipes");
    rd6_gui_click("show_jog");
    check_small_screen("machine-small-jog");
    rd6_gui_click("recall_2");
    rd6_gui_find("plan");
    check_small_screen("machine-small-plan");
    rd6_gui_answer("Annulla");
    rd6_machine_close(machine_model());
    rd6_gui_wait(machine_state()->machine == NULL);
    rd6_workspace_show_page(rd6_gui_workspace(), "machine");
    rd6_gui_find("reopen_machine");
    check_small_screen("machine-small-empty");
}

RD6_GUI_TESTS(recipes)
{
    rd6_gui_add("/recipes/six-axes-change-over-in-three-clicks", "--demo-machine",
                test_six_axes_change_over_in_three_clicks);
    rd6_gui_add("/recipes/stop-ends-a-recipe-for-good", "--demo-machine",
                test_stop_ends_a_recipe_for_good);
    rd6_gui_add("/recipes/a-slow-run-ends-with-emergency", "--demo-machine",
                test_slow_speed_and_emergency);
    rd6_gui_add("/recipes/quitting-during-a-recipe-returns-all", "--demo-machine",
                test_quitting_during_a_recipe_returns_all);
    rd6_gui_add("/recipes/teaching-and-editing-write-nothing", "--demo-machine",
                test_teaching_and_editing_write_nothing);
    rd6_gui_add_prepared("/recipes/fits-a-small-screen-in-italian", prepare_small_italian,
                         test_fits_a_small_screen_in_italian);
}
