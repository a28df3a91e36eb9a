#include "link/serial.h"

#include "base/error.h"
#include "base/i18n.h"
#include "link/serial-private.h"

#include <libserialport.h>
#include <string.h>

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
    int vendor, product;

    info->path = g_strdup(sp_get_port_name(port));
    info->description = g_utf8_make_valid(description != NULL ? description : "", -1);
    if (sp_get_port_transport(port) == SP_TRANSPORT_USB &&
        sp_get_port_usb_vid_pid(port, &vendor, &product) == SP_OK) {
        const char *serial = sp_get_port_usb_serial(port);
        g_autofree char *valid = g_utf8_make_valid(serial != NULL ? serial : "", -1);
        info->usb_identity = g_strdup_printf("%04x:%04x:%s", vendor, product, valid);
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
    GPtrArray *infos = g_ptr_array_new_with_free_func(port_info_free);
    struct sp_port **ports;

    if (sp_list_ports(&ports) != SP_OK)
        return infos;
    for (struct sp_port **port = ports; *port != NULL; port++)
        g_ptr_array_add(infos, port_info_new(*port));
    sp_free_port_list(ports);
    g_ptr_array_sort(infos, compare_ports);
    return infos;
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
    GMutex mutex;
    char *usb_identity; /* of the adapter that was opened last */
    GHashTable *others; /* the paths of all other ports at that time */
} Adapter;

static void adapter_free(gpointer data)
{
    Adapter *adapter = data;

    g_free(adapter->path);
    g_free(adapter->usb_identity);
    g_hash_table_unref(adapter->others);
    g_mutex_clear(&adapter->mutex);
    g_free(adapter);
}

/* Cheap adapters have no serial number, so a twin that was there all along does not count, and of
 * two new twins neither is chosen: it might lead to another machine. */
static const char *find_again(Adapter *adapter, GPtrArray *ports)
{
    const char *found = NULL;

    for (guint i = 0; i < ports->len; i++) {
        const Rd6PortInfo *info = ports->pdata[i];
        gboolean unique = !g_str_has_suffix(adapter->usb_identity, ":");
        if (g_strcmp0(info->usb_identity, adapter->usb_identity) != 0 ||
            (!unique && g_hash_table_contains(adapter->others, info->path)))
            continue;
        if (g_str_equal(info->path, adapter->path))
            return info->path;
        found = found == NULL ? info->path : "";
    }
    return found != NULL && *found != '\0' ? found : NULL;
}

static void remember(Adapter *adapter, GPtrArray *ports, const char *path)
{
    g_autofree char *listed = rd6_serial_listed_name(path);

    g_hash_table_remove_all(adapter->others);
    for (guint i = 0; i < ports->len; i++) {
        const Rd6PortInfo *info = ports->pdata[i];
        if (!g_str_equal(info->path, listed)) {
            g_hash_table_add(adapter->others, g_strdup(info->path));
        } else if (adapter->usb_identity == NULL) {
            adapter->usb_identity = g_strdup(info->usb_identity);
        }
    }
}

static Rd6Port *adapter_open(gpointer data, const Rd6Settings *settings, GError **error)
{
    Adapter *adapter = data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&adapter->mutex);
    g_autoptr(GPtrArray) ports = adapter->list();
    const char *path = adapter->usb_identity != NULL ? find_again(adapter, ports) : adapter->path;

    if (path == NULL) {
        rd6_serial_set_missing(error, adapter->path);
        return NULL;
    }
    Rd6Port *port = rd6_serial_open(path, settings, error);
    if (port != NULL)
        remember(adapter, ports, path);
    return port;
}

Rd6Connector *rd6_serial_connector_new_listed(const char *path, Rd6PortLister list)
{
    Adapter *adapter = g_new0(Adapter, 1);

    adapter->path = g_strdup(path);
    adapter->list = list;
    adapter->others = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_mutex_init(&adapter->mutex);
    return rd6_connector_new(path, rd6_clock_real(), adapter_open, adapter, adapter_free);
}

Rd6Connector *rd6_serial_connector_new(const char *path)
{
    return rd6_serial_connector_new_listed(path, rd6_serial_list);
}
