/* Opening serial ports, on pseudo-terminals that stand in for USB adapters. */
#include "link/serial.h"
#include "support/rig.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    int master;
    Rd6PortInfo info;
} Adapter;

/* Those with a path are plugged in. */
static Adapter adapters[3];

static GPtrArray *list_adapters(void)
{
    GPtrArray *list = g_ptr_array_new();

    for (gsize i = 0; i < G_N_ELEMENTS(adapters); i++) {
        if (adapters[i].info.path != NULL)
            g_ptr_array_add(list, &adapters[i].info);
    }
    return list;
}

static void plug(Adapter *adapter, const char *identity)
{
    adapter->master = posix_openpt(O_RDWR | O_NOCTTY);
    g_assert_no_errno(unlockpt(adapter->master));
    adapter->info = (Rd6PortInfo){g_strdup(ptsname(adapter->master)), NULL, g_strdup(identity)};
}

static void unplug(Adapter *adapter)
{
    close(adapter->master);
    g_clear_pointer(&adapter->info.path, g_free);
    g_clear_pointer(&adapter->info.usb_identity, g_free);
}

static gboolean opens(Rd6Connector *connector, GError **error)
{
    g_autoptr(Rd6Port) port = rd6_connector_open(connector, &RD6_SETTINGS_FACTORY, error);

    return port != NULL;
}

static void assert_leads_to(Rd6Connector *connector, const Adapter *adapter)
{
    const guint8 frame[] = {0x01, 0x04, 0x00, 0x02, 0x00, 0x02, 0xD0, 0x0B};
    guint8 seen[sizeof frame + 1];
    g_autoptr(Rd6Port) port = rd6_connector_open(connector, &RD6_SETTINGS_FACTORY, NULL);

    g_assert_nonnull(port);
    ASSERT_OK(port->ops->send_request(port, frame, sizeof frame, &error));
    g_assert_cmpint(poll(&(struct pollfd){adapter->master, POLLIN}, 1, 20000), ==, 1);
    int count = (int)read(adapter->master, seen, sizeof seen);
    g_assert_cmpmem(seen, count, frame, sizeof frame);
}

static void test_found_again(gconstpointer identity)
{
    plug(&adapters[0], identity);
    plug(&adapters[1], "0403:6001:");
    g_autoptr(Rd6Connector) connector =
        rd6_serial_connector_new_listed(adapters[0].info.path, list_adapters);
    assert_leads_to(connector, &adapters[0]);

    /* Another adapter gets its name. */
    g_free(adapters[0].info.usb_identity);
    adapters[0].info.usb_identity = g_strdup("067b:2303:");
    ASSERT_FAILS(opens(connector, &error), RD6_ERROR_PORT, "Plug in the adapter");

    plug(&adapters[2], identity);
    assert_leads_to(connector, &adapters[2]);
    for (gsize i = 0; i < G_N_ELEMENTS(adapters); i++)
        unplug(&adapters[i]);
}

static void test_lock(void)
{
    plug(&adapters[0], NULL);
    g_autoptr(Rd6Connector) connector =
        rd6_serial_connector_new_listed(adapters[0].info.path, list_adapters);
    Rd6Port *first = rd6_connector_open(connector, &RD6_SETTINGS_FACTORY, NULL);

    g_assert_nonnull(first);
    ASSERT_FAILS(opens(connector, &error), RD6_ERROR_PORT, "in use by another program");
    rd6_port_close(first);
    ASSERT_OK(opens(connector, &error));
    unplug(&adapters[0]);
}

static void test_unplugged(void)
{
    guint8 byte;

    plug(&adapters[0], NULL);
    g_autoptr(Rd6Connector) connector =
        rd6_serial_connector_new_listed(adapters[0].info.path, list_adapters);
    g_autoptr(Rd6Port) port = rd6_connector_open(connector, &RD6_SETTINGS_FACTORY, NULL);
    unplug(&adapters[0]);
    ASSERT_FAILS(port->ops->read(port, &byte, 1, rd6_clock_now_us(rd6_clock_real()) + RD6_MS(20000),
                                 &error) >= 0,
                 RD6_ERROR_PORT, "has gone");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/serial/adapter-is-found-under-another-name", "0403:6001:A50285BI",
                         test_found_again);
    g_test_add_data_func("/serial/a-twin-without-serial-number-is-not-mistaken",
                         "0403:6001:", test_found_again);
    g_test_add_func("/serial/port-is-locked-until-closed", test_lock);
    g_test_add_func("/serial/unplugging-is-an-error-not-a-hang", test_unplugged);
    return g_test_run();
}
