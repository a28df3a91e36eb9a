/* The serial page: ports, settings, what it says when things are wrong, and the scan. */
#include "gui/harness/harness.h"
#include "gui/serial/quality-group.h"
#include "gui/widgets/light.h"

static Rd6LightState light(const char *id)
{
    return rd6_light_get_state(RD6_LIGHT(rd6_gui_find(id)));
}

static void test_an_adapter_appears_when_plugged_in(void)
{
    const char *path = rd6_gui_temp_path("ttyUSB0");

    rd6_gui_find("no_ports");
    rd6_gui_screenshot("serial-empty");
    rd6_gui_click("connect");
    rd6_gui_wait_text("connection_notice", "Choose a port");

    rd6_gui_list_port(path);
    rd6_gui_find("USB <-> RS-232 adapter");
    g_assert_null(rd6_gui_lookup("no_ports"));
    g_assert_true(rd6_gui_shows("port_path", path));

    rd6_gui_click("connect");
    rd6_gui_wait_text("connection_notice", path);
    g_assert_cmpint(light("port_light"), ==, RD6_LIGHT_OFF);
    rd6_gui_screenshot("serial-missing-port");
}

static char *prepare_remembered_settings(GSettings *preferences)
{
    g_settings_set_string(preferences, "port", rd6_gui_temp_path("old-port"));
    g_settings_set_uint(preferences, "baud", 19200);
    g_settings_set_string(preferences, "parity", "odd");
    g_settings_set_uint(preferences, "node", 12);
    return g_strdup("");
}

static void test_settings_are_remembered_and_outlast_the_demo(void)
{
    rd6_gui_click("Start Demo");
    rd6_gui_wait_text("link_light", "Connected");
    rd6_gui_show_page("serial");
    g_assert_cmpstr(rd6_gui_text("node"), ==, "1");
    g_assert_false(rd6_gui_enabled("node"));

    rd6_gui_click("Leave Demo");
    rd6_gui_wait_text("node", "12");
    g_assert_true(rd6_gui_shows("port_path", "old-port"));
    g_assert_true(rd6_gui_shows("baud", "19200"));
    g_assert_true(rd6_gui_shows("parity", "Odd"));
    g_assert_null(rd6_gui_lookup("demo_bar"));
}

static void test_a_silent_node_lights_only_the_port(void)
{
    rd6_gui_click("Disconnect");
    rd6_gui_fill("node", "9");
    rd6_gui_click("Connect");
    rd6_gui_wait(light("unit_light") == RD6_LIGHT_ALARM);
    g_assert_cmpint(light("port_light"), ==, RD6_LIGHT_ON);
    rd6_gui_wait_text("connection_notice", "parity");
    g_assert_cmpstr(rd6_gui_text("timeouts"), !=, "0");
    rd6_gui_screenshot("serial-silent");

    rd6_gui_fill("node", "1");
    rd6_gui_key("Return");
    rd6_gui_click("Connect");
    rd6_gui_wait(light("unit_light") == RD6_LIGHT_ON);
    g_assert_null(rd6_gui_lookup("connection_notice"));
}

static void test_another_device_is_only_looked_at(void)
{
    rd6_gui_click("Disconnect");
    rd6_gui_find("Connect");
    rd6_gui_sim("model rd5");
    rd6_gui_click("Connect");
    rd6_gui_wait(light("unit_light") == RD6_LIGHT_WARNING);
    g_assert_true(rd6_gui_shows("connection_notice", "RD6"));

    rd6_gui_show_page("operative");
    g_assert_false(rd6_gui_enabled("pc_control"));
    rd6_gui_key("F12");
    rd6_gui_wait_text("toast", "Emergency was not sent.");
    rd6_gui_screenshot("operative-not-rd6");
    rd6_gui_wait_readings(2);
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);
}

static void test_errors_are_counted_apart(void)
{
    rd6_gui_sim("fault crc");
    rd6_gui_wait_text("crc_errors", "1");
    g_assert_cmpstr(rd6_gui_text("exceptions"), ==, "0");
    rd6_gui_sim("fault exception");
    rd6_gui_wait_text("exceptions", "1");
    rd6_gui_wait_text("poll_rate", "Hz");

    rd6_gui_sim("adapter out");
    rd6_gui_wait(light("port_light") == RD6_LIGHT_ALARM);
    rd6_gui_show_page("monitor");
    rd6_gui_find("link_problem");
    rd6_gui_sim("adapter in");
    rd6_gui_wait(rd6_gui_lookup("link_problem") == NULL);
}

static void test_a_scan_finds_units_to_switch_between(void)
{
    g_autoptr(Rd6Sim) bus =
        rd6_sim_new(rd6_clock_real(), (const guint8[]){1, 2}, 2, RD6_INTERFACE_MODBUS);

    rd6_workspace_set_sim(rd6_gui_workspace(), bus);
    rd6_gui_click("scan");
    rd6_gui_wait_text("found_2", "RD6 Modbus");
    rd6_gui_find("found_1");
    rd6_gui_find("scan_progress");
    g_assert_false(rd6_gui_enabled("connect"));
    g_assert_null(rd6_gui_lookup("connection_notice"));
    rd6_gui_screenshot("serial-scan");

    rd6_gui_click("found_2");
    rd6_gui_wait_text("found_2", "Connected");
    g_assert_cmpuint(rd6_sim_inspect(bus, 1).writes + rd6_sim_inspect(bus, 2).writes, ==, 0);
    rd6_gui_begin_long_move();

    rd6_gui_click("found_1");
    rd6_gui_wait_text("found_1", "Connected");
    g_assert_false(rd6_sim_inspect(bus, 2).moving);
    g_assert_cmpuint(rd6_sim_inspect(bus, 2).extra_commands, ==, 0);
    g_assert_cmpuint(rd6_sim_inspect(bus, 1).writes, ==, 0);
}

static void test_a_scan_can_be_cancelled(void)
{
    rd6_gui_click("all_settings");
    rd6_gui_click("scan");
    rd6_gui_click("cancel_scan");
    rd6_gui_wait(rd6_gui_enabled("connect"));
    g_assert_null(rd6_gui_lookup("scan_notice"));
}

static void test_a_claimed_port_is_left_alone(void)
{
    g_assert_true(rd6_workspace_claim_port(rd6_gui_workspace(), "A transfer has the port.", NULL));
    g_assert_false(rd6_gui_enabled("connect") || rd6_gui_enabled("scan") ||
                   rd6_gui_enabled("demo"));
    g_assert_cmpstr(rd6_gui_text("connection_notice"), ==, "A transfer has the port.");

    rd6_workspace_release_port(rd6_gui_workspace());
    g_assert_true(rd6_gui_enabled("connect") && rd6_gui_enabled("scan"));
}

static void test_unexpected_values_need_a_confirmation(void)
{
    const char *backup = rd6_gui_temp_path("backup.rd6");
    g_autofree char *saved = NULL;

    rd6_gui_click("Disconnect");
    rd6_gui_find("Connect");
    rd6_gui_sim("range acceleration 1 2000");
    rd6_gui_sim("parameter acceleration 1000");
    rd6_gui_click("Connect");
    rd6_gui_wait_text("link_light", "Unexpected values");
    rd6_gui_screenshot("serial-unexpected-values");

    rd6_gui_show_page("parameters");
    rd6_gui_click("back_up");
    rd6_gui_choose_file(backup);
    rd6_gui_wait(g_file_get_contents(backup, &saved, NULL, NULL));
    g_assert_nonnull(strstr(saved, "acceleration=1000"));

    rd6_gui_show_page("operative");
    rd6_gui_click("confirm_model");
    rd6_gui_answer("Cancel");
    rd6_gui_key("F12");
    rd6_gui_wait_readings(2);
    g_assert_false(rd6_gui_enabled("pc_control"));
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);

    rd6_gui_click("confirm_model");
    rd6_gui_answer("It Is an RD6");
    rd6_gui_wait(rd6_gui_enabled("pc_control"));
    g_assert_null(rd6_gui_lookup("confirm_model"));
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);
    rd6_gui_click("pc_control");
    rd6_gui_answer("Take Control");
    rd6_gui_wait(rd6_gui_truth().extra_commands != 0);
}

static void test_a_learned_pause_is_shown(void)
{
    g_assert_null(rd6_gui_lookup("line_pause"));
    rd6_gui_sim("deaf 20");
    rd6_gui_wait_text("line_pause", " ms after each reply");
}

/* Noticing them needs a steady clock, so tests/modbus/test-bursts.c covers that part. */
static void test_bursts_are_shown_with_their_remedy(void)
{
    GtkWidget *group = gtk_widget_get_ancestor(rd6_gui_find("poll_rate"), RD6_TYPE_QUALITY_GROUP);
    Rd6Snapshot snapshot = *rd6_gui_snapshot();

    g_assert_null(rd6_gui_lookup("line_bursts"));
    snapshot.counts.bursts = TRUE;
    g_strlcpy(snapshot.port, "/nowhere/ttyUSB7", sizeof snapshot.port);
    rd6_quality_group_update(RD6_QUALITY_GROUP(group), &snapshot);
    g_assert_true(
        rd6_gui_shows("line_bursts", "/sys/bus/usb-serial/devices/ttyUSB7/latency_timer"));
    snapshot.link = RD6_LINK_CLOSED;
    rd6_quality_group_update(RD6_QUALITY_GROUP(group), &snapshot);
    g_assert_null(rd6_gui_lookup("line_bursts"));
}

static void assert_conflict_is_named(const char *cause)
{
    rd6_gui_wait_text("connection_notice", cause);
    rd6_gui_wait_text("link_light", "Line conflict");
    rd6_gui_screenshot("serial-conflict");
    rd6_gui_show_page("operative");
    rd6_gui_wait_text("guidance", cause);
    rd6_gui_wait(!rd6_gui_enabled("pc_control"));
    rd6_gui_show_page("scope");
    rd6_gui_wait_text("link_problem", cause);
}

static void test_another_master_is_named(void)
{
    rd6_gui_sim("other-master 1");
    assert_conflict_is_named("master");
}

static void share_an_address(const char *command)
{
    g_autoptr(Rd6Sim) bus =
        rd6_sim_new(rd6_clock_real(), (const guint8[]){1, 2}, 2, RD6_INTERFACE_MODBUS);

    rd6_workspace_set_sim(rd6_gui_workspace(), bus);
    rd6_gui_sim(command);
}

static void test_a_shared_address_is_named(void)
{
    share_an_address("node 2 address 1 turns");
    rd6_gui_click("Connect");
    assert_conflict_is_named("address");
}

static void test_a_scan_lists_damaged_replies(void)
{
    share_an_address("node 2 address 1 collide");
    rd6_gui_click("scan");
    rd6_gui_wait_text("found_1", "damaged");
    g_assert_false(rd6_gui_shows("found_1", "Not an RD6") || rd6_gui_shows("found_1", "Connect"));
    rd6_gui_screenshot("serial-scan-damaged");
}

#define DEMO "--demo --page serial"

RD6_GUI_TESTS(serial)
{
    rd6_gui_add("/serial/an-adapter-appears-when-plugged-in", "",
                test_an_adapter_appears_when_plugged_in);
    rd6_gui_add_prepared("/serial/settings-are-remembered-and-outlast-the-demo",
                         prepare_remembered_settings,
                         test_settings_are_remembered_and_outlast_the_demo);
    rd6_gui_add("/serial/a-silent-node-lights-only-the-port", DEMO,
                test_a_silent_node_lights_only_the_port);
    rd6_gui_add("/serial/another-device-is-only-looked-at", DEMO,
                test_another_device_is_only_looked_at);
    rd6_gui_add("/serial/errors-are-counted-apart", DEMO, test_errors_are_counted_apart);
    rd6_gui_add("/serial/a-scan-finds-units-to-switch-between", "",
                test_a_scan_finds_units_to_switch_between);
    rd6_gui_add("/serial/unexpected-values-need-a-confirmation", DEMO,
                test_unexpected_values_need_a_confirmation);
    rd6_gui_add("/serial/a-learned-pause-is-shown", DEMO, test_a_learned_pause_is_shown);
    rd6_gui_add("/serial/bursts-are-shown-with-their-remedy", DEMO,
                test_bursts_are_shown_with_their_remedy);
    rd6_gui_add("/serial/another-master-is-named", DEMO, test_another_master_is_named);
    rd6_gui_add("/serial/a-shared-address-is-named", "", test_a_shared_address_is_named);
    rd6_gui_add("/serial/a-scan-lists-damaged-replies", "", test_a_scan_lists_damaged_replies);
    rd6_gui_add("/serial/a-scan-can-be-cancelled", DEMO, test_a_scan_can_be_cancelled);
    rd6_gui_add("/serial/a-claimed-port-is-left-alone", DEMO, test_a_claimed_port_is_left_alone);
}
