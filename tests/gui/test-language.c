/* Changing the window's language, on a system that has no Italian locale. */
#include "gui/harness/harness.h"
#include "gui/program/edits.h"
#include "model/rd6.h"
#include "support/rig.h"

static void choose(const char *language, const char *serial_title)
{
    rd6_gui_key("alt+1");
    rd6_gui_click(language);
    rd6_gui_wait_text("header", serial_title);
}

static void choose_italian(void)
{
    choose("Italiano", "Configurazione seriale");
}

static void choose_english(void)
{
    choose("English", "Serial Configuration");
}

static void assert_remembered(const char *code)
{
    g_autofree char *kept =
        g_settings_get_string(rd6_workspace_get_preferences(rd6_gui_workspace()), "language");

    g_assert_cmpstr(kept, ==, code);
}

static void test_switching_keeps_a_move_going(void)
{
    rd6_gui_begin_long_move();
    choose_italian();
    assert_remembered("it");
    rd6_gui_wait_text("status_position", "impulsi");
    rd6_gui_find("Simulatore, nodo 1");
    rd6_gui_key("alt+2");
    rd6_gui_wait_text("guidance", "In movimento verso 100000000 impulsi.");

    choose_english();
    assert_remembered("en");
    rd6_gui_key("alt+2");
    rd6_gui_wait_text("guidance", "Moving to 100000000 pulses.");
    g_assert_true(rd6_gui_truth().moving);
    rd6_gui_click("emergency");
    rd6_gui_wait(!rd6_gui_truth().moving);
}

static void assert_notice_follows(const char *english, const char *italian)
{
    rd6_gui_key("alt+1");
    rd6_gui_wait_text("connection_notice", english);
    choose_italian();
    rd6_gui_wait_text("connection_notice", italian);
    choose_english();
    rd6_gui_wait_text("connection_notice", english);
}

static void test_a_standing_problem_follows(void)
{
    rd6_gui_make_ready();
    rd6_gui_sim("adapter out");
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_PORT_GONE);
    choose_italian();
    rd6_gui_wait_text("connection_notice", "è scomparsa");
    rd6_gui_screenshot("serial-port-gone-italian");
    choose_english();
    rd6_gui_sim("adapter in");
    assert_notice_follows("was lost and is now restored", "è stata ripristinata");
    rd6_gui_sim("cable out");
    assert_notice_follows("no longer answers", "non risponde più");
    rd6_gui_sim("model rd5");
    rd6_gui_sim("cable in");
    assert_notice_follows("not an RD6", "non è un RD6");
}

static char *prepare_italian(GSettings *preferences)
{
    g_settings_set_string(preferences, "language", "it");
    return g_strdup("");
}

static gboolean has_focus(const char *id)
{
    GtkWidget *control = rd6_gui_find(id);
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(control));

    return focus != NULL && (focus == control || gtk_widget_is_ancestor(focus, control) ||
                             focus == gtk_widget_get_parent(control));
}

static void tab_to(const char *id)
{
    rd6_gui_wait(rd6_gui_enabled(id));
    for (int presses = 0; !has_focus(id); presses++) {
        g_assert_cmpint(presses, <, 40);
        rd6_gui_key("Tab");
    }
}

static void test_kept_texts_and_the_keyboard_follow(void)
{
    g_autoptr(Rd6Program) program = rd6_program_new();

    rd6_program_append(program, &(Rd6Step){100, 0, TRUE, "Clamp"});
    rd6_program_model_open(rd6_program_model_get(rd6_gui_context()), program, NULL);
    rd6_program_model_type(rd6_program_model_get(rd6_gui_context()), 0, RD6_FIELD_WAIT, "soon");
    g_assert_false(rd6_program_model_commit(rd6_program_model_get(rd6_gui_context())));
    rd6_gui_click("connect");
    rd6_gui_wait_text("connection_notice", "Choose a port");

    choose_italian();
    g_assert_true(has_focus("Italiano"));
    g_assert_null(rd6_gui_lookup("connection_notice"));
    rd6_gui_key("alt+4");
    rd6_gui_wait_text("stack", "Passo 1 (Clamp): «soon» non è un numero.");
}

static void test_from_launch_to_report_by_keyboard(void)
{
    g_autofree char *html = NULL;

    rd6_gui_wait_text("header", "Configurazione seriale");
    rd6_gui_key("alt+e");
    tab_to("pc_control");
    rd6_gui_key("space");
    rd6_gui_find("Prendere il controllo dell’asse da PC?");
    rd6_gui_key("alt+p");
    rd6_gui_wait(rd6_gui_snapshot()->in_control);

    rd6_gui_key("alt+3");
    tab_to("code-sequence");
    rd6_gui_key("ctrl+a 1 Return");
    rd6_gui_wait_text("advice", "va impostato di nuovo il preset");
    rd6_gui_key("alt+2");
    rd6_gui_wait_text("guidance", "Lo zero non è più valido.");
    rd6_gui_screenshot("operative-zero-lost");

    rd6_gui_key("alt+3");
    tab_to("advice_button");
    rd6_gui_key("space");
    rd6_gui_find("zero_value");
    rd6_gui_key("alt+z");
    rd6_gui_wait(rd6_gui_lookup("advice") == NULL);
    rd6_gui_key("alt+s");
    rd6_gui_wait(rd6_gui_truth().flash.value[RD6_PARAM_CODE_SEQUENCE] == 1);
    rd6_gui_key("alt+2");
    rd6_gui_wait(!rd6_gui_shows("guidance", "Lo zero non è più valido."));

    rd6_gui_key("ctrl+r");
    rd6_gui_find("technician");
    rd6_gui_key("alt+s");
    rd6_gui_choose_file(rd6_gui_temp_path("asse"));
    rd6_gui_find("Rapporto salvato");
    g_assert_true(g_file_get_contents(rd6_gui_temp_path("asse.html"), &html, NULL, NULL));
    ASSERT_HOLDS(html, "<html lang=\"it\"");
    ASSERT_HOLDS(html, "Direzione conteggio");
}

RD6_GUI_TESTS(language)
{
    rd6_gui_add("/language/switching-keeps-a-move-going", "--demo",
                test_switching_keeps_a_move_going);
    rd6_gui_add("/language/kept-texts-and-the-keyboard-follow", "",
                test_kept_texts_and_the_keyboard_follow);
    rd6_gui_add("/language/a-standing-problem-follows", "--demo", test_a_standing_problem_follows);
    rd6_gui_add_prepared("/language/from-launch-to-report-by-keyboard", prepare_italian,
                         test_from_launch_to_report_by_keyboard);
}
