#include "port/network.h"

#include "base/error.h"
#include "base/i18n.h"
#include "port/address.h"
#include "port/dial.h"

#include <gio/gnetworking.h>

typedef struct {
    Rd6Port port;
    char *name;
    Rd6Dial *dial; /* until there is a socket */
    GSocket *socket;
} NetworkPort;

static int network_await_open(Rd6Port *port, gint64 deadline_us, GError **error)
{
    NetworkPort *self = (NetworkPort *)port;
    g_autoptr(GError) cause = NULL;

    if (self->socket == NULL)
        self->socket = rd6_dial_await(self->dial, deadline_us, &cause);
    if (cause != NULL) {
        rd6_fail_with(error, &cause);
        return -1;
    }
    if (self->socket != NULL)
        g_clear_pointer(&self->dial, rd6_dial_free);
    return self->socket != NULL;
}

static gboolean fail_closed(NetworkPort *self, GError **error)
{
    return rd6_fail(error, RD6_ERROR_PORT,
                    _("The connection to %s was closed. Check the network and the gateway, and "
                      "make sure that no other client is connected."),
                    self->name);
}

/* A socket that cannot take one whole frame has been stalled for a long time. */
static gboolean network_write(Rd6Port *port, const guint8 *bytes, gsize count, GError **error)
{
    NetworkPort *self = (NetworkPort *)port;

    if (network_await_open(port, G_MAXINT64, error) < 0)
        return FALSE;
    port->unanswered = TRUE;
    return g_socket_send(self->socket, (const char *)bytes, count, NULL, NULL) == (gssize)count ||
           fail_closed(self, error);
}

static gssize network_read(Rd6Port *port, guint8 *bytes, gsize room, gint64 deadline_us,
                           GError **error)
{
    NetworkPort *self = (NetworkPort *)port;
    int state = network_await_open(port, deadline_us, error);

    while (state > 0 && room > 0) {
        g_autoptr(GError) cause = NULL;
        gssize count = g_socket_receive(self->socket, (char *)bytes, room, NULL, &cause);

        if (count > 0) {
            port->unanswered = FALSE;
            return count;
        }
        if (!g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK)) {
            fail_closed(self, error);
            return -1;
        }

        /* GLib waits for whole milliseconds, and would lengthen the silence between frames. */
        gint64 wait_us = deadline_us - rd6_clock_now_us(rd6_clock_real());
        if (wait_us <= 0)
            break;
        if (wait_us < RD6_MS(1))
            rd6_clock_sleep_until(rd6_clock_real(), deadline_us);
        else
            g_socket_condition_timed_wait(self->socket, G_IO_IN, MIN(wait_us, G_USEC_PER_SEC), NULL,
                                          NULL);
    }
    return MIN(state, 0);
}

/* The system would go on trying to deliver a request after the closing, and a command could then
 * arrive minutes late. A reset discards it. */
static void discard_unsent(GSocket *socket)
{
    struct linger at_once = {1, 0};

    setsockopt(g_socket_get_fd(socket), SOL_SOCKET, SO_LINGER, (const char *)&at_once,
               sizeof at_once);
}

static void network_close(Rd6Port *port)
{
    NetworkPort *self = (NetworkPort *)port;

    if (self->socket != NULL && port->unanswered)
        discard_unsent(self->socket);
    g_clear_object(&self->socket);
    g_clear_pointer(&self->dial, rd6_dial_free);
    g_free(self->name);
    g_free(self);
}

static int network_get_fd(Rd6Port *port)
{
    NetworkPort *self = (NetworkPort *)port;

    return self->socket != NULL ? g_socket_get_fd(self->socket) : -1;
}

static gboolean check_protocol(const char *name, Rd6ProtocolId protocol, GError **error)
{
    if (protocol == RD6_PROTOCOL_PROFIBUS)
        return rd6_fail(
            error, RD6_ERROR_INVALID,
            _("A network cannot keep the timing of Profibus. Use a serial port of this computer."));
    return protocol == RD6_PROTOCOL_MODBUS || rd6_port_kind(name) != RD6_PORT_GATEWAY ||
           rd6_fail(error, RD6_ERROR_INVALID,
                    _("A tcp:// port carries only Modbus. Use a serial server with rtu+tcp://."));
}

static Rd6Port *network_open(gpointer name, const Rd6Settings *settings, GError **error)
{
    static const Rd6PortOps ops = {.write = network_write,
                                   .read = network_read,
                                   .close = network_close,
                                   .get_fd = network_get_fd,
                                   .await_open = network_await_open};
    g_autoptr(GNetworkAddress) address = rd6_port_parse_address(name, error);

    if (address == NULL || !check_protocol(name, settings->protocol, error))
        return NULL;

    NetworkPort *self = g_new(NetworkPort, 1);
    *self = (NetworkPort){{&ops}, g_strdup(name), rd6_dial_start(name, address)};
    return &self->port;
}

Rd6Connector *rd6_network_connector_new(const char *name)
{
    return rd6_connector_new(name, rd6_clock_real(), network_open, g_utf8_make_valid(name, -1),
                             g_free);
}
