/* Stop and Emergency reach the unit from wherever the user is. */
#include "gui/harness/harness.h"
#include "gui/widgets/dialogs.h"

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

#define ADD(name, test) rd6_gui_add("/halt/" name, "--demo", test)

RD6_GUI_TESTS(halt)
{
    ADD("stop-without-control-writes-nothing", test_stop_without_control_writes_nothing);
    ADD("keys-halt-from-a-dialog", test_keys_halt_from_a_dialog);
    ADD("the-buttons-halt-from-behind-a-dialog", test_the_buttons_halt_from_behind_a_dialog);
    ADD("keys-halt-from-a-file-chooser", test_keys_halt_from_a_file_chooser);
    ADD("keys-halt-from-a-menu", test_keys_halt_from_a_menu);
}
