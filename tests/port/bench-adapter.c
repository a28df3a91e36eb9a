/* The poll rate through a simulated FTDI adapter: rd6-sim, whose path is in RD6_SIM, holds its
 * replies back for the latency timer that our request to the stand-in driver has left. */
#include "port/ftdi-driver.h"
#include "port/serial.h"
#include "support/rig.h"

#include <string.h>

#define SPAN_US RD6_MS(3000)

static char *read_line(GDataInputStream *answers)
{
    char *line = g_data_input_stream_read_line(answers, NULL, NULL, NULL);

    g_assert_nonnull(line);
    return line;
}

static char *ask(GSubprocess *sim, GDataInputStream *answers, const char *command)
{
    g_output_stream_printf(g_subprocess_get_stdin_pipe(sim), NULL, NULL, NULL, "%s\n", command);
    return read_line(answers);
}

static void tell(GSubprocess *sim, GDataInputStream *answers, const char *command)
{
    g_autofree char *answer = ask(sim, answers, command);

    g_assert_cmpstr(answer, ==, "ok");
}

typedef struct {
    Rd6Settings settings;
    gint64 wire_us; /* that the frames so far needed, each with its silence */
} Line;

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    Line *line = data;

    g_assert_true(frame->kind == RD6_FRAME_REQUEST || frame->kind == RD6_FRAME_REPLY);
    line->wire_us += rd6_settings_wire_us(&line->settings, frame->length) +
                     rd6_settings_silence_us(&line->settings);
}

static gint64 count_violations(GSubprocess *sim, GDataInputStream *answers)
{
    g_autofree char *truth = ask(sim, answers, "inspect");

    return g_ascii_strtoll(strchr(strstr(truth, "silence_violations"), ':') + 1, NULL, 10);
}

static void measure(GSubprocess *sim, GDataInputStream *answers, const char *port, guint baud)
{
    g_autoptr(Rd6Connector) connector = rd6_serial_connector_new(port);
    g_autofree char *command = g_strdup_printf("line %u even", baud);
    Line line = {RD6_SETTINGS_FACTORY};
    Rd6Unit *unit = rd6_unit_new(rd6_clock_real(), &(Rd6Observer){on_frame, .data = &line});
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    gint64 violations = count_violations(sim, answers);
    guint readings = 0;

    line.settings.baud = baud;
    tell(sim, answers, command);
    tell(sim, answers, driver_refuses ? "bursts 16" : "bursts 1");
    ASSERT_OK(rd6_unit_connect(unit, connector, &line.settings, &error));
    g_assert_cmpint(!(driver_flags & ASYNC_LOW_LATENCY), ==, driver_refuses);
    rd6_unit_poll(unit, NULL);

    gint64 start_us = rd6_clock_now_us(rd6_clock_real()), span_us = 0;
    for (line.wire_us = 0; span_us < SPAN_US;
         span_us = rd6_clock_now_us(rd6_clock_real()) - start_us)
        readings += (guint)rd6_unit_poll(unit, NULL);
    g_print("Simulated adapter, %u baud, low latency %s: %.1f Hz, %.1f%% of the wire, %d requests "
            "too soon%s\n",
            baud, driver_refuses ? "refused" : "granted", readings * 1e6 / (double)span_us,
            100.0 * (double)line.wire_us / (double)span_us,
            (int)(count_violations(sim, answers) - violations),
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
