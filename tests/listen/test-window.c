/* Listening to the demo's PLC in the window. */
#include "gui/harness/harness.h"
#include "gui/monitor/monitor.h"
#include "gui/scope/scope.h"

static gboolean scope_shows(gint32 position)
{
    const Rd6Sample *last = rd6_trace_get_last(
        rd6_recorder_get_trace(rd6_scope_get_recorder(rd6_scope_get(rd6_gui_context()))));

    return last != NULL && last->value[RD6_CHANNEL_POSITION] == position;
}

static void test_a_plc_is_followed_and_nothing_is_sent(void)
{
    Rd6Monitor *monitor = rd6_monitor_get(rd6_gui_context());

    rd6_gui_show_page("serial");
    rd6_gui_click("listen_only");
    rd6_gui_wait_text("heard_nodes", "Node 1");

    guint64 transmitted = rd6_monitor_get_counts(monitor)->transmitted;
    rd6_gui_sim("position 4321");
    rd6_gui_wait_text("heard_nodes", "Position: 4321 pulses");
    g_assert_true(rd6_gui_shows("heard_nodes", "Alarms: Emergency"));
    g_assert_true(rd6_gui_shows("connection_notice", "not even Stop"));
    g_assert_false(rd6_gui_enabled("connect"));
    rd6_gui_assert_accessible();
    rd6_gui_assert_fits();
    rd6_gui_screenshot("listen");
    rd6_gui_wait(scope_shows(4321));

    rd6_gui_key("F12");
    rd6_gui_wait_text("toast", "Emergency was not sent");
    rd6_gui_show_page("monitor");
    guint64 received = rd6_monitor_get_counts(monitor)->received;
    rd6_gui_wait(rd6_monitor_get_counts(monitor)->received > received);
    g_assert_true(rd6_gui_shows("link_light", "Listening only"));
    rd6_gui_screenshot("listen-monitor");
    rd6_gui_show_page("scope");
    rd6_gui_screenshot("listen-scope");
    g_assert_cmpuint(rd6_monitor_get_counts(monitor)->transmitted, ==, transmitted);
    g_assert_cmpuint(rd6_gui_truth().writes, ==, 0);

    rd6_gui_show_page("serial");
    rd6_gui_click("listen_only");
    rd6_gui_click("Connect");
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_ONLINE);
    g_assert_null(rd6_gui_lookup("heard_nodes"));
    rd6_gui_wait_text("link_light", "Connected");
}

static void test_a_lost_port_ends_it_with_the_reason(void)
{
    rd6_gui_show_page("serial");
    rd6_gui_click("listen_only");
    rd6_gui_wait_text("heard_nodes", "Node 1");
    rd6_gui_sim("adapter out");
    rd6_gui_wait_text("listen_notice", "unplugged");

    /* The window is closed while it listens. */
    rd6_gui_sim("adapter in");
    rd6_gui_click("listen_only");
    rd6_gui_wait_text("heard_nodes", "Node 1");
}

RD6_GUI_TESTS(listen)
{
    rd6_gui_add("/listen/a-plc-is-followed-and-nothing-is-sent", "--demo",
                test_a_plc_is_followed_and_nothing_is_sent);
    rd6_gui_add("/listen/a-lost-port-ends-it-with-the-reason", "--demo",
                test_a_lost_port_ends_it_with_the_reason);
}
