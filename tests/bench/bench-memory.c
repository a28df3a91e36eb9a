/* The unit's memory over a million transactions, on a simulated clock with some noise. */
#include "sim/sim.h"
#include "unit/unit.h"

#include <string.h>

static guint resident_kb(void)
{
    g_autofree char *status = NULL;

    if (!g_file_get_contents("/proc/self/status", &status, NULL, NULL))
        g_error("There is no /proc/self/status.");
    return (guint)g_ascii_strtoull(strstr(status, "RssAnon:") + strlen("RssAnon:"), NULL, 10);
}

int main(void)
{
    g_autoptr(Rd6Clock) clock = rd6_clock_new_simulated();
    g_autoptr(Rd6Sim) sim = rd6_sim_new_demo(clock);
    g_autoptr(Rd6Connector) connector = rd6_sim_connector_new(sim);
    g_autoptr(Rd6Unit) unit = rd6_unit_new(clock, NULL);

    rd6_unit_connect(unit, connector, &RD6_SETTINGS_FACTORY, NULL);
    rd6_sim_command(sim, "noise 2 1", NULL);
    for (guint count = 100000; count <= 1000000; count *= 10) {
        while (rd6_unit_get_snapshot(unit)->counts.transmitted < count) {
            g_autoptr(GError) error = NULL;
            rd6_unit_poll(unit, &error);
        }
        g_print("Private memory after %u transactions: %u kB\n", count, resident_kb());
    }
    return 0;
}
