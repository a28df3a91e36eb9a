/* The window on a real serial device, against a Modbus server that we did not write. */
#include "gui/harness/harness.h"
#include "gui/harness/peer.h"
#include "gui/widgets/light.h"

static gboolean peer_saw(const char *frame)
{
    g_autofree char *log = NULL;

    return g_file_get_contents(rd6_gui_temp_path("frames"), &log, NULL, NULL) &&
           strstr(log, frame) != NULL;
}

static void connect_by_typed_path(Rd6GuiPeer *peer)
{
    rd6_gui_fill("timeout", "2000"); /* Python may be slow on a busy machine */
    rd6_gui_fill("port_path", rd6_gui_peer_port(peer));
    rd6_gui_click("connect");
    rd6_gui_wait_text("model", "RD6 Profibus");
}

static void check_readings(Rd6GuiPeer *peer)
{
    rd6_gui_peer_tell(peer, "position -65537");
    rd6_gui_peer_tell(peer, "input 0x07 0x18EC");
    rd6_gui_peer_tell(peer, "input 0x0A 23900 1250");
    rd6_gui_wait_text("position", "-65537\npulses");
    rd6_gui_wait_text("current_ma", "1.25");
    g_assert_cmpstr(rd6_gui_text("voltage_mv"), ==, "23.9");
    g_assert_cmpstr(rd6_gui_text("motor_temperature_c"), ==, "24");
    g_assert_cmpstr(rd6_gui_text("electronics_temperature_c"), ==, "-20");
    g_assert_cmpint(rd6_gui_peer_inspect(peer, "writes"), ==, 0);
}

static void test_pymodbus_is_read_jogged_moved_and_halted(void)
{
    g_autoptr(Rd6GuiPeer) peer = rd6_gui_start_pymodbus();

    connect_by_typed_path(peer);
    rd6_gui_show_page("operative");
    check_readings(peer);

    rd6_gui_click("pc_control");
    rd6_gui_answer("Take Control");
    rd6_gui_click("release_emergency");
    rd6_gui_click("reset_alarm");

    rd6_gui_click("jog_positive");
    rd6_gui_answer("Run Fast");
    rd6_gui_press("jog_positive");
    rd6_gui_wait(rd6_gui_peer_inspect(peer, "control_word") == 0x0185);
    rd6_gui_release();
    rd6_gui_wait(rd6_gui_peer_inspect(peer, "control_word") == 0x0184);

    rd6_gui_fill("target", "-70000");
    rd6_gui_click("start");
    rd6_gui_wait_text("position", "-70000");
    g_assert_true(peer_saw("rx 01 10 00 2B 00 02 04 FF FE EE 90"));

    rd6_gui_key("F12");
    rd6_gui_wait(!(rd6_gui_peer_inspect(peer, "control_word") & 0x80));

    rd6_gui_show_page("serial");
    rd6_gui_click("Disconnect");
    rd6_gui_wait(rd6_light_get_state(RD6_LIGHT(rd6_gui_find("port_light"))) == RD6_LIGHT_OFF);
    g_assert_cmpint(rd6_gui_peer_inspect(peer, "extra_commands"), ==, 0);

    GSettings *preferences = rd6_workspace_get_preferences(rd6_gui_workspace());
    g_autofree char *remembered = g_settings_get_string(preferences, "port");
    g_assert_cmpstr(remembered, ==, rd6_gui_peer_port(peer));
    g_assert_cmpuint(g_settings_get_uint(preferences, "timeout-ms"), ==, 2000);
}

static void test_a_gateway_is_used_after_a_warning(void)
{
    g_autoptr(Rd6GuiPeer) peer = rd6_gui_start_gateway();

    g_assert_null(rd6_gui_lookup("network_notice"));
    rd6_gui_fill("interval", "250");
    connect_by_typed_path(peer);
    rd6_gui_wait_text("network_notice", "no password");
    g_assert_cmpuint(rd6_gui_snapshot()->settings.interval_ms, ==, 250);
    g_assert_false(rd6_gui_enabled("all_settings"));
    rd6_gui_screenshot("serial-gateway");

    rd6_gui_show_page("firmware");
    g_assert_false(rd6_gui_enabled("start_upgrade"));
    g_assert_nonnull(
        strstr(gtk_widget_get_tooltip_text(rd6_gui_find("start_upgrade")), "network port"));
    rd6_gui_screenshot("firmware-gateway");

    rd6_gui_show_page("operative");
    rd6_gui_click("pc_control");
    rd6_gui_wait(rd6_gui_dialog() != NULL);
    g_assert_nonnull(strstr(adw_message_dialog_get_body(ADW_MESSAGE_DIALOG(rd6_gui_dialog())),
                            "Other clients of this gateway"));
    rd6_gui_assert_fits();
    rd6_gui_screenshot("gateway-warning");
    rd6_gui_answer("Take Control");
    rd6_gui_wait(rd6_gui_snapshot()->in_control);

    rd6_gui_peer_tell(peer, "adapter out");
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_PORT_GONE);
    g_assert_nonnull(strstr(rd6_gui_snapshot()->problem, "was closed"));
    rd6_gui_peer_tell(peer, "adapter in");
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_ONLINE);
    g_assert_false(rd6_gui_snapshot()->in_control);

    rd6_gui_show_page("serial");
    rd6_gui_click("Disconnect");
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_CLOSED);
    g_assert_cmpuint(
        g_settings_get_uint(rd6_workspace_get_preferences(rd6_gui_workspace()), "interval-ms"), ==,
        250);
}

static void test_a_stalled_attempt_is_abandoned(void)
{
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_autoptr(GSocket) listener = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocket) first = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);

    g_socket_set_listen_backlog(listener, 0);
    g_assert_true(g_socket_bind(listener, any, FALSE, NULL) && g_socket_listen(listener, NULL));

    /* The first connection fills the listener's queue, so the next gets no answer. */
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(listener, NULL);
    g_autofree char *name = g_strdup_printf(
        "tcp://127.0.0.1:%u", g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));
    g_assert_true(g_socket_connect(first, bound, NULL, NULL));
    rd6_gui_fill("port_path", name);
    rd6_gui_click("connect");
    rd6_gui_wait(rd6_gui_snapshot()->link != RD6_LINK_CLOSED);
    rd6_gui_wait_text("connect", "Disconnect");
    g_assert_true(rd6_gui_enabled("connect"));
    rd6_gui_screenshot("serial-gateway-stalled");
    rd6_gui_click("connect");
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_CLOSED && rd6_gui_enabled("connect"));
    g_assert_null(rd6_gui_lookup("connection_notice"));
}

RD6_GUI_TESTS(peers)
{
    rd6_gui_add("/peers/a-stalled-attempt-is-abandoned", "", test_a_stalled_attempt_is_abandoned);
    rd6_gui_add("/peers/a-gateway-is-used-after-a-warning", "",
                test_a_gateway_is_used_after_a_warning);
    rd6_gui_add("/peers/pymodbus-is-read-jogged-moved-and-halted", "",
                test_pymodbus_is_read_jogged_moved_and_halted);
}
