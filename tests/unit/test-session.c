/* The bus's thread as a main loop sees it, in real time. */
#include "support/rig.h"
#include "unit/session.h"

#define PATIENCE_US RD6_MS(60000)

typedef struct {
    Rd6Sim *sim;
    Rd6Connector *connector;
    Rd6Session *session;
} Fixture;

typedef struct {
    gboolean ended;
    GError *error;
} Outcome;

static void on_ended(GObject *session, GAsyncResult *result, gpointer data)
{
    Outcome *outcome = data;

    rd6_session_finish(RD6_SESSION(session), result, &outcome->error);
    outcome->ended = TRUE;
}

static gboolean wait_for(Outcome *outcome, GError **error)
{
    while (!outcome->ended)
        g_main_context_iteration(NULL, TRUE);
    outcome->ended = FALSE;
    return outcome->error == NULL || rd6_fail_with(error, &outcome->error);
}

static void set_up(Fixture *fixture, gconstpointer data)
{
    Outcome outcome = {0};

    fixture->sim = rd6_sim_new_demo(rd6_clock_real());
    fixture->connector = rd6_sim_connector_new(fixture->sim);
    fixture->session = rd6_session_new();
    rd6_session_connect_async(fixture->session, fixture->connector, &RD6_SETTINGS_FACTORY, on_ended,
                              &outcome);
    ASSERT_OK(wait_for(&outcome, &error));
    rd6_session_call_async(fixture->session, rd6_unit_make_ready, on_ended, &outcome);
    ASSERT_OK(wait_for(&outcome, &error));
    g_assert_true(rd6_session_get_snapshot(fixture->session)->in_control);
}

static void tear_down(Fixture *fixture, gconstpointer data)
{
    g_assert_finalize_object(fixture->session);
    g_assert_cmphex(rd6_sim_inspect(fixture->sim, 1).extra_commands, ==, 0);
    rd6_connector_unref(fixture->connector);
    rd6_sim_unref(fixture->sim);
}

static Rd6JobResult hold_thread(Rd6Unit *unit, gpointer data, GError **error)
{
    g_async_queue_pop(data);
    return RD6_JOB_DONE;
}

static void test_stop_cancels_queue(Fixture *fixture, gconstpointer data)
{
    g_autoptr(GAsyncQueue) gate = g_async_queue_new();
    Outcome first = {0}, second = {0};

    rd6_session_run_async(fixture->session, hold_thread, gate, NULL, NULL, NULL, NULL);
    rd6_session_move_async(fixture->session, 400000, on_ended, &first);
    rd6_session_stop(fixture->session);
    rd6_session_move_async(fixture->session, 200, on_ended, &second);
    g_async_queue_push(gate, gate);

    ASSERT_FAILS(wait_for(&first, &error), RD6_ERROR_STOPPED, "Stopped");
    ASSERT_OK(wait_for(&second, &error));
    g_assert_cmpuint(rd6_sim_inspect(fixture->sim, 1).edges[6], ==, 1);
    g_assert_cmpint(ABS(rd6_session_get_snapshot(fixture->session)->reading.position - 200), <=, 1);
}

static void test_frozen_main_loop(Fixture *fixture, gconstpointer data)
{
    Outcome outcome = {0};

    /* Past the first lease, so that it is the renewal which keeps the jog going. */
    rd6_session_jog_async(fixture->session, RD6_POSITIVE, on_ended, &outcome);
    while (rd6_session_get_snapshot(fixture->session)->reading.position < 10000) {
        g_assert_false(outcome.ended);
        g_main_context_iteration(NULL, TRUE);
    }

    gint64 frozen_us = g_get_monotonic_time();
    while (rd6_sim_inspect(fixture->sim, 1).control_word & 1) {
        g_assert_cmpint(g_get_monotonic_time() - frozen_us, <, PATIENCE_US);
        g_usleep(10000);
    }
    ASSERT_OK(wait_for(&outcome, &error));
    g_assert_cmpuint(rd6_sim_inspect(fixture->sim, 1).edges[0], ==, 1);
}

static void on_found(Rd6Session *session, const Rd6Found *found, gpointer data)
{
    Fixture *fixture = g_object_get_data(G_OBJECT(session), "fixture");

    g_assert_cmphex(rd6_sim_inspect(fixture->sim, 1).extra_commands, ==, 0);
    rd6_session_connect_async(session, fixture->connector, &found->settings, on_ended, data);
}

static void test_connect_ends_scan(Fixture *fixture, gconstpointer data)
{
    Outcome scan = {0}, connect = {0};

    g_object_set_data(G_OBJECT(fixture->session), "fixture", fixture);
    g_signal_connect(fixture->session, "scan-found", G_CALLBACK(on_found), &connect);
    rd6_session_scan_async(fixture->session, fixture->connector, &RD6_SETTINGS_FACTORY, TRUE, NULL,
                           on_ended, &scan);
    ASSERT_FAILS(wait_for(&scan, &error), RD6_ERROR_STOPPED, "");
    ASSERT_OK(wait_for(&connect, &error));
    g_assert_cmpint(rd6_session_get_snapshot(fixture->session)->link, ==, RD6_LINK_ONLINE);
}

static void test_two_sessions(void)
{
    g_autoptr(Rd6Sim) sim =
        rd6_sim_new(rd6_clock_real(), (const guint8[]){1, 2}, 2, RD6_INTERFACE_MODBUS);
    g_autoptr(Rd6Connector) connector = rd6_sim_connector_new(sim);
    g_autoptr(Rd6Session) first = rd6_session_new();
    Rd6Session *second = rd6_session_new_beside(first);
    Rd6Settings settings = RD6_SETTINGS_FACTORY;
    Outcome outcome = {0};

    ASSERT_OK(rd6_sim_command(sim, "node 2 position 222", &error));
    rd6_session_connect_async(first, connector, &settings, on_ended, &outcome);
    ASSERT_OK(wait_for(&outcome, &error));
    settings.node = 2;
    settings.baud = 19200;
    rd6_session_connect_async(second, connector, &settings, on_ended, &outcome);
    ASSERT_FAILS(wait_for(&outcome, &error), RD6_ERROR_INVALID, "9600-8E1");
    settings.baud = 9600;
    rd6_session_connect_async(second, connector, &settings, on_ended, &outcome);
    ASSERT_OK(wait_for(&outcome, &error));
    g_assert_cmpint(rd6_session_get_snapshot(second)->reading.position, ==, 222);

    g_assert_finalize_object(second);
    ASSERT_OK(rd6_sim_command(sim, "node 1 position 111", &error));
    while (rd6_session_get_snapshot(first)->reading.position != 111)
        g_main_context_iteration(NULL, TRUE);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add("/session/stop-cancels-queued-motion-only", Fixture, NULL, set_up,
               test_stop_cancels_queue, tear_down);
    g_test_add("/session/a-frozen-main-loop-ends-the-jog", Fixture, NULL, set_up,
               test_frozen_main_loop, tear_down);
    g_test_add("/session/connecting-ends-a-scan", Fixture, NULL, set_up, test_connect_ends_scan,
               tear_down);
    g_test_add_func("/session/two-share-one-bus", test_two_sessions);
    return g_test_run();
}
