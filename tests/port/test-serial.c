/* Opening serial ports, on pseudo-terminals that stand in for USB adapters. */
#include "port/serial.h"
#include "support/rig.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <libserialport.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/syscall.h>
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
    adapter->info =
        (Rd6PortInfo){g_strdup(ptsname(adapter->master)), (char *)"Acme USB", g_strdup(identity)};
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
    ASSERT_OK(port->ops->write(port, frame, sizeof frame, &error));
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

#define SHARED "10c4:ea60:0001"

static void test_twin_is_not_adopted(void)
{
    plug(&adapters[0], SHARED);
    plug(&adapters[1], SHARED);
    g_autoptr(Rd6Connector) connector =
        rd6_serial_connector_new_listed(adapters[0].info.path, list_adapters);
    assert_leads_to(connector, &adapters[0]);
    assert_leads_to(connector, &adapters[0]);

    unplug(&adapters[0]);
    ASSERT_FAILS(opens(connector, &error), RD6_ERROR_PORT, "Plug in the adapter");
    /* The twin is plugged in again, and may get our old name. */
    unplug(&adapters[1]);
    plug(&adapters[1], SHARED);
    adapters[1].info.usb_address = 9;
    ASSERT_FAILS(opens(connector, &error), RD6_ERROR_PORT, "Plug in the adapter");
    unplug(&adapters[1]);
}

static void test_link_to_twin(void)
{
    g_autofree char *folder = g_dir_make_tmp("rd6-XXXXXX", NULL);
    g_autofree char *link = g_build_filename(folder, "by-id", NULL);
    g_autoptr(Rd6Connector) connector = rd6_serial_connector_new_listed(link, list_adapters);

    plug(&adapters[0], SHARED);
    plug(&adapters[1], SHARED);
    g_assert_no_errno(symlink(adapters[1].info.path, link));
    assert_leads_to(connector, &adapters[1]);
    assert_leads_to(connector, &adapters[1]);

    /* When ours is unplugged, the system points the link at the twin. */
    unplug(&adapters[1]);
    g_assert_no_errno(g_remove(link));
    g_assert_no_errno(symlink(adapters[0].info.path, link));
    ASSERT_FAILS(opens(connector, &error), RD6_ERROR_PORT, "Plug in the adapter");
    unplug(&adapters[0]);
    g_assert_no_errno(g_remove(link));
    g_assert_no_errno(g_remove(folder));
}

static void test_two_port_adapter_returns(void)
{
    plug(&adapters[0], SHARED);
    plug(&adapters[1], SHARED);
    adapters[0].info.usb_address = adapters[1].info.usb_address = 5;
    g_autoptr(Rd6Connector) connector =
        rd6_serial_connector_new_listed(adapters[0].info.path, list_adapters);
    assert_leads_to(connector, &adapters[0]);
    adapters[0].info.usb_address = adapters[1].info.usb_address = 6;
    assert_leads_to(connector, &adapters[0]);

    /* Both names move up by one, so the only new name is the other port's. */
    plug(&adapters[2], SHARED);
    unplug(&adapters[0]);
    adapters[1].info.usb_address = adapters[2].info.usb_address = 7;
    ASSERT_FAILS(opens(connector, &error), RD6_ERROR_PORT, "Plug in the adapter");
    unplug(&adapters[1]);
    unplug(&adapters[2]);
}

/* The driver of a pseudo-terminal takes no parity. */
static void test_setting_not_taken(void)
{
    Rd6Settings settings = RD6_SETTINGS_FACTORY;

    settings.timeout_ms = RD6_MIN_TIMEOUT_MS;
    plug(&adapters[0], NULL);
    g_autoptr(Rd6Connector) connector =
        rd6_serial_connector_new_listed(adapters[0].info.path, list_adapters);
    g_autoptr(Rd6Unit) unit = rd6_unit_new(rd6_clock_real(), &(Rd6Observer){0});
    ASSERT_FAILS(rd6_unit_connect(unit, connector, &settings, &error), RD6_ERROR_NO_ANSWER,
                 "“Acme USB” is set to 9600-8N1 instead of 9600-8E1");
    settings.parity = RD6_PARITY_NONE;
    ASSERT_FAILS(rd6_unit_connect(unit, connector, &settings, &error), RD6_ERROR_NO_ANSWER,
                 "TD and RD");
    unplug(&adapters[0]);
}

static guint listings;

/* These two stand in for libserialport's. */
enum sp_return sp_list_ports(struct sp_port ***list_ptr)
{
    listings++;
    *list_ptr = g_new0(struct sp_port *, 1);
    return SP_OK;
}

void sp_free_port_list(struct sp_port **ports)
{
    g_free((gpointer)ports);
}

static void test_listing_is_rare(void)
{
    for (int i = 0; i < 100; i++)
        g_ptr_array_unref(rd6_serial_list());
    g_assert_cmpuint(listings, >, 0);
    g_assert_cmpuint(listings, <, 10);
}

static guint denials;
static GThread *lister;
static gint has_listed;

static gpointer list_ports(gpointer unused)
{
    g_ptr_array_unref(rd6_serial_list());
    g_atomic_int_set(&has_listed, TRUE);
    return NULL;
}

/* It stands in for the C library's, and finds the port taken `denials` times. */
int flock(int fd, int operation)
{
    if (denials == 0)
        return (int)syscall(SYS_flock, fd, operation);
    if (lister == NULL) {
        lister = g_thread_new("lister", list_ports, NULL);
        g_usleep(RD6_MS(50));
        g_assert_false(g_atomic_int_get(&has_listed));
    }
    denials--;
    errno = EWOULDBLOCK;
    return -1;
}

static void test_denied_open(void)
{
    plug(&adapters[0], NULL);
    g_autoptr(Rd6Connector) connector =
        rd6_serial_connector_new_listed(adapters[0].info.path, list_adapters);

    denials = 3;
    assert_leads_to(connector, &adapters[0]);
    g_assert_cmpuint(denials, ==, 0);
    g_thread_join(lister);
    unplug(&adapters[0]);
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
    g_test_add_func("/serial/a-port-with-the-same-serial-number-is-not-adopted",
                    test_twin_is_not_adopted);
    g_test_add_func("/serial/a-link-to-one-of-two-twins-works", test_link_to_twin);
    g_test_add_func("/serial/a-two-port-adapter-keeps-its-ports-apart",
                    test_two_port_adapter_returns);
    g_test_add_func("/serial/a-setting-that-the-driver-drops-is-named", test_setting_not_taken);
    g_test_add_func("/serial/ports-are-listed-only-after-a-change", test_listing_is_rare);
    g_test_add_func("/serial/a-denied-open-is-repeated-and-listing-waits-for-it", test_denied_open);
    return g_test_run();
}
