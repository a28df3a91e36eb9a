/* The poll rate through a simulated FTDI adapter: rd6-sim, whose path is in RD6_SIM, holds its
 * replies back for the latency timer that our request to the stand-in driver has left. */
#include "port/ftdi-driver.h"
#include "port/serial.h"
#include "support/rig.h"

#define SPAN_US RD6_MS(3000)
#define FAST_REGISTERS 7

static char *read_line(GDataInputStream *answers)
{
    char *line = g_data_input_stream_read_line(answers, NULL, NULL, NULL);

    g_assert_nonnull(line);
    return line;
}

static void tell(GSubprocess *sim, GDataInputStream *answers, const char *command)
{
    g_output_stream_printf(g_subprocess_get_stdin_pipe(sim), NULL, NULL, NULL, "%s\n", command);

    g_autofree char *answer = read_line(answers);
    g_assert_cmpstr(answer, ==, "ok");
}

static void measure(GSubprocess *sim, GDataInputStream *answers, const char *port, guint baud)
{
    g_autoptr(Rd6Connector) connector = rd6_serial_connector_new(port);
    g_autofree char *line = g_strdup_printf("line %u even", baud);
    Rd6Unit *unit = rd6_unit_new(rd6_clock_real(), &(Rd6Observer){0});
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    Rd6Settings settings = RD6_SETTINGS_FACTORY;
    guint readings = 0;

    settings.baud = baud;
    tell(sim, answers, line);
    ASSERT_OK(rd6_unit_connect(unit, connector, &settings, &error));
    tell(sim, answers, driver_flags & ASYNC_LOW_LATENCY ? "bursts 1" : "bursts 16");
    rd6_unit_poll(unit, NULL);

    gint64 start_us = now->reading.time_us;
    while (now->reading.time_us < start_us + SPAN_US)
        readings += (guint)rd6_unit_poll(unit, NULL);

    double rate_hz = readings * 1e6 / (double)(now->reading.time_us - start_us);
    double wire_hz = 1e6 / (double)(rd6_settings_wire_us(&settings, 13 + 2 * FAST_REGISTERS) +
                                    2 * rd6_settings_silence_us(&settings));
    g_print("Simulated adapter, %u baud, low latency %s: %.1f Hz, %.0f%% of the wire's %.1f Hz%s\n",
            baud, driver_refuses ? "refused" : "granted", rate_hz, 100 * rate_hz / wire_hz, wire_hz,
            now->counts.bursts ? "; bursts noticed" : "");
    rd6_unit_free(unit);
}

int main(void)
{
    g_autoptr(GSubprocess) sim =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL,
                         g_getenv("RD6_SIM"), NULL);
    g_autoptr(GDataInputStream) answers =
        g_data_input_stream_new(g_subprocess_get_stdout_pipe(sim));
    g_autofree char *port = read_line(answers);

    for (const guint *baud = rd6_baud_rates; *baud != 0; baud++) {
        for (driver_refuses = 0; *baud >= 9600 && driver_refuses <= 1; driver_refuses++)
            measure(sim, answers, port, *baud);
    }
    tell(sim, answers, "quit");
    return !g_subprocess_wait_check(sim, NULL, NULL);
}
