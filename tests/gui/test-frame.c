/* The frame around the pages: navigation, the menu, dialogs, and rebuilding the content. */
#include "gui/feature.h"
#include "gui/harness/harness.h"
#include "gui/widgets/dialogs.h"
#include "gui/window.h"

static void test_every_page_has_stop_and_named_controls(void)
{
    for (int i = 0; rd6_features[i] != NULL; i++) {
        g_autofree char *keys = g_strdup_printf("alt+%d", i + 1);
        rd6_gui_key(keys);
        rd6_gui_wait_text("header", rd6_features[i]->title);
        g_assert_true(rd6_gui_enabled("stop"));
        g_assert_true(rd6_gui_enabled("emergency"));
        g_assert_cmpstr(rd6_gui_text("status_position"), ==, "0\npulses");
        g_assert_true(rd6_gui_shows("header", "Simulation"));
        rd6_gui_assert_accessible();
        rd6_gui_screenshot(rd6_features[i]->name);
    }
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);
}

static void note_answer(gboolean accepted, gpointer answer)
{
    *(int *)answer = accepted;
}

static void test_rebuilding_keeps_the_connection(void)
{
    int answer = -1;

    rd6_gui_make_ready();
    for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++)
        rd6_context_show_page(rd6_context_get(), (*feature)->name);
    rd6_gui_show_page("operative");
    GtkWidget *old_page = gtk_widget_get_first_child(rd6_gui_find("stack"));
    g_object_add_weak_pointer(G_OBJECT(old_page), (gpointer *)&old_page);
    rd6_confirm("Heading", "Body", "Go", FALSE, note_answer, &answer);

    rd6_window_rebuild(RD6_WINDOW(rd6_window_get()));
    g_assert_cmpint(answer, ==, FALSE);
    rd6_gui_wait(old_page == NULL);
    rd6_gui_wait_text("header", "Operative Mode");
    rd6_gui_sim("position 4321");
    rd6_gui_wait_text("status_position", "4321");
    g_assert_true(rd6_gui_snapshot()->in_control);
}

static void test_menu_opens_about_and_shortcuts(void)
{
    rd6_gui_click("main_menu");
    rd6_gui_click("About RD6 Setup");
    rd6_gui_find("An open tool, independent of Lika");
    rd6_gui_screenshot("about");
    rd6_gui_key("Escape");
    rd6_gui_wait(rd6_gui_dialog() == NULL);

    rd6_gui_key("ctrl+question");
    rd6_gui_find("Go to a page");
    rd6_gui_screenshot("shortcuts");
}

static void note_path(const char *path, gpointer chosen)
{
    *(const char **)chosen = g_intern_string(path != NULL ? path : "cancelled");
}

static void test_saving_adds_the_ending_and_asks_before_replacing(void)
{
    const Rd6FileRequest request = {"Choose", "Step programs", ".prg", "new.prg"};
    const char *path = rd6_gui_temp_path("infeed.prg");
    const char *chosen = NULL;

    g_assert_true(g_file_set_contents(path, "", 0, NULL));
    rd6_choose_file_to_save(&request, note_path, &chosen);
    rd6_gui_choose_file(rd6_gui_temp_path("infeed"));
    g_assert_null(chosen);
    rd6_gui_answer("Replace");
    g_assert_cmpstr(chosen, ==, path);

    chosen = NULL;
    rd6_choose_file_to_open(&request, note_path, &chosen);
    rd6_gui_choose_file(path);
    g_assert_cmpstr(chosen, ==, path);
}

/* xdotool cannot begin a drag from another program, so this starts at the window's drop target. */
static void drop(const char *path)
{
    g_autoptr(GListModel) controllers =
        gtk_widget_observe_controllers(GTK_WIDGET(rd6_window_get()));
    g_auto(GValue) file = G_VALUE_INIT;
    gboolean taken = FALSE;

    g_value_take_object(g_value_init(&file, G_TYPE_FILE), g_file_new_for_path(path));
    for (guint i = 0; i < g_list_model_get_n_items(controllers) && !taken; i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_DROP_TARGET(controller))
            g_signal_emit_by_name(controller, "drop", &file, 0.0, 0.0, &taken);
    }
    g_assert_true(taken);
}

static void test_a_dropped_file_opens_on_its_page(void)
{
    const char *backup = rd6_gui_temp_path("INFEED.RD6");

    drop(rd6_gui_temp_path("a<b>.pdf"));
    rd6_gui_wait_text("toast", "“a<b>.pdf” cannot be opened");

    g_assert_true(g_file_set_contents(backup, "[rd6]\nformat=1\n[parameters]\nkp=90\n", -1, NULL));
    drop(backup);
    rd6_gui_wait_text("header", "Parameters");
    rd6_gui_wait_text("stack", "INFEED.RD6");
}

RD6_GUI_TESTS(frame)
{
    rd6_gui_add("/frame/a-dropped-file-opens-on-its-page", "",
                test_a_dropped_file_opens_on_its_page);
    rd6_gui_add("/frame/every-page-has-stop-and-named-controls", "--demo",
                test_every_page_has_stop_and_named_controls);
    rd6_gui_add("/frame/rebuilding-keeps-the-connection", "--demo",
                test_rebuilding_keeps_the_connection);
    rd6_gui_add("/frame/menu-opens-about-and-shortcuts", "", test_menu_opens_about_and_shortcuts);
    rd6_gui_add("/frame/saving-adds-the-ending-and-asks-before-replacing", "",
                test_saving_adds_the_ending_and_asks_before_replacing);
}
