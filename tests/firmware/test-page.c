/* The page "Upgrade Firmware" in the real window. */
#include "firmware/pending.h"
#include "gui/harness/harness.h"
#include "gui/serial/scanner.h"
#include "gui/window.h"
#include "model/rd6.h"

/* The control codes make it binary. */
#define FIRMWARE "simulated-firmware=1.3\n\1\2\3\4"

static const char *write_image(const char *name, const char *content)
{
    const char *path = rd6_gui_temp_path(name);

    g_assert_true(g_file_set_contents(path, content, -1, NULL));
    return path;
}

static void select_image(const char *name, const char *content)
{
    rd6_gui_click("select_file");
    rd6_gui_choose_file(write_image(name, content));
}

static void confirm_and_start(void)
{
    rd6_gui_click("start_upgrade");
    for (GtkWidget *check = gtk_widget_get_first_child(rd6_gui_find("firmware_questions"));
         check != NULL; check = gtk_widget_get_next_sibling(check)) {
        g_assert_false(adw_message_dialog_get_response_enabled(ADW_MESSAGE_DIALOG(rd6_gui_dialog()),
                                                               "accept"));
        rd6_gui_click_widget(check);
    }
    rd6_gui_screenshot("firmware-questions");
    rd6_gui_answer("Start");
    rd6_gui_wait_text("firmware_title", "Switch the Unit Off and On");
}

static void restore_and_finish(void)
{
    rd6_gui_wait_text("firmware_title", "Upgrade Completed");
    g_assert_true(rd6_gui_shows("firmware_text", "now in emergency"));
    g_assert_true(rd6_gui_shows("firmware_differences", "Jog speed"));
    g_assert_null(rd6_workspace_get_port_claim(rd6_gui_workspace()));
    rd6_gui_screenshot("firmware-completed");
    rd6_gui_click("restore_backup");
    rd6_gui_wait_text("firmware_text", "were restored");
    g_assert_cmphex(rd6_gui_truth().firmware, ==, 0x0103);
    g_assert_cmpint(rd6_gui_truth().flash.value[RD6_PARAM_JOG_SPEED], ==, 2000);
    g_assert_false(rd6_gui_snapshot()->in_control);
}

static void test_the_demo_upgrades_behind_another_page(void)
{
    g_assert_true(rd6_gui_shows("firmware_limit", "not known whether a real RD6 accepts it"));
    g_assert_false(rd6_gui_enabled("start_upgrade"));
    rd6_gui_screenshot("firmware-empty");
    rd6_gui_click("use_sample");
    rd6_gui_wait_text("file_notice", "A real unit cannot run it");
    rd6_gui_assert_accessible();
    confirm_and_start();
    g_assert_true(rd6_gui_shows("firmware_backup", ".rd6"));
    g_assert_nonnull(rd6_workspace_get_port_claim(rd6_gui_workspace()));
    rd6_gui_screenshot("firmware-listening");
    rd6_gui_key("ctrl+q");
    rd6_gui_answer("Cancel");
    rd6_gui_show_page("serial");
    rd6_window_rebuild(RD6_WINDOW(rd6_gui_window()));
    rd6_gui_sim("power-cycle");
    restore_and_finish();
}

static void test_a_cut_transfer_is_recovered(void)
{
    g_autofree char *filler = g_strnfill(200000, '\1');

    filler[0] = '\2';
    select_image("RD6_157_PB_H1S1.3.BIN", filler);
    confirm_and_start();
    rd6_gui_click("demo_power");
    rd6_gui_wait(rd6_gui_truth().image_bytes > 256);
    rd6_gui_screenshot("firmware-sending");
    rd6_gui_key("ctrl+q");
    rd6_gui_find("The old firmware is probably erased. If the transfer ends now, the unit will not "
                 "work until it is recovered.");
    rd6_gui_answer("Cancel");
    rd6_gui_click("cancel_upgrade");
    rd6_gui_answer("Abort");
    rd6_gui_wait_text("firmware_problem", "3. Switch the unit off and on");
    g_assert_false(rd6_gui_truth().has_firmware);
    rd6_gui_screenshot("firmware-broken");

    select_image("rd6_157_pb_h1s1.3 (1).bin", FIRMWARE);
    rd6_gui_wait_text("file_path", "(1)");
    confirm_and_start();
    rd6_gui_click("demo_power");
    restore_and_finish();
}

static void test_likas_program_gets_the_port(void)
{
    select_image("RD6_157_MB_H1S1.3.BIN", FIRMWARE);
    rd6_gui_wait_text("firmware_problem", "for the Modbus interface");
    g_assert_false(rd6_gui_enabled("start_upgrade"));
    rd6_gui_screenshot("firmware-refused");

    rd6_gui_click("use_sample");
    confirm_and_start();
    rd6_gui_click("cancel_upgrade");
    rd6_gui_wait_text("start_upgrade", "Upgrade");
    confirm_and_start();
    rd6_gui_click("hand_over");
    rd6_gui_wait_text("firmware_problem", "firmware is unchanged");
    g_assert_cmpint(rd6_gui_snapshot()->link, ==, RD6_LINK_CLOSED);
    rd6_gui_screenshot("firmware-handed-over");
    rd6_gui_click("demo_install");
    rd6_gui_click("check_unit");
    restore_and_finish();
    g_assert_cmpuint(rd6_gui_truth().foreign_bytes, ==, 0);
}

static void test_a_second_unit_in_the_scan_forbids_the_upgrade(void)
{
    g_autoptr(Rd6Sim) sim =
        rd6_sim_new(rd6_clock_real(), (const guint8[]){1, 2}, 2, RD6_INTERFACE_PROFIBUS);
    Rd6Scanner *scanner = rd6_scanner_get(rd6_gui_context());

    rd6_workspace_set_sim(rd6_gui_workspace(), sim);
    rd6_scanner_start(scanner);
    rd6_gui_wait(rd6_scanner_get_state(scanner)->found->len == 2);
    rd6_scanner_connect(scanner, 0);
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_ONLINE);
    rd6_gui_click("use_sample");
    rd6_gui_wait_text("firmware_problem", "the scan found a device at node 2");
    g_assert_false(rd6_gui_enabled("start_upgrade"));
}

static char *leave_an_unfinished_upgrade(GSettings *preferences)
{
    Rd6Snapshot unit = {.model = &rd6_model_rd6,
                        .settings.node = 1,
                        .identity = {&rd6_model_rd6, RD6_INTERFACE_PROFIBUS, 1}};
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "rd6-setup/backups", NULL);
    g_autofree char *backup = g_build_filename(folder, "earlier.rd6", NULL);

    g_strlcpy(unit.port, rd6_gui_temp_path("no-such-port"), sizeof unit.port);
    g_settings_set_string(preferences, "port", unit.port);

    g_autoptr(Rd6Pending) pending =
        rd6_pending_new(&unit, backup, write_image("RD6_157_PB_H1S1.3.BIN", FIRMWARE));
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_assert_true(rd6_pending_save(pending, NULL));

    g_autofree char *damaged = g_build_filename(folder, "damaged.rd6.upgrade", NULL);
    g_assert_true(g_file_set_contents(damaged, "[upg", -1, NULL));
    return g_strdup("--page firmware");
}

static void test_an_unfinished_upgrade_outlasts_a_restart(void)
{
    rd6_gui_wait_text("file_path", "RD6_157_PB_H1S1.3.BIN");
    g_assert_true(rd6_gui_shows("firmware_backup", "earlier.rd6"));
    g_assert_true(rd6_gui_shows("firmware_problem", "damaged.rd6"));
    g_assert_true(rd6_gui_shows("start_upgrade", "Recover"));
    g_assert_true(rd6_gui_enabled("start_upgrade"));
    rd6_gui_screenshot("firmware-unfinished");
    rd6_gui_click("forget_upgrade");
    rd6_gui_answer("Forget");
    rd6_gui_wait_text("firmware_title", "No Unit Is Connected");
    g_assert_null(rd6_pending_find("", 1));
}

RD6_GUI_TESTS(firmware)
{
    const char *demo = "--demo --page firmware";

    rd6_gui_add("/firmware/the-demo-upgrades-behind-another-page", demo,
                test_the_demo_upgrades_behind_another_page);
    rd6_gui_add("/firmware/a-cut-transfer-is-recovered", demo, test_a_cut_transfer_is_recovered);
    rd6_gui_add("/firmware/likas-program-gets-the-port", demo, test_likas_program_gets_the_port);
    rd6_gui_add("/firmware/a-second-unit-in-the-scan-forbids-the-upgrade", "--page firmware",
                test_a_second_unit_in_the_scan_forbids_the_upgrade);
    rd6_gui_add_prepared("/firmware/an-unfinished-upgrade-outlasts-a-restart",
                         leave_an_unfinished_upgrade,
                         test_an_unfinished_upgrade_outlasts_a_restart);
}
