/* Stop and Emergency reach the unit from wherever the user is. */
#include "gui/feature.h"
#include "gui/harness/harness.h"
#include "gui/widgets/dialogs.h"
#include "gui/window.h"

static void test_stop_without_control_writes_nothing(void)
{
    rd6_gui_click("stop");
    rd6_gui_wait_text("toast", "Stop was not sent.");
    rd6_gui_key("Escape");
    rd6_gui_wait_readings(2);
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);

    rd6_gui_key("F12");
    rd6_gui_wait(rd6_gui_truth().writes > 0);
    g_assert_cmphex(rd6_gui_truth().control_word & 0x80, ==, 0);
}

static void ignore_answer(gboolean accepted, gpointer data)
{
    g_assert_false(accepted);
}

static void ignore_path(const char *path, gpointer data)
{
    g_assert_null(path);
}

static void assert_keys_halt(void)
{
    rd6_gui_key("F12");
    rd6_gui_wait(!rd6_gui_truth().moving && !(rd6_gui_truth().control_word & 0x80));
    rd6_gui_wait(rd6_gui_snapshot()->emergency_held && !rd6_gui_snapshot()->halt_pending);
    rd6_gui_begin_long_move();
    rd6_gui_key("Escape");
    rd6_gui_wait(!rd6_gui_truth().moving);
    g_assert_cmphex(rd6_gui_truth().control_word & 0x84, ==, 0x80);
}

static void test_keys_halt_from_a_dialog(void)
{
    rd6_confirm("Heading", "Body", "Go", FALSE, ignore_answer, NULL);
    rd6_gui_begin_long_move();
    assert_keys_halt();
    g_assert_null(rd6_gui_dialog());
}

static void test_the_buttons_halt_from_behind_a_dialog(void)
{
    /* A tooltip of one would lie over the other, and take its click. */
    g_assert_false(gtk_widget_get_has_tooltip(rd6_gui_find("stop")));
    g_assert_false(gtk_widget_get_has_tooltip(rd6_gui_find("emergency")));

    GtkWindow *dialog =
        GTK_WINDOW(rd6_confirm("Heading", "Body", "Go", FALSE, ignore_answer, NULL));

    rd6_gui_begin_long_move();
    rd6_gui_click("emergency");
    rd6_gui_wait(!rd6_gui_truth().moving && !(rd6_gui_truth().control_word & 0x80));
    g_assert_true(rd6_gui_dialog() == dialog);
}

static void test_keys_halt_from_a_file_chooser(void)
{
    rd6_choose_file_to_open(&(Rd6FileRequest){"Open", "Programs", ".prg"}, ignore_path, NULL);
    rd6_gui_begin_long_move();
    assert_keys_halt();
    g_assert_null(rd6_gui_dialog());
}

static void test_keys_halt_from_a_menu(void)
{
    rd6_gui_click("main_menu");
    rd6_gui_find("Keyboard Shortcuts");
    rd6_gui_begin_long_move();
    assert_keys_halt();
    g_assert_null(rd6_gui_lookup("Keyboard Shortcuts"));
}

static void test_one_click_halts_from_a_menu(void)
{
    rd6_gui_begin_long_move();
    rd6_gui_click("main_menu");
    rd6_gui_find("Keyboard Shortcuts");
    rd6_gui_click("emergency");
    rd6_gui_wait(!rd6_gui_truth().moving && !(rd6_gui_truth().control_word & 0x80));
    rd6_gui_wait(rd6_gui_snapshot()->emergency_held && !rd6_gui_snapshot()->halt_pending);

    /* From a submenu, and without waiting for the release. */
    rd6_gui_begin_long_move();
    rd6_gui_click("demo_faults");
    rd6_gui_click("Line Faults");
    rd6_gui_find("Bad CRC");
    rd6_gui_press("stop");
    rd6_gui_wait(!rd6_gui_truth().moving);
    rd6_gui_release();
    g_assert_cmphex(rd6_gui_truth().control_word & 0x84, ==, 0x80);
}

static void count_halt(guint *count)
{
    (*count)++;
}

static void assert_one_click_halts_once(GtkWidget *button)
{
    guint count = 0;
    gulong handler =
        g_signal_connect_swapped(rd6_gui_context(), "halted", G_CALLBACK(count_halt), &count);

    rd6_gui_click_widget(button);
    rd6_gui_wait(count > 0);
    rd6_gui_settle();
    g_assert_cmpuint(count, ==, 1);
    g_signal_handler_disconnect(rd6_gui_context(), handler);
}

static gboolean has_open_popover(GtkWindow *window)
{
    g_autoptr(GPtrArray) widgets = rd6_gui_list_widgets(GTK_WIDGET(window));

    for (guint i = 0; i < widgets->len; i++) {
        if (GTK_IS_POPOVER(widgets->pdata[i]))
            return TRUE;
    }
    return FALSE;
}

/* Opens each menu and drop-down of the window on top, and the context menu of its first field.
 * Returns how many there were. */
static guint halt_from_each_popover(GtkWidget *root, GtkWidget *button)
{
    g_autoptr(GPtrArray) widgets = rd6_gui_list_widgets(root);
    gboolean field_done = FALSE;
    guint count = 0;

    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *widget = widgets->pdata[i];
        if (!gtk_widget_is_sensitive(widget))
            continue;
        if (GTK_IS_MENU_BUTTON(widget) || GTK_IS_DROP_DOWN(widget) || ADW_IS_COMBO_ROW(widget) ||
            GTK_IS_COMBO_BOX(widget)) {
            rd6_gui_click_widget(widget);
        } else if (GTK_IS_TEXT(widget) && !field_done) {
            field_done = TRUE;
            rd6_gui_point(widget, 0.5, 0.5);
            rd6_gui_xdotool("click 3");
        } else {
            continue;
        }
        rd6_gui_wait(has_open_popover(rd6_dialogs_get_top()));
        assert_one_click_halts_once(button);
        rd6_gui_wait(!has_open_popover(rd6_dialogs_get_top()));
        count++;
    }
    return count;
}

static void test_one_click_halts_from_every_popover(void)
{
    guint count = 0;

    /* The line settings can be opened only while no unit is connected. */
    for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++) {
        rd6_gui_show_page((*feature)->name);
        GtkWidget *page = gtk_stack_get_visible_child(GTK_STACK(rd6_gui_find("stack")));
        count += halt_from_each_popover(page, rd6_gui_find("stop"));
    }
    g_assert_cmpuint(count, >=, 8);
}

static void assert_dialog_leaves_a_way_to_halt(GtkWidget *in_sidebar, gboolean has_own_buttons)
{
    rd6_gui_wait(rd6_gui_dialog() != NULL);
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(rd6_gui_dialog()));
    gboolean modal_for_the_desktop = TRUE;

    g_object_get(surface, "modal", &modal_for_the_desktop, NULL);
    g_assert_false(modal_for_the_desktop);
    GtkWidget *button = rd6_gui_find("stop");
    g_assert_cmpint(button != in_sidebar, ==, has_own_buttons);
    assert_one_click_halts_once(button);
    g_assert_nonnull(rd6_gui_dialog());
}

static void test_one_click_halts_from_every_window(void)
{
    static const char *const actions[] = {"about", "shortcuts", "report"};
    GtkWidget *in_sidebar = rd6_gui_find("stop");

    rd6_gui_make_ready();
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++) {
        g_action_group_activate_action(G_ACTION_GROUP(g_application_get_default()), actions[i],
                                       NULL);
        assert_dialog_leaves_a_way_to_halt(in_sidebar, i > 0);
        rd6_gui_screenshot(actions[i]);
        rd6_dialogs_dismiss();
    }
    rd6_choose_file_to_save(&(Rd6FileRequest){"Save", "Programs", ".prg"}, ignore_path, NULL);
    assert_dialog_leaves_a_way_to_halt(in_sidebar, TRUE);
    rd6_gui_screenshot("file-chooser");
    g_assert_cmpuint(halt_from_each_popover(GTK_WIDGET(rd6_gui_dialog()), rd6_gui_find("stop")), >,
                     0);
}

static void test_every_page_shows_a_waiting_program(void)
{
    const char *path = rd6_gui_temp_path("a.prg");

    g_file_set_contents(path, "[program]\nloop=true\n[step 1]\nposition=9\nwait=600\n", -1, NULL);
    rd6_features_open_file(rd6_gui_context(), path);
    rd6_gui_make_ready();
    rd6_gui_click("program_start");
    rd6_gui_wait_text("countdown", " min");
    for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++) {
        rd6_gui_show_page((*feature)->name);
        g_assert_cmpstr(rd6_gui_text("axis_light"), ==, "Program running");
        if (*feature != &rd6_program_feature)
            rd6_gui_wait_text(*feature == &rd6_operative_feature ? "guidance" : "running",
                              "waiting");
    }
    rd6_gui_screenshot("program-running");
    rd6_gui_click("stop");
    rd6_gui_wait(rd6_gui_lookup("running") == NULL);
    rd6_gui_wait_text("axis_light", "Under PC control");
}

/* We never had control, so the watchdog is off. */
static void test_an_unconfirmed_halt_promises_nothing(void)
{
    rd6_gui_sim("cable out");
    rd6_gui_click("emergency");
    rd6_gui_wait_text("guidance", "may still be moving");
    g_assert_false(rd6_gui_shows("guidance", "watchdog"));
    rd6_gui_wait_text("axis_light", "Halt not confirmed");
    rd6_gui_screenshot("halt-not-confirmed");
    rd6_gui_show_page("scope");
    rd6_gui_wait_text("link_problem", "may still be moving");

    rd6_gui_sim("cable in");
    rd6_gui_wait(rd6_gui_truth().writes > 0);
    rd6_gui_wait_text("axis_light", "In emergency");
}

static void test_a_stall_stays_in_view(void)
{
    rd6_gui_make_ready();
    rd6_gui_sim("jam on");
    rd6_gui_fill("target", "300");
    rd6_gui_click("start");
    rd6_gui_wait_text("axis_light", "Stalled");
    rd6_gui_fill("target", "200");
    g_assert_true(rd6_gui_shows("guidance", "The axis stalled"));
    g_assert_false(rd6_gui_shows("guidance", "Ready"));

    rd6_gui_sim("jam off");
    rd6_gui_click("start");
    rd6_gui_wait_text("guidance", "Ready");
    rd6_gui_wait_text("axis_light", "Under PC control");
}

#define ADD(name, test) rd6_gui_add("/halt/" name, "--demo", test)

RD6_GUI_TESTS(halt)
{
    ADD("stop-without-control-writes-nothing", test_stop_without_control_writes_nothing);
    ADD("keys-halt-from-a-dialog", test_keys_halt_from_a_dialog);
    ADD("the-buttons-halt-from-behind-a-dialog", test_the_buttons_halt_from_behind_a_dialog);
    ADD("keys-halt-from-a-file-chooser", test_keys_halt_from_a_file_chooser);
    ADD("keys-halt-from-a-menu", test_keys_halt_from_a_menu);
    ADD("one-click-halts-from-a-menu", test_one_click_halts_from_a_menu);
    rd6_gui_add("/halt/one-click-halts-from-every-popover", "",
                test_one_click_halts_from_every_popover);
    ADD("one-click-halts-from-every-window", test_one_click_halts_from_every_window);
    ADD("an-unconfirmed-halt-promises-nothing", test_an_unconfirmed_halt_promises_nothing);
    ADD("a-stall-stays-in-view", test_a_stall_stays_in_view);
    ADD("every-page-shows-a-waiting-program", test_every_page_shows_a_waiting_program);
}
