#include "sim/tool/server.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"
#include "modbus/rtu.h"
#include "port/address.h"

#include <gio/gnetworking.h>
#include <string.h>

#define HEADER RD6_TCP_HEADER_BYTES
#define MAX_BODY_BYTES 254
#define REPLY_TIMEOUT_US RD6_MS(100)
#define NO_REPLY_EXCEPTION 0x0B
#define SLICE_US RD6_MS(1)
#define MAX_GATEWAY_CLIENTS 8

struct Rd6SimServer {
    Rd6Connector *connector;
    gboolean is_gateway;
    char *name;
    GSocket *socket;
    GCancellable *ending;
    GThread *acceptor;
    GThreadPool *clients;
    GMutex line_mutex; /* a gateway's clients take turns */
};

static gint64 now_us(void)
{
    return rd6_clock_now_us(rd6_clock_real());
}

/* Turns `frame`, a request without its CRC, into the reply. Gives the length, or 0 if the adapter
 * is out. */
static gsize ask_line(Rd6SimServer *self, Rd6Port *line, guint8 *frame, gsize length)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->line_mutex);
    const Rd6Settings *settings = &RD6_SETTINGS_FACTORY;
    guint16 crc = rd6_crc16(frame, length);
    Rd6Inbox inbox = {.count = 0};

    frame[length++] = (guint8)crc;
    frame[length++] = (guint8)(crc >> 8);
    gint64 deadline_us = now_us() + rd6_settings_silence_us(settings);
    while (line->ops->read(line, inbox.bytes, sizeof inbox.bytes, deadline_us, NULL) > 0)
        continue;
    if (!line->ops->write(line, frame, length, NULL))
        return 0;

    deadline_us = now_us() + rd6_settings_wire_us(settings, length) + REPLY_TIMEOUT_US;
    for (gssize count;
         (count = line->ops->read(line, inbox.bytes + inbox.count, sizeof inbox.bytes - inbox.count,
                                  deadline_us, NULL)) > 0;) {
        inbox.count += (gsize)count;

        gsize reply = rd6_rtu_reply_length(inbox.bytes, inbox.count);
        if (reply > 0 && inbox.bytes[0] == frame[0]) {
            memcpy(frame, inbox.bytes, reply);
            return reply - RD6_RTU_CRC_BYTES;
        }
        deadline_us = now_us() + REPLY_TIMEOUT_US;
    }
    frame[1] |= RD6_RTU_EXCEPTION_FLAG;
    frame[RD6_RTU_EXCEPTION_CODE_AT] = NO_REPLY_EXCEPTION;
    return RD6_RTU_EXCEPTION_CODE_AT + 1;
}

static gboolean receive_all(Rd6SimServer *self, GSocket *client, guint8 *bytes, gsize count)
{
    for (gsize done = 0; done < count;) {
        gssize got =
            g_socket_receive(client, (char *)bytes + done, count - done, self->ending, NULL);
        if (got <= 0)
            return FALSE;
        done += (gsize)got;
    }
    return TRUE;
}

static gboolean send_all(Rd6SimServer *self, GSocket *client, const guint8 *bytes, gssize count)
{
    return count == 0 || (count > 0 && g_socket_send(client, (const char *)bytes, (gsize)count,
                                                     self->ending, NULL) == count);
}

/* These two give FALSE when the connection is to end. */
static gboolean serve_request(Rd6SimServer *self, GSocket *client, Rd6Port *line)
{
    guint8 frame[HEADER + RD6_INBOX_BYTES];
    guint16 header[HEADER / 2];

    if (!receive_all(self, client, frame, HEADER))
        return FALSE;
    rd6_rtu_get_words(frame, G_N_ELEMENTS(header), header);

    gsize protocol = header[1], length = header[2];
    if (protocol != 0 || length < 2 || length > MAX_BODY_BYTES ||
        !receive_all(self, client, frame + HEADER, length))
        return FALSE;
    length = ask_line(self, line, frame + HEADER, length);
    frame[HEADER - 1] = (guint8)length;
    return length > 0 && send_all(self, client, frame, (gssize)(HEADER + length));
}

static gboolean pass_bytes(Rd6SimServer *self, GSocket *client, Rd6Port *line)
{
    guint8 bytes[RD6_INBOX_BYTES];

    if (g_socket_condition_check(client, G_IO_IN) != 0) {
        gssize count = g_socket_receive(client, (char *)bytes, sizeof bytes, self->ending, NULL);
        if (count <= 0 || !line->ops->write(line, bytes, (gsize)count, NULL))
            return FALSE;
    }
    return send_all(self, client, bytes,
                    line->ops->read(line, bytes, sizeof bytes, now_us() + SLICE_US, NULL));
}

static void serve_client(gpointer socket, gpointer data)
{
    Rd6SimServer *self = data;
    g_autoptr(GSocket) client = socket;

    /* Opening drops what is on the line, which may be another client's reply. */
    g_mutex_lock(&self->line_mutex);
    g_autoptr(Rd6Port) line = rd6_connector_open(self->connector, &RD6_SETTINGS_FACTORY, NULL);
    g_mutex_unlock(&self->line_mutex);

    g_socket_set_option(client, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
    while (line != NULL && !g_cancellable_is_cancelled(self->ending) &&
           (self->is_gateway ? serve_request : pass_bytes)(self, client, line))
        continue;
}

static gpointer accept_clients(gpointer data)
{
    Rd6SimServer *self = data;
    GSocket *client;

    while ((client = g_socket_accept(self->socket, self->ending, NULL)) != NULL)
        g_thread_pool_push(self->clients, client, NULL);
    return NULL;
}

static GSocketAddress *parse_place(const char *text)
{
    const char *colon = strrchr(text, ':');
    g_autofree char *host =
        colon != NULL ? g_strndup(text, (gsize)(colon - text)) : g_strdup("127.0.0.1");
    guint64 port;

    if (!g_ascii_string_to_unsigned(colon != NULL ? colon + 1 : text, 10, 0, G_MAXUINT16, &port,
                                    NULL))
        return NULL;
    return g_inet_socket_address_new_from_string(g_strstrip(g_strdelimit(host, "[]", ' ')),
                                                 (guint)port);
}

static gboolean listen_at(Rd6SimServer *self, const char *where, GError **error)
{
    Rd6PortKind kind = rd6_port_kind(where);
    g_autoptr(GSocketAddress) address = parse_place(where + strlen(rd6_port_scheme(kind)));
    g_autoptr(GError) cause = NULL;

    if (address == NULL)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("“%s” is not an address to listen on. Write a port number such as 5020, "
                          "or rtu+tcp://127.0.0.1:5020."),
                        rd6_excerpt(where).text);
    self->is_gateway = kind != RD6_PORT_SERIAL_SERVER;
    self->socket = g_socket_new(g_socket_address_get_family(address), G_SOCKET_TYPE_STREAM,
                                G_SOCKET_PROTOCOL_TCP, &cause);
    if (self->socket == NULL || !g_socket_bind(self->socket, address, TRUE, &cause) ||
        !g_socket_listen(self->socket, &cause))
        return rd6_fail(error, RD6_ERROR_PORT, _("Cannot listen at %s: %s"),
                        rd6_excerpt(where).text, cause->message);

    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(self->socket, NULL);
    g_autofree char *place = g_socket_connectable_to_string(G_SOCKET_CONNECTABLE(bound));
    self->name =
        g_strconcat(rd6_port_scheme(self->is_gateway ? RD6_PORT_GATEWAY : kind), place, NULL);
    return TRUE;
}

Rd6SimServer *rd6_sim_server_new(Rd6Sim *sim, const char *where, GError **error)
{
    g_autoptr(Rd6SimServer) self = g_new(Rd6SimServer, 1);

    *self = (Rd6SimServer){rd6_sim_connector_new(sim), .ending = g_cancellable_new()};
    g_mutex_init(&self->line_mutex);
    if (!listen_at(self, where, error))
        return NULL;
    self->clients = g_thread_pool_new(serve_client, self,
                                      self->is_gateway ? MAX_GATEWAY_CLIENTS : 1, TRUE, NULL);
    self->acceptor = g_thread_new("rd6-accept", accept_clients, self);
    return g_steal_pointer(&self);
}

void rd6_sim_server_free(Rd6SimServer *server)
{
    g_cancellable_cancel(server->ending);
    if (server->acceptor != NULL) {
        g_thread_join(server->acceptor);
        g_thread_pool_free(server->clients, FALSE, TRUE);
    }
    g_clear_object(&server->socket);
    g_object_unref(server->ending);
    g_mutex_clear(&server->line_mutex);
    rd6_connector_unref(server->connector);
    g_free(server->name);
    g_free(server);
}

const char *rd6_sim_server_get_name(Rd6SimServer *server)
{
    return server->name;
}
