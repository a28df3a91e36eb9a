/* The journal in the real window. */
#include "gui/harness/harness.h"
#include "gui/harness/peer.h"

#include "gui/scope/journal-model.h"
#include "gui/scope/scope.h"
#include "port/serial.h"

static void test_reopening(void)
{
    g_autoptr(Rd6GuiPeer) peer = rd6_gui_start_sim();
    Rd6Session *session = rd6_context_get_session(rd6_gui_context());
    g_autoptr(Rd6Connector) connector = rd6_serial_connector_new(rd6_gui_peer_port(peer));
    const Rd6ScopeState *state = rd6_scope_get_state(rd6_scope_get(rd6_gui_context()));
    g_autofree char *archive = NULL;
    gsize size;

    rd6_session_connect_async(session, connector, &(Rd6Settings){9600, RD6_PARITY_EVEN, 1, 1, 2000},
                              NULL, NULL);
    rd6_gui_wait_readings(3);
    rd6_gui_peer_tell(peer, "alarm overcurrent");
    rd6_gui_wait(rd6_gui_snapshot()->reading.alarms & RD6_ALARM_OVERCURRENT);
    rd6_gui_wait_readings(3);
    rd6_session_disconnect_async(session, NULL, NULL);
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_CLOSED);

    rd6_gui_click("Events");
    rd6_gui_click("from_journal");
    rd6_gui_wait_text("events", "Node 1 on");
    rd6_gui_click("Alarm raised: Overcurrent");
    rd6_gui_wait(state->event_axis != NULL);
    g_assert_false(rd6_trace_get(state->shown->trace, 0)->alarms & RD6_ALARM_OVERCURRENT);
    g_assert_true(rd6_trace_get_last(state->shown->trace)->alarms & RD6_ALARM_OVERCURRENT);
    rd6_gui_screenshot("scope-journal");

    g_action_group_activate_action(G_ACTION_GROUP(g_application_get_default()), "support", NULL);
    rd6_gui_choose_file(rd6_gui_temp_path("help"));
    rd6_gui_wait_text("toast", "Saved help.zip");
    g_assert_true(g_file_get_contents(rd6_gui_temp_path("help.zip"), &archive, &size, NULL));
    g_assert_nonnull(memmem(archive, size, "parameters.rd6", strlen("parameters.rd6")));
    g_assert_nonnull(memmem(archive, size, "readings-", strlen("readings-")));
    g_assert_cmpint(rd6_gui_peer_inspect(peer, "writes"), ==, 0);
}

static void test_demo(void)
{
    g_autofree char *folder = rd6_user_journal_folder();
    Rd6JournalModel *journal = rd6_journal_model_get(rd6_gui_context());

    rd6_gui_make_ready();
    /* Reading waits for all that is to be written. */
    rd6_gui_wait(rd6_journal_model_get_view(journal) != NULL);
    g_assert_false(g_file_test(folder, G_FILE_TEST_EXISTS));
}

RD6_GUI_TESTS(journal)
{
    rd6_gui_add("/journal/the-demo-keeps-none", "--demo", test_demo);
    rd6_gui_add("/journal/an-alarm-reopens-from-the-disk", "--page scope", test_reopening);
}
