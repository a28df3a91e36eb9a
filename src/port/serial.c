#include "port/serial.h"

#include "base/error.h"
#include "base/i18n.h"
#include "port/address.h"
#include "port/network.h"
#include "port/serial-private.h"

#include <libserialport.h>
#include <string.h>

#define OPEN_ATTEMPTS 10
#define OPEN_RETRY_US RD6_MS(50)

/* Listing opens some ports for a moment, which would make our own opening fail. */
static GRecMutex ports_mutex;

static void port_info_free(gpointer data)
{
    Rd6PortInfo *info = data;

    g_free(info->path);
    g_free(info->description);
    g_free(info->usb_identity);
    g_free(info);
}

static Rd6PortInfo *port_info_new(const struct sp_port *port)
{
    Rd6PortInfo *info = g_new0(Rd6PortInfo, 1);
    const char *description = sp_get_port_description(port);
    int vendor, product, bus, address;

    info->path = g_strdup(sp_get_port_name(port));
    info->description = g_utf8_make_valid(description != NULL ? description : "", -1);
    if (sp_get_port_transport(port) == SP_TRANSPORT_USB &&
        sp_get_port_usb_vid_pid(port, &vendor, &product) == SP_OK) {
        const char *serial = sp_get_port_usb_serial(port);
        g_autofree char *valid = g_utf8_make_valid(serial != NULL ? serial : "", -1);
        info->usb_identity = g_strdup_printf("%04x:%04x:%s", vendor, product, valid);
        if (sp_get_port_usb_bus_address(port, &bus, &address) == SP_OK)
            info->usb_address = (guint)bus << 8 | (guint)address;
    }
    return info;
}

static int compare_ports(gconstpointer a, gconstpointer b)
{
    const Rd6PortInfo *first = *(Rd6PortInfo *const *)a;
    const Rd6PortInfo *second = *(Rd6PortInfo *const *)b;
    int order = (second->usb_identity != NULL) - (first->usb_identity != NULL);

    if (order == 0) /* COM9 before COM10 */
        order = (int)strlen(first->path) - (int)strlen(second->path);
    return order != 0 ? order : strcmp(first->path, second->path);
}

GPtrArray *rd6_serial_list(void)
{
    static struct sp_port **ports;
    static gint64 stamps[2]; /* at the last two listings */
    g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&ports_mutex);
    GPtrArray *infos = g_ptr_array_new_with_free_func(port_info_free);
    gint64 stamp = rd6_serial_devices_stamp();

    /* A change is listed twice, because a port's details may appear a moment after its name. */
    if (ports == NULL || stamp != stamps[0] || stamp != stamps[1]) {
        g_clear_pointer(&ports, sp_free_port_list);
        if (sp_list_ports(&ports) != SP_OK)
            return infos;
        stamps[1] = stamps[0];
        stamps[0] = stamp;
    }
    for (struct sp_port **port = ports; *port != NULL; port++)
        g_ptr_array_add(infos, port_info_new(*port));
    g_ptr_array_sort(infos, compare_ports);
    return infos;
}

char *rd6_serial_check_settings(const Rd6SerialPort *self, Rd6Settings actual)
{
    /* An adapter's clock may not divide exactly. Profibus allows an error of 0.3%. */
    if (ABS((gint64)actual.baud - self->wanted.baud) * 1000 <= (gint64)self->wanted.baud * 3)
        actual.baud = self->wanted.baud;
    /* A pseudo-terminal is not listed, and has no parity. */
    if (self->adapter == NULL)
        actual.parity = self->wanted.parity;

    g_autofree char *wanted = rd6_settings_describe(&self->wanted);
    g_autofree char *found = rd6_settings_describe(&actual);
    if (g_str_equal(wanted, found))
        return NULL;
    return g_strdup_printf(
        _("The adapter “%s” is set to %s instead of %s. Its driver does not support this setting, "
          "or another program has changed it. Try another adapter or driver."),
        self->adapter != NULL && *self->adapter != '\0' ? self->adapter : self->name, found,
        wanted);
}

void rd6_serial_set_missing(GError **error, const char *path)
{
    rd6_set_error(error, RD6_ERROR_PORT,
                  _("There is no port %s. Plug in the adapter, or choose one of the listed ports."),
                  path);
}

void rd6_serial_set_gone(GError **error, const char *path, const char *reason)
{
    rd6_set_error(error, RD6_ERROR_PORT, _("The port %s has gone (%s). Plug the adapter in again."),
                  path, reason);
}

typedef struct {
    char *path;
    Rd6PortLister list;
    char *usb_identity; /* of the adapter that was opened last */
    char *place;        /* and where it was */
    GPtrArray *twins;   /* the places of the other ports that had the same identity then */
} Adapter;

static void adapter_free(gpointer data)
{
    Adapter *adapter = data;

    g_free(adapter->path);
    g_free(adapter->usb_identity);
    g_free(adapter->place);
    g_ptr_array_unref(adapter->twins);
    g_free(adapter);
}

/* The same for as long as a port stays plugged in. */
static char *place_of(const Rd6PortInfo *info)
{
    return g_strdup_printf("%s@%u", info->path, info->usb_address);
}

static const Rd6PortInfo *find_listed(GPtrArray *ports, const char *path)
{
    g_autofree char *listed = rd6_serial_listed_name(path);

    for (guint i = 0; i < ports->len; i++) {
        if (g_str_equal(((const Rd6PortInfo *)ports->pdata[i])->path, listed))
            return ports->pdata[i];
    }
    return NULL;
}

/* An identity is not unique: the ports of one adapter share it, and so do many cheap adapters. So a
 * twin that was there all along is never taken, and neither is a port that may be a twin which was
 * plugged in again. */
static const Rd6PortInfo *find_again(const Adapter *adapter, GPtrArray *ports)
{
    const Rd6PortInfo *given = find_listed(ports, adapter->path);
    const Rd6PortInfo *found = NULL;
    guint stayed = 0, came = 0;

    for (guint i = 0; i < ports->len; i++) {
        const Rd6PortInfo *info = ports->pdata[i];
        g_autofree char *place = place_of(info);

        if (g_strcmp0(info->usb_identity, adapter->usb_identity) != 0)
            continue;
        if (g_str_equal(place, adapter->place) && (info == given || info->usb_address != 0))
            return info;
        if (g_ptr_array_find_with_equal_func(adapter->twins, place, g_str_equal, NULL)) {
            stayed++;
            continue;
        }
        came++;
        if (found == NULL || info == given)
            found = info;
    }
    if (found == given)
        return stayed + came > adapter->twins->len ? found : NULL;
    return came == 1 && stayed == adapter->twins->len ? found : NULL;
}

static void remember(Adapter *adapter, GPtrArray *ports, const Rd6PortInfo *opened)
{
    if (adapter->usb_identity == NULL)
        adapter->usb_identity = g_strdup(opened->usb_identity);
    g_free(adapter->place);
    adapter->place = place_of(opened);
    g_ptr_array_set_size(adapter->twins, 0);
    for (guint i = 0; i < ports->len; i++) {
        const Rd6PortInfo *info = ports->pdata[i];
        if (info != opened && g_strcmp0(info->usb_identity, adapter->usb_identity) == 0)
            g_ptr_array_add(adapter->twins, place_of(info));
    }
}

/* At a wrong rate we would not recognise another master, and would disturb its bus. */
static gboolean check_profibus_rate(Rd6SerialPort *port, GError **error)
{
    Rd6Settings actual = port->wanted;

    if (actual.protocol != RD6_PROTOCOL_PROFIBUS)
        return TRUE;
    actual.baud = rd6_serial_read_rate(port);

    g_autofree char *advice = rd6_serial_check_settings(port, actual);
    return advice == NULL || rd6_fail(error, RD6_ERROR_PORT, "%s", advice);
}

static Rd6Port *try_open(Adapter *adapter, const Rd6Settings *settings, gboolean *in_use,
                         GError **error)
{
    g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&ports_mutex);
    g_autoptr(GPtrArray) ports = adapter->list();
    const Rd6PortInfo *given = find_listed(ports, adapter->path);
    const Rd6PortInfo *info = adapter->usb_identity != NULL ? find_again(adapter, ports) : given;

    if (info == NULL && adapter->usb_identity != NULL) {
        rd6_serial_set_missing(error, adapter->path);
        return NULL;
    }
    Rd6SerialPort *port =
        rd6_serial_open(info == given ? adapter->path : info->path, settings, in_use, error);
    if (port == NULL)
        return NULL;
    port->wanted = *settings;
    if (info != NULL) {
        port->adapter = g_strdup(info->description);
        remember(adapter, ports, info);
    }
    if (check_profibus_rate(port, error))
        return &port->port;
    rd6_port_close(&port->port);
    return NULL;
}

/* Another program that lists or probes the ports holds each of them for a moment. Our other ports
 * can be opened between two attempts, since a halt may wait for them. */
static Rd6Port *adapter_open(gpointer adapter, const Rd6Settings *settings, GError **error)
{
    for (int attempt = 1;; attempt++) {
        gboolean in_use = FALSE;
        Rd6Port *port = try_open(adapter, settings, &in_use, error);

        if (!in_use || attempt == OPEN_ATTEMPTS)
            return port;
        g_clear_error(error);
        g_usleep(OPEN_RETRY_US);
    }
}

Rd6Connector *rd6_serial_connector_new_listed(const char *path, Rd6PortLister list)
{
    Adapter *adapter = g_new0(Adapter, 1);

    adapter->path = g_strdup(path);
    adapter->list = list;
    adapter->twins = g_ptr_array_new_with_free_func(g_free);
    return rd6_connector_new(path, rd6_clock_real(), adapter_open, adapter, adapter_free);
}

Rd6Connector *rd6_serial_connector_new(const char *path)
{
    if (rd6_port_is_network(path))
        return rd6_network_connector_new(path);
    return rd6_serial_connector_new_listed(path, rd6_serial_list);
}
