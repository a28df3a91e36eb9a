/* How fast a Unidrive is read, against the limit of the wire. The simulated line runs at the pace
 * of a real one, on the real clock. */
#include "ansi/link.h"
#include "model/ud78.h"
#include "sim/sim.h"
#include "unit/unit.h"

#define SPAN_US RD6_MS(4000)
#define BITS_IN_A_CHARACTER 10
#define PAUSE_AFTER_REPLY_S 0.002

typedef struct {
    guint characters, replies;
} Traffic;

static void count(const Rd6Frame *frame, gpointer data)
{
    Traffic *traffic = data;

    if (frame->kind == RD6_FRAME_REQUEST || frame->kind == RD6_FRAME_REPLY)
        traffic->characters += frame->length;
    traffic->replies += frame->kind == RD6_FRAME_REPLY;
}

static void measure(guint rate, const char *echo)
{
    Traffic traffic = {0};
    g_autoptr(Rd6Sim) sim = rd6_sim_new_demo(rd6_clock_real());
    g_autoptr(Rd6Connector) connector = rd6_sim_connector_new(sim);
    g_autoptr(Rd6Unit) unit =
        rd6_unit_new(rd6_clock_real(), &(Rd6Observer){count, .data = &traffic});
    g_autofree char *choose_rate = g_strdup_printf("keypad 11.25 %u", rate);
    Rd6Settings settings = rd6_ansi_protocol.default_settings;

    settings.baud = rd6_ansi_rates[rate];
    rd6_unit_set_model(unit, &rd6_model_ud78, &rd6_ansi_protocol);
    if (!rd6_sim_command(sim, "unidrive", NULL) || !rd6_sim_command(sim, choose_rate, NULL) ||
        !rd6_sim_command(sim, echo, NULL) || !rd6_unit_connect(unit, connector, &settings, NULL))
        g_error("The simulated drive does not answer.");

    gint64 start_us = g_get_monotonic_time();
    traffic = (Traffic){0};
    while (g_get_monotonic_time() - start_us < SPAN_US)
        rd6_unit_poll(unit, NULL);

    double taken_s = (double)(g_get_monotonic_time() - start_us) / G_USEC_PER_SEC;
    double least_s = (double)traffic.characters * BITS_IN_A_CHARACTER / settings.baud +
                     traffic.replies * PAUSE_AFTER_REPLY_S;
    g_print("ansi: %u baud, %s: %.1f values a second, %.1f%% of the wire's limit\n", settings.baud,
            echo, traffic.replies / taken_s, 100 * least_s / taken_s);
}

int main(void)
{
    for (guint rate = 0; rd6_ansi_rates[rate] != 0; rate++)
        measure(rate, "echo off");
    measure(2, "echo on");
    return 0;
}
