/* Measures our side of a line for line.py, through the session as the window uses it.
 *
 * Usage: line-client PORT connect|fast|whole|halt COUNT. It prints one figure a line. */
#include "modbus/rtu.h"
#include "port/serial.h"
#include "unit/session.h"

#include <stdlib.h>

typedef struct {
    Rd6Session *session;
    Rd6Connector *connector;
    gboolean ended;
    guint readings;
    gint64 oldest_slow_us;
    Rd6Reading previous;
    gint64 wire_us; /* that the frames so far needed, each with its silence */
    gint64 ended_us, previous_wire_us, previous_ended_us;
    gint64 click_us; /* of the halt that is not yet on the wire */
} Client;

static void on_ended(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;

    if (!rd6_session_finish(RD6_SESSION(session), result, &error))
        g_error("%s", error->message);
    ((Client *)data)->ended = TRUE;
}

static void await(Client *client)
{
    while (!client->ended)
        g_main_context_iteration(NULL, TRUE);
    client->ended = FALSE;
}

static void on_time(gpointer data)
{
    ((Client *)data)->ended = TRUE;
}

static void run_for(Client *client, guint span_ms)
{
    g_timeout_add_once(span_ms, on_time, client);
    await(client);
}

static void connect_unit(Client *client)
{
    rd6_session_connect_async(client->session, client->connector, &RD6_SETTINGS_FACTORY, on_ended,
                              client);
    await(client);
}

static void on_reading(Rd6Session *session, const Rd6Snapshot *snapshot, Client *client)
{
    /* The slow values are at their oldest just before a reading replaces them. */
    if (client->readings++ > 0)
        client->oldest_slow_us = MAX(client->oldest_slow_us, rd6_clock_now_us(rd6_clock_real()) -
                                                                 client->previous.slow_time_us);
    client->previous = snapshot->reading;
    client->previous_wire_us = client->wire_us;
    client->previous_ended_us = client->ended_us;
}

static void count_frame(Rd6Session *session, const Rd6Frame *frame, Client *client)
{
    g_assert_true(frame->kind == RD6_FRAME_REQUEST || frame->kind == RD6_FRAME_REPLY);
    client->wire_us += rd6_settings_wire_us(&RD6_SETTINGS_FACTORY, frame->length) +
                       rd6_settings_silence_us(&RD6_SETTINGS_FACTORY);
    client->ended_us = frame->time_us;
}

static gboolean read_whole(Rd6Unit *unit, GError **error)
{
    rd6_unit_set_whole_readings(unit, TRUE);
    return TRUE;
}

static void measure_rate(Client *client, gboolean whole, guint seconds)
{
    if (whole)
        rd6_session_call_async(client->session, read_whole, NULL, NULL);
    g_signal_connect(client->session, "reading", G_CALLBACK(on_reading), client);
    g_signal_connect(client->session, "frame", G_CALLBACK(count_frame), client);
    run_for(client, 300);

    Client first = *client;
    run_for(client, seconds * 1000);

    double span_us = (double)(client->previous_ended_us - first.previous_ended_us);
    g_print("%f\n%f\n%f\n", (client->readings - first.readings) * 1e6 / span_us,
            (double)(client->previous_wire_us - first.previous_wire_us) / span_us,
            (double)client->oldest_slow_us / 1e3);
}

/* Nothing but the control word is written, together with PC control after a lost connection. */
static void on_frame(Rd6Session *session, const Rd6Frame *frame, Client *client)
{
    if (client->click_us == 0 || frame->time_us < client->click_us ||
        frame->kind != RD6_FRAME_REQUEST || rd6_function_is_read(frame->function))
        return;

    gint64 end_us = frame->time_us + rd6_settings_wire_us(&RD6_SETTINGS_FACTORY, frame->length);
    g_print("%f\n", (double)(end_us - client->click_us) / 1e3);
    client->click_us = 0;
    client->ended = TRUE;
}

static void measure_halts(Client *client, guint count)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);

    rd6_session_call_async(client->session, rd6_unit_take_control, on_ended, client);
    await(client);
    g_signal_connect(client->session, "frame", G_CALLBACK(on_frame), client);
    for (guint i = 0; i < count; i++) {
        run_for(client, (guint)g_rand_int_range(rand, 260, 340));
        client->click_us = rd6_clock_now_us(rd6_clock_real());
        (i % 2 ? rd6_session_stop : rd6_session_emergency)(client->session);
        await(client);
    }
}

static void measure_connections(Client *client, guint count)
{
    for (guint i = 0; i < count; i++) {
        rd6_session_disconnect_async(client->session, on_ended, client);
        await(client);
        run_for(client, 100);

        gint64 start_us = rd6_clock_now_us(rd6_clock_real());
        connect_unit(client);
        g_print("%f\n", (double)(rd6_clock_now_us(rd6_clock_real()) - start_us) / 1e3);
    }
}

int main(int argc, char **argv)
{
    if (argc != 4)
        return EXIT_FAILURE;

    g_autoptr(Rd6Connector) connector = rd6_serial_connector_new(argv[1]);
    g_autoptr(Rd6Session) session = rd6_session_new();
    Client client = {session, connector};
    guint count = (guint)g_ascii_strtoull(argv[3], NULL, 10);

    connect_unit(&client);
    if (g_str_equal(argv[2], "connect"))
        measure_connections(&client, count);
    else if (g_str_equal(argv[2], "halt"))
        measure_halts(&client, count);
    else
        measure_rate(&client, g_str_equal(argv[2], "whole"), count);
    return EXIT_SUCCESS;
}
