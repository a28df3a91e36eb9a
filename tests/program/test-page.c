/* The page "Program" in the real window. */
#include "gui/feature.h"
#include "gui/harness/harness.h"
#include "gui/program/model.h"
#include "gui/program/run.h"
#include "gui/program/step-row.h"
#include "gui/window.h"
#include "program/file.h"
#include "program/steps.h"

#define START_BIT 6
#define THREE_STEPS                                                                                \
    "[step 1]\nname=Open\nposition=400\n[step 2]\nposition=5\nenabled=no\n"                        \
    "[step 3]\nname=<b>Clamp & hold\nposition=-400\nwait=600\n"

static const Rd6Program *program(void)
{
    return rd6_program_model_get_program(rd6_program_model_get(rd6_gui_context()));
}

static gboolean is_running(void)
{
    return rd6_program_run_is_running(rd6_program_run_get(rd6_gui_context()));
}

static const char *write_file(const char *name, const char *text)
{
    const char *path = rd6_gui_temp_path(name);

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}

/* As a drop does. */
static void open_text(const char *name, const char *text)
{
    rd6_features_open_file(rd6_gui_context(), write_file(name, text));
    rd6_gui_settle();
}

/* NOLINTNEXTLINE(misc-no-recursion): widgets nest */
static GtkWidget *find_row(GtkWidget *root, guint number)
{
    GtkWidget *found = NULL;

    if (RD6_IS_STEP_ROW(root))
        return rd6_step_row_get_index(RD6_STEP_ROW(root)) + 1 == number ? root : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(root); child != NULL && found == NULL;
         child = gtk_widget_get_next_sibling(child))
        found = find_row(child, number);
    return found;
}

static GtkWidget *cell(guint number, const char *css_class)
{
    GtkWidget *child = gtk_widget_get_first_child(find_row(rd6_gui_find("step_list"), number));

    while (!gtk_widget_has_css_class(child, css_class))
        child = gtk_widget_get_next_sibling(child);
    return child;
}

static const char *cell_text(guint number, const char *css_class)
{
    return gtk_editable_get_text(GTK_EDITABLE(gtk_widget_get_last_child(cell(number, css_class))));
}

static gboolean has_sign(guint number, const char *css_class, const char *icon_name)
{
    GtkImage *sign = GTK_IMAGE(gtk_widget_get_first_child(cell(number, css_class)));

    return g_strcmp0(gtk_image_get_icon_name(sign), icon_name) == 0;
}

static void type_over(guint number, const char *css_class, const char *text)
{
    rd6_gui_click_widget(cell(number, css_class));
    rd6_gui_key("ctrl+a");
    rd6_gui_type(text);
}

static void test_editing_by_keyboard(void)
{
    rd6_gui_find("No Steps Yet");
    rd6_gui_screenshot("program-empty");
    g_assert_false(rd6_gui_enabled("step_teach"));
    rd6_gui_key("ctrl+Return");
    rd6_gui_type("100\t1,5");
    rd6_gui_key("ctrl+Return");
    rd6_gui_type("-200");
    rd6_gui_key("shift+Tab B Tab Tab Tab space");
    assert_steps(program(), "100/1.5 !-200/1.5/B");
    rd6_gui_assert_accessible();

    rd6_gui_key("alt+Up");
    assert_steps(program(), "!-200/1.5/B 100/1.5");
    rd6_gui_key("Down alt+Delete");
    assert_steps(program(), "!-200/1.5/B");
    rd6_gui_key("ctrl+z ctrl+z ctrl+z ctrl+shift+z");
    assert_steps(program(), "100/1.5 !-200/1.5/B");

    rd6_gui_key("ctrl+s");
    rd6_gui_choose_file(rd6_gui_temp_path("guide"));
    g_autoptr(Rd6Program) saved = rd6_program_load(rd6_gui_temp_path("guide.prg"), NULL);
    assert_steps(saved, "100/1.5 !-200/1.5/B");
    g_assert_cmpstr(rd6_gui_text("program_subtitle"), ==, "2 steps");

    rd6_gui_key("alt+1 ctrl+z");
    assert_steps(program(), "100/1.5 !-200/1.5/B");
}

static char *prepare_10000_steps(GSettings *preferences)
{
    g_autoptr(GString) text = g_string_new("[program]\n");

    for (int i = 1; i <= 10000; i++)
        g_string_append_printf(text, "[step %d]\nposition=%d\n", i, i);
    return g_shell_quote(write_file("long.prg", text->str));
}

static void scroll_list(double fraction)
{
    GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(
        GTK_SCROLLED_WINDOW(gtk_widget_get_first_child(rd6_gui_find("step_list"))));

    gtk_adjustment_set_value(scroll, fraction * gtk_adjustment_get_upper(scroll));
    rd6_gui_settle();
}

static void test_typing_survives_recycling(void)
{
    rd6_gui_wait_text("program_subtitle", "10000 steps");
    type_over(2, "step-position", "1.5");
    type_over(3, "step-position", "77");
    rd6_gui_wait_text("program_notice", "Step 2: “1.5”");
    rd6_gui_screenshot("program-refused");
    scroll_list(0.5);
    g_assert_null(find_row(rd6_gui_find("step_list"), 2));
    rd6_gui_type("7");

    /* Saving leads back to what is no number, even in a page that was built anew. */
    rd6_window_rebuild(RD6_WINDOW(rd6_gui_window()));
    rd6_gui_click("program_save");
    g_assert_cmpstr(cell_text(2, "step-position"), ==, "1.5");
    rd6_gui_type("15");
    rd6_gui_key("ctrl+End");
    rd6_gui_type("9");
    rd6_gui_key("Return");

    g_assert_cmpint(rd6_program_step(program(), 1)->position, ==, 15);
    g_assert_cmpint(rd6_program_step(program(), 2)->position % 100, ==, 77);
    g_assert_cmpint(rd6_program_step(program(), 9999)->position, ==, 9);
    for (int i = 3; i < 9999; i++)
        g_assert_cmpint(rd6_program_step(program(), i)->position, ==, i + 1);
}

static void test_edits_are_not_lost(void)
{
    open_text("a.prg", "[program]\n[step 1]\nposition=1\n");
    type_over(1, "step-position", "2");
    open_text("bad.prg", "[program]\n[step 1]\nposition=1.500\n");
    rd6_gui_wait_text("program_notice", "bad.prg:3:");
    g_assert_null(rd6_gui_dialog());

    rd6_gui_key("ctrl+q");
    rd6_gui_answer("Cancel");
    g_assert_cmpstr(cell_text(1, "step-position"), ==, "2");

    open_text("b.prg", "[program]\n[step 1]\nposition=3\n");
    rd6_gui_answer("Save");
    assert_steps(program(), "3/0");
    g_autoptr(Rd6Program) saved = rd6_program_load(rd6_gui_temp_path("a.prg"), NULL);
    assert_steps(saved, "2/0");
}

static void test_run_stop_and_resume(void)
{
    open_text("a.prg", "[program]\n" THREE_STEPS);
    rd6_gui_wait_text("start_obstacle", "Take PC control");
    rd6_gui_screenshot("program-not-ready");
    rd6_gui_make_ready();
    rd6_gui_click("program_start");
    rd6_gui_wait_text("run_state", "Next: step 3");
    g_assert_cmpuint(rd6_gui_truth().edges[START_BIT], ==, 1);

    rd6_gui_key("space");
    rd6_gui_wait_text("countdown", " min");
    g_assert_true(has_sign(3, "step-position", "rd6-check-symbolic"));
    g_assert_true(has_sign(3, "step-wait", "rd6-step-active-symbolic"));
    g_assert_true(has_sign(2, "step-position", NULL));
    rd6_gui_screenshot("program-running");
    rd6_gui_key("alt+2");
    rd6_gui_wait_text("stack", "Program, cycle 1, Step 3 (<b>Clamp & hold): waiting");
    g_assert_false(rd6_gui_enabled("start"));
    g_assert_false(rd6_gui_enabled("jog_positive"));
    rd6_gui_screenshot("program-on-operative");
    rd6_gui_key("alt+4");

    type_over(1, "step-position", "9");
    rd6_gui_key("alt+Delete");
    g_assert_cmpstr(cell_text(1, "step-position"), ==, "400");
    g_assert_false(rd6_gui_enabled("program_load"));

    rd6_gui_click("stop");
    rd6_gui_wait_text("run_notice", "Step 3 (<b>Clamp & hold)");
    g_assert_null(rd6_context_get_activity(rd6_gui_context(), &(double){0}));
    type_over(3, "step-wait", "0");
    rd6_gui_click("mode_once");
    g_assert_cmpuint(rd6_gui_truth().edges[START_BIT], ==, 2);
    rd6_gui_click("Resume");
    rd6_gui_wait_text("run_state", "Finished");
    g_assert_cmpuint(rd6_gui_truth().edges[START_BIT], ==, 3);
}

static void test_cycles_loop_and_alarm(void)
{
    open_text("a.prg", "[program]\n[step 1]\nposition=50\n[step 2]\nposition=0\n");
    rd6_gui_make_ready();
    rd6_gui_click("mode_cycles");
    rd6_gui_fill("cycle_count", "2");
    rd6_gui_click("program_start");
    rd6_gui_wait_text("run_state", "Finished");
    g_assert_cmpuint(rd6_gui_truth().edges[START_BIT], ==, 4);

    rd6_gui_click("mode_loop");
    g_assert_true(program()->loop);
    rd6_gui_click("program_start");
    rd6_gui_wait(rd6_gui_truth().edges[START_BIT] > 7);
    rd6_gui_sim("alarm overcurrent");
    rd6_gui_wait_text("run_notice", ": Overcurrent");
    g_assert_false(rd6_gui_enabled("program_start"));
    rd6_gui_screenshot("program-alarm");
    rd6_gui_click("program_reset");
    rd6_gui_wait_text("run_state", "Next: step 1");
}

static void test_quitting_asks_while_running(void)
{
    open_text("a.prg", "[program]\nloop=true\n" THREE_STEPS);
    rd6_gui_make_ready();
    rd6_gui_click("program_start");
    rd6_gui_key("ctrl+q");
    rd6_gui_answer("Cancel");
    g_assert_true(is_running());
}

static void test_scaling_limits_and_teach(void)
{
    rd6_gui_set_travel(rd6_gui_context(), 4);
    open_text("a.prg", "[program]\ndistance-per-revolution=100\n[step 1]\nposition=250\n"
                       "[step 2]\nposition=4000000\n");
    rd6_gui_make_ready();
    rd6_gui_wait_text("program_notice", "of 100 pulses");
    g_assert_cmpstr(cell_text(1, "step-position"), ==, "10.00");
    g_assert_false(rd6_gui_enabled("program_start"));
    g_assert_false(rd6_gui_enabled("step_teach"));
    rd6_gui_screenshot("program-scaling");

    rd6_gui_click("scaling_convert");
    rd6_gui_wait_text("program_notice", "Step 2: The target 160000.0000 mm");
    g_assert_true(has_sign(2, "step-position", "rd6-warning-symbolic"));
    g_assert_false(rd6_gui_enabled("program_start"));

    type_over(2, "step-position", "-1,5");
    rd6_gui_sim("position 777");
    rd6_gui_wait(rd6_gui_snapshot()->reading.position == 777);
    rd6_gui_click("step_teach");
    assert_steps(program(), "10240/0 -1536/0 777/0");
    g_assert_true(rd6_gui_enabled("program_start"));
}

static void test_a_hunting_axis_can_be_taught(void)
{
    rd6_gui_sim("quirk hunts");
    rd6_gui_make_ready();
    rd6_session_move_async(rd6_context_get_session(rd6_gui_context()), 400, NULL, NULL);
    rd6_gui_wait(rd6_gui_snapshot()->reading.position >= 399 && !rd6_gui_snapshot()->moving);
    g_assert_true(rd6_gui_snapshot()->reading.states & RD6_STATE_RUNNING);
    rd6_gui_click("step_teach");
    g_assert_cmpint(ABS(rd6_program_step(program(), 0)->position - 400), <=, 1);
}

static void choose(const char *id, guint place)
{
    gtk_drop_down_set_selected(GTK_DROP_DOWN(rd6_gui_find(id)), place);
}

static void test_import_asks(void)
{
    open_text("a.csv", "Format change;Line 3\nName;Position;Wait;Run\nSmall "
                       "carton;800;1,5;1\nLarge carton;900;2;0\n"
                       "Park;70;1;1\nTotal;1770;4,5\n\nGearbox;4096\n");
    rd6_gui_wait_text("import_notice", "Line 2: It is not clear whether column “D: Run”");
    g_assert_false(rd6_gui_enabled("replace"));
    rd6_gui_screenshot("program-import-column");
    choose("enabled_column", 5);
    rd6_gui_wait_text("import_notice", "Line 8: An empty row");
    g_assert_false(rd6_gui_enabled("replace"));
    rd6_gui_assert_accessible();
    rd6_gui_screenshot("program-import-row");
    rd6_gui_click("import_leave_out");
    rd6_gui_click("import_line_5");
    rd6_gui_wait_text("import_notice", "Line 6: This row looks like a total");
    rd6_gui_click("import_leave_out");
    rd6_gui_answer("Import");
    assert_steps(program(), "800/1.5/Small carton !900/2/Large carton");

    open_text("b.csv", "800,00\n900,00\n");
    rd6_gui_wait_text("import_notice", "Line 1: The comma could");
    choose("separator", 5);
    rd6_gui_answer("Replace Steps");
    assert_steps(program(), "800/0 900/0");

    open_text("c.csv", "Machine;2\nArticle;Quota X\nLine;3\nName;Position\na;800\n");
    rd6_gui_wait_text("import_notice", "Line 4: This row looks like headings");
    choose("header_line", 5);
    rd6_gui_answer("Replace Steps");
    assert_steps(program(), "800/0/a");
}

static char *prepare_italian_sheet(GSettings *preferences)
{
    g_settings_set_string(preferences, "language", "it");
    return g_strdup("--demo --page program");
}

static void test_import_fits(void)
{
    int width = 0, height = 0;

    open_text("a.csv", "Nome;Quota;Attesa;Una colonna con una intestazione molto lunga\nGuida "
                       "larga;800;1,5\nGuida stretta;900;2\n\nGearbox;4096\n");
    rd6_gui_find("import_keep");
    rd6_gui_screenshot("program-import-italian");
    gtk_widget_measure(GTK_WIDGET(rd6_gui_dialog()), GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL,
                       NULL, NULL);
    gtk_widget_measure(GTK_WIDGET(rd6_gui_dialog()), GTK_ORIENTATION_VERTICAL, 940, &height, NULL,
                       NULL, NULL);
    g_assert_cmpint(width, <=, 940);
    g_assert_cmpint(height, <=, 500);
    rd6_gui_click("import_keep");
    rd6_gui_answer("Importa");
    assert_steps(program(), "800/1.5/Guida larga 900/2/Guida stretta 4096/0/Gearbox");
}

static void test_import(void)
{
    open_text("bad.csv", "Position;Wait\n1.500;1\n");
    rd6_gui_wait_text("import_notice", "Line 2: “1.500”");
    g_assert_false(rd6_gui_enabled("replace"));
    rd6_gui_answer("Cancel");

    rd6_gui_click("program_import");
    rd6_gui_choose_file(
        write_file("a.csv", "Line 3\n\nNome;Quota;Attesa;Peso\nSu;100;1,5;7\nGiù;-5;0;8\n"));
    rd6_gui_wait_text("import_summary", "Lines left out: 1\nColumns not used: D: Peso");
    rd6_gui_wait_text("preview", "4\n100 pulses\n1.5 s\nyes\nSu");
    rd6_gui_assert_accessible();
    rd6_gui_screenshot("program-import");
    assert_steps(program(), "");
    rd6_gui_answer("Import");
    assert_steps(program(), "100/1.5/Su -5/0/Giù");

    open_text("b.csv", "2;900\n");
    choose("position_column", 3);
    choose("wait_column", 2);
    rd6_gui_answer("Append");
    assert_steps(program(), "100/1.5/Su -5/0/Giù 900/2");

    open_text("c.csv", "8\n");
    rd6_gui_answer("Replace Steps");
    assert_steps(program(), "8/0");
    rd6_gui_click("program_undo");
    assert_steps(program(), "100/1.5/Su -5/0/Giù 900/2");
}

RD6_GUI_TESTS(program)
{
    rd6_gui_add("/program/edits-by-keyboard-with-no-unit", "--page program",
                test_editing_by_keyboard);
    rd6_gui_add_prepared("/program/typing-survives-recycled-rows", prepare_10000_steps,
                         test_typing_survives_recycling);
    rd6_gui_add("/program/edits-are-not-lost-without-asking", "", test_edits_are_not_lost);
    rd6_gui_add("/program/steps-stops-and-resumes", "--demo", test_run_stop_and_resume);
    rd6_gui_add("/program/counts-cycles-and-names-an-alarm", "--demo", test_cycles_loop_and_alarm);
    rd6_gui_add("/program/quitting-asks-while-running", "--demo", test_quitting_asks_while_running);
    rd6_gui_add("/program/scaling-limits-and-teach", "--demo", test_scaling_limits_and_teach);
    rd6_gui_add("/program/a-hunting-axis-can-be-taught", "--demo --page program",
                test_a_hunting_axis_can_be_taught);
    rd6_gui_add("/program/imports-after-a-preview", "--page program", test_import);
    rd6_gui_add("/program/import-asks-about-what-is-doubtful", "--page program", test_import_asks);
    rd6_gui_add_prepared("/program/import-fits-a-small-screen-in-italian", prepare_italian_sheet,
                         test_import_fits);
}
