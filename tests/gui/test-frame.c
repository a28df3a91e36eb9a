/* The frame around the pages: navigation, the menu, dialogs, and rebuilding the content. */
#include "base/i18n.h"
#include "base/language.h"
#include "gui/feature.h"
#include "gui/harness/harness.h"
#include "gui/widgets/dialogs.h"
#include "gui/window.h"
#include "unit/protocols.h"

static void assert_tab_goes_round(void)
{
    GtkWindow *window = rd6_gui_window();
    GtkWidget *stop = rd6_gui_find("stop");
    int presses = 0;

    gtk_widget_grab_focus(stop);
    do {
        g_assert_cmpint(presses++, <, 40);
        g_signal_emit_by_name(window, "move-focus", GTK_DIR_TAB_FORWARD);
    } while (!gtk_widget_is_ancestor(gtk_window_get_focus(window), rd6_gui_find("sidebar")));
}

static void check_view(const char *name)
{
    g_autofree char *picture = g_strconcat(rd6_language_get()->code, "-", name, NULL);

    rd6_gui_screenshot(picture);
    rd6_gui_assert_accessible();
    rd6_gui_assert_fits();
    assert_tab_goes_round();
}

static void check_tabs(const char *page)
{
    static const char *const tabs[][2] = {
        {"parameters", "File"}, {"parameters", "Profibus"}, {"scope", "Trigger"},
        {"scope", "Values"},    {"scope", "Events"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(tabs); i++) {
        if (g_str_equal(tabs[i][0], page)) {
            rd6_gui_click(_(tabs[i][1]));
            check_view(tabs[i][1]);
        }
    }
}

static void assert_unscrolled(const char *id)
{
    GtkAdjustment *height =
        gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(rd6_gui_find(id)));

    rd6_gui_settle();
    g_assert_cmpfloat(gtk_adjustment_get_upper(height), <=, gtk_adjustment_get_page_size(height));
}

static void test_every_page_fits_and_has_stop_and_named_controls(void)
{
    for (int i = 0; rd6_features[i] != NULL; i++) {
        g_autofree char *keys = g_strdup_printf("alt+%d", i + 1);
        rd6_gui_key(keys);
        rd6_gui_wait_text("header", _(rd6_features[i]->title));
        g_assert_true(rd6_gui_enabled("stop"));
        g_assert_true(rd6_gui_enabled("emergency"));
        g_assert_true(g_str_has_prefix(rd6_gui_text("status_position"), "0\n"));
        g_assert_true(rd6_gui_shows("header", _("Simulation")));
        check_view(rd6_features[i]->name);
        if (rd6_features[i] == &rd6_operative_feature)
            assert_unscrolled("operative_scroller");
        check_tabs(rd6_features[i]->name);
    }
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);

    rd6_gui_key("ctrl+question");
    rd6_gui_find(_("Go to a page"));
    rd6_gui_screenshot("keys");
    rd6_gui_assert_fits();
}

static char *prepare_italian_demo(GSettings *preferences)
{
    g_settings_set_string(preferences, "language", "it");
    return g_strdup("--demo");
}

static void test_the_same_in_italian(void)
{
    rd6_gui_wait_text("header", "Modo operativo");
    test_every_page_fits_and_has_stop_and_named_controls();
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
        rd6_workspace_show_page(rd6_gui_workspace(), (*feature)->name);
    rd6_gui_show_page("operative");
    GtkWidget *old_page = gtk_widget_get_first_child(rd6_gui_find("stack"));
    g_object_add_weak_pointer(G_OBJECT(old_page), (gpointer *)&old_page);
    rd6_confirm("Heading", "Body", "Go", FALSE, note_answer, &answer);

    rd6_window_rebuild(RD6_WINDOW(rd6_gui_window()));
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
    rd6_gui_key("Escape");
    rd6_gui_wait(rd6_gui_dialog() == NULL);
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
        gtk_widget_observe_controllers(GTK_WIDGET(rd6_gui_window()));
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
    const char *trace = rd6_gui_temp_path("trace.csv");

    drop(rd6_gui_temp_path("a<b>.pdf"));
    rd6_gui_wait_text("toast", "“a<b>.pdf” cannot be opened");

    g_assert_true(g_file_set_contents(backup, "[rd6]\nformat=1\n[parameters]\nkp=90\n", -1, NULL));
    drop(backup);
    rd6_gui_wait_text("header", "Parameters");
    rd6_gui_wait_text("stack", "INFEED.RD6");

    g_assert_true(g_file_set_contents(trace, "time,position\n0,5\n0.1,7\n", -1, NULL));
    drop(trace);
    rd6_gui_wait_text("header", "Scope");
    rd6_gui_wait(rd6_gui_enabled("Capture"));
}

static void test_each_unit_has_its_own_pages(void)
{
    Rd6Window *window = RD6_WINDOW(rd6_gui_window());
    Rd6Context *first = rd6_gui_context();
    g_autoptr(Rd6Context) second = rd6_context_new(rd6_gui_workspace());
    g_autoptr(Rd6Sim) sim = rd6_sim_new_demo(rd6_clock_real());
    g_autoptr(Rd6Connector) connector = rd6_sim_connector_new(sim);

    rd6_gui_fill("target", "123");
    rd6_gui_begin_long_move();
    rd6_features_start(second);
    rd6_session_connect_async(rd6_context_get_session(second), connector, &RD6_SETTINGS_FACTORY,
                              NULL, NULL);
    rd6_window_show_unit(window, second);
    rd6_gui_wait_text("guidance", "watching only");
    g_assert_cmpstr(rd6_gui_text("target"), ==, "pulses");
    rd6_gui_set_travel(second, 5);
    rd6_gui_wait_text("position", "0.000\nmm");

    /* Stop reaches the axis that is not in view. */
    g_assert_true(rd6_gui_truth().moving);
    rd6_gui_click("stop");
    rd6_gui_wait(!rd6_gui_truth().moving);
    g_assert_cmpuint(rd6_sim_inspect(sim, 1).writes, ==, 0);

    rd6_window_show_unit(window, first);
    rd6_gui_wait_text("axis_light", "Under PC control");
    g_assert_cmpstr(rd6_gui_text("target"), ==, "123\npulses");
}

/* An RD6 that is only read, with its position and its voltage. */
static gboolean become_a_sensor(Rd6Unit *unit, GError **error)
{
    static Rd6Quantity quantities[3];
    static Rd6Model sensor;
    static const Rd6Bit no_bits[1];

    sensor = *rd6_unit_get_snapshot(unit)->model;
    quantities[0] = *rd6_quantity(&sensor, RD6_QUANTITY_POSITION);
    quantities[1] = *rd6_quantity(&sensor, RD6_QUANTITY_VOLTAGE);
    sensor.quantities = quantities;
    sensor.states = no_bits;
    sensor.abilities = 0;
    rd6_unit_set_model(unit, &sensor, rd6_protocol(RD6_PROTOCOL_MODBUS));
    return TRUE;
}

static void test_the_pages_follow_the_model(void)
{
    rd6_session_call_async(rd6_context_get_session(rd6_gui_context()), become_a_sensor, NULL, NULL);
    rd6_gui_wait(rd6_gui_snapshot()->model->abilities == 0);
    rd6_gui_click("Start Demo");
    rd6_gui_wait_text("voltage_mv", "24");
    g_assert_true(rd6_gui_shows("readings", "Position"));
    g_assert_false(rd6_gui_shows("readings", "Speed"));
    g_assert_null(rd6_gui_lookup("jog_positive"));
    g_assert_null(rd6_gui_lookup("pc_control"));
    g_assert_null(rd6_gui_lookup("States"));
    g_assert_null(rd6_gui_lookup("page_program"));
    g_assert_null(rd6_gui_lookup("page_firmware"));
    rd6_gui_screenshot("sensor");

    rd6_gui_key("alt+4");
    rd6_gui_find("toast");
    g_assert_true(rd6_gui_shows("header", "Operative Mode"));
}

RD6_GUI_TESTS(frame)
{
    rd6_gui_add("/frame/the-pages-follow-the-model", "", test_the_pages_follow_the_model);
    rd6_gui_add("/frame/each-unit-has-its-own-pages", "--demo", test_each_unit_has_its_own_pages);
    rd6_gui_add("/frame/a-dropped-file-opens-on-its-page", "",
                test_a_dropped_file_opens_on_its_page);
    rd6_gui_add("/frame/every-page-fits-and-has-stop-and-named-controls", "--demo",
                test_every_page_fits_and_has_stop_and_named_controls);
    rd6_gui_add_prepared("/frame/the-same-in-italian", prepare_italian_demo,
                         test_the_same_in_italian);
    rd6_gui_add("/frame/rebuilding-keeps-the-connection", "--demo",
                test_rebuilding_keeps_the_connection);
    rd6_gui_add("/frame/menu-opens-about-and-shortcuts", "", test_menu_opens_about_and_shortcuts);
    rd6_gui_add("/frame/saving-adds-the-ending-and-asks-before-replacing", "",
                test_saving_adds_the_ending_and_asks_before_replacing);
}
