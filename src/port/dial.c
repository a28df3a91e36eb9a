#include "port/dial.h"

#include "base/error.h"
#include "base/i18n.h"

#include <gio/gnetworking.h>

struct Rd6Dial {
    char *name;
    GNetworkAddress *address;
    GCancellable *cancellable;
    gint64 give_up_us;

    GMutex mutex; /* guards the rest */
    GCond ended;
    gboolean resolved;
    GSocket *socket;
    GError *error;
};

static void dial_clear(gpointer data)
{
    Rd6Dial *dial = data;

    g_free(dial->name);
    g_object_unref(dial->address);
    g_object_unref(dial->cancellable);
    g_mutex_clear(&dial->mutex);
    g_cond_clear(&dial->ended);
    g_clear_object(&dial->socket);
    g_clear_error(&dial->error);
}

static GSocket *connect_to(Rd6Dial *dial, GInetAddress *host, gboolean is_last, GError **error)
{
    g_autoptr(GSocketAddress) address =
        g_inet_socket_address_new(host, g_network_address_get_port(dial->address));
    g_autoptr(GSocket) socket = g_socket_new(g_inet_address_get_family(host), G_SOCKET_TYPE_STREAM,
                                             G_SOCKET_PROTOCOL_TCP, error);

    if (socket == NULL)
        return NULL;
    /* A name's first address must leave time for the others. */
    g_socket_set_timeout(socket, is_last ? 0 : 1);
    /* Without TCP_NODELAY, a Stop would wait until the request before it was acknowledged. */
    if (!g_socket_connect(socket, address, dial->cancellable, error) ||
        !g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1, error))
        return NULL;
    g_socket_set_timeout(socket, 0);
    g_socket_set_blocking(socket, FALSE);
    return g_steal_pointer(&socket);
}

static gpointer run(gpointer data)
{
    Rd6Dial *dial = data;
    GError *error = NULL;
    GSocket *socket = NULL;
    GResolver *resolver = g_resolver_get_default();
    GList *hosts = g_resolver_lookup_by_name(
        resolver, g_network_address_get_hostname(dial->address), dial->cancellable, &error);

    g_mutex_lock(&dial->mutex);
    dial->resolved = hosts != NULL;
    g_mutex_unlock(&dial->mutex);
    for (GList *host = hosts; host != NULL && socket == NULL; host = host->next) {
        g_clear_error(&error);
        socket = connect_to(dial, host->data, host->next == NULL, &error);
    }
    g_resolver_free_addresses(hosts);
    g_object_unref(resolver);

    g_mutex_lock(&dial->mutex);
    dial->socket = socket;
    dial->error = error;
    g_cond_signal(&dial->ended);
    g_mutex_unlock(&dial->mutex);
    g_atomic_rc_box_release_full(dial, dial_clear);
    return NULL;
}

Rd6Dial *rd6_dial_start(const char *name, GNetworkAddress *address)
{
    Rd6Dial *dial = g_atomic_rc_box_new(Rd6Dial);

    *dial = (Rd6Dial){g_strdup(name), g_object_ref(address), g_cancellable_new(),
                      rd6_clock_now_us(rd6_clock_real()) + RD6_MS(1000 * RD6_DIAL_TIMEOUT_S)};
    g_mutex_init(&dial->mutex);
    g_cond_init(&dial->ended);
    g_thread_unref(g_thread_new("rd6-dial", run, g_atomic_rc_box_acquire(dial)));
    return dial;
}

void rd6_dial_free(Rd6Dial *dial)
{
    g_cancellable_cancel(dial->cancellable);
    g_atomic_rc_box_release_full(dial, dial_clear);
}

static void explain(const Rd6Dial *dial, GError **error)
{
    const char *host = g_network_address_get_hostname(dial->address);

    if (!dial->resolved && dial->error == NULL)
        rd6_set_error(error, RD6_ERROR_PORT,
                      _("The name “%s” could not be looked up within %d seconds. Check the "
                        "network, or use the IP address."),
                      host, RD6_DIAL_TIMEOUT_S);
    else if (!dial->resolved)
        rd6_set_error(error, RD6_ERROR_PORT,
                      _("The name “%s” was not found. Check its spelling, or use the IP address."),
                      host);
    else if (dial->error == NULL)
        rd6_set_error(error, RD6_ERROR_PORT,
                      _("%s did not accept the connection within %d seconds. Check the address, "
                        "the network cable and the gateway's power."),
                      dial->name, RD6_DIAL_TIMEOUT_S);
    else if (g_error_matches(dial->error, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED))
        rd6_set_error(error, RD6_ERROR_PORT,
                      _("%s refused the connection. Check the port number, and make sure that no "
                        "other client is connected."),
                      dial->name);
    else
        rd6_set_error(error, RD6_ERROR_PORT,
                      _("%s cannot be reached (%s). Check the address and the network."),
                      dial->name, dial->error->message);
}

GSocket *rd6_dial_await(Rd6Dial *dial, gint64 deadline_us, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&dial->mutex);

    while (dial->socket == NULL) {
        gint64 now_us = rd6_clock_now_us(rd6_clock_real());

        if (dial->error != NULL || now_us >= dial->give_up_us) {
            explain(dial, error);
            return NULL;
        }
        if (now_us >= deadline_us)
            return NULL;
        g_cond_wait_until(&dial->ended, &dial->mutex,
                          g_get_monotonic_time() + MIN(deadline_us, dial->give_up_us) - now_us);
    }
    return g_object_ref(dial->socket);
}
