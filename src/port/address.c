#include "port/address.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"

#include <string.h>

#define MAX_NAME_BYTES 255

const char *rd6_port_scheme(Rd6PortKind kind)
{
    static const char *const schemes[] = {"", "tcp://", "rtu+tcp://"};

    return schemes[kind];
}

Rd6PortKind rd6_port_kind(const char *name)
{
    for (Rd6PortKind kind = RD6_PORT_GATEWAY; kind <= RD6_PORT_SERIAL_SERVER; kind++) {
        if (g_ascii_strncasecmp(name, rd6_port_scheme(kind), strlen(rd6_port_scheme(kind))) == 0)
            return kind;
    }
    return RD6_PORT_LOCAL;
}

gboolean rd6_port_is_network(const char *name)
{
    return strstr(name, "://") != NULL;
}

static GNetworkAddress *parse_host(const char *text, guint16 default_port)
{
    g_autofree char *copy = g_strchomp(g_strdup(text));

    if (g_str_has_suffix(copy, "/"))
        copy[strlen(copy) - 1] = '\0';
    for (const char *at = copy; *at != '\0'; at++) {
        if (!g_ascii_isalnum(*at) && strchr(".-_:[]%", *at) == NULL)
            return NULL;
    }

    /* GLib would take the name of a service too. */
    const char *colon = strrchr(copy, ':');
    if (colon != NULL && strchr(colon, ']') == NULL && !g_ascii_isdigit(colon[1]))
        return NULL;

    g_autoptr(GSocketConnectable) parsed = g_network_address_parse(copy, default_port, NULL);
    if (parsed == NULL)
        return NULL;

    /* Otherwise a mistyped number would be looked up as a name, or read as another address. */
    const char *host = g_network_address_get_hostname(G_NETWORK_ADDRESS(parsed));
    gboolean is_number = host[strspn(host, "0123456789.")] == '\0' || strchr(host, ':') != NULL;
    if (g_network_address_get_port(G_NETWORK_ADDRESS(parsed)) == 0 ||
        (is_number && strchr(host, '%') == NULL && !g_hostname_is_ip_address(host)))
        return NULL;
    return G_NETWORK_ADDRESS(g_steal_pointer(&parsed));
}

GNetworkAddress *rd6_port_parse_address(const char *name, GError **error)
{
    Rd6PortKind kind = rd6_port_kind(name);
    GNetworkAddress *address = NULL;

    if (kind != RD6_PORT_LOCAL && strlen(name) <= MAX_NAME_BYTES)
        address = parse_host(name + strlen(rd6_port_scheme(kind)),
                             kind == RD6_PORT_GATEWAY ? RD6_MODBUS_TCP_PORT : 0);
    if (address == NULL)
        rd6_set_error(error, RD6_ERROR_INVALID,
                      _("“%s” is not a network port. Write tcp://HOST or tcp://HOST:PORT for a "
                        "Modbus TCP gateway, or rtu+tcp://HOST:PORT for a serial server. PORT is "
                        "a number from 1 to 65535."),
                      rd6_excerpt(name).text);
    return address;
}

const char *rd6_port_motion_warning(const char *name)
{
    if (!rd6_port_is_network(name))
        return NULL;
    return _("Other clients of this gateway cannot be detected. They can command the axis, and "
             "their requests keep the watchdog from stopping it if this connection fails. Make "
             "sure that no other client is connected, and keep the machine's emergency stop within "
             "reach.");
}
