/* Prints how close a firmware transfer on the simulator's paced line comes to XMODEM's limit. */
#include "firmware/transfer.h"
#include "sim/sim.h"

#define BLOCKS 256
/* A block of 133 characters and its answer, at 11 bits each and 9600 bits a second. */
#define LIMIT_BYTES_PER_S (128 / (134 * 11 / 9600.0))

static gboolean measure(double *seconds, GError **error)
{
    Rd6Upload transfer = {.clock = rd6_clock_real(), .settings = RD6_SETTINGS_FACTORY};
    g_autoptr(Rd6Sim) sim = rd6_sim_new_demo(transfer.clock);
    g_autoptr(Rd6Connector) connector = rd6_sim_connector_new(sim);
    g_autoptr(Rd6Port) port = rd6_connector_open(connector, &transfer.settings, error);
    g_autoptr(GBytes) image = g_bytes_new_take(g_malloc0_n(BLOCKS, 128), (gsize)BLOCKS * 128);

    transfer.port = port;
    if (port == NULL || !rd6_sim_command(sim, "firmware none", error) ||
        !rd6_xmodem.await_request(&transfer, rd6_clock_now_us(rd6_clock_real()) + RD6_MS(10000),
                                  error))
        return FALSE;

    gint64 start_us = rd6_clock_now_us(rd6_clock_real());
    gboolean sent = rd6_xmodem.send(&transfer, image, error);
    *seconds = (double)(rd6_clock_now_us(rd6_clock_real()) - start_us) / G_USEC_PER_SEC;
    return sent;
}

int main(void)
{
    g_autoptr(GError) error = NULL;
    double seconds = 0;

    if (!measure(&seconds, &error)) {
        g_printerr("%s\n", error->message);
        return 1;
    }

    double rate = BLOCKS * 128 / seconds;
    g_print("firmware transfer: %d KiB in %.1f s, %.0f bytes/s, %.1f%% of the limit of %.0f\n",
            BLOCKS / 8, seconds, rate, 100 * rate / LIMIT_BYTES_PER_S, LIMIT_BYTES_PER_S);
    return rate >= 0.9 * LIMIT_BYTES_PER_S ? 0 : 1;
}
