/* Port names that lead through a network: tcp://HOST[:PORT] and rtu+tcp://HOST:PORT. */
#pragma once

#include <gio/gio.h>

typedef enum {
    RD6_PORT_LOCAL,
    RD6_PORT_GATEWAY,       /* tcp://, which speaks Modbus TCP */
    RD6_PORT_SERIAL_SERVER, /* rtu+tcp://, which passes the line's bytes unchanged */
} Rd6PortKind;

#define RD6_MODBUS_TCP_PORT 502

/* By the beginning of the name alone. */
Rd6PortKind rd6_port_kind(const char *name);
const char *rd6_port_scheme(Rd6PortKind kind); /* "", "tcp://" or "rtu+tcp://" */

/* Also TRUE for a scheme that we do not know, which rd6_port_parse_address() then explains. */
gboolean rd6_port_is_network(const char *name);

/* Looks nothing up. Fails with RD6_ERROR_INVALID. */
GNetworkAddress *rd6_port_parse_address(const char *name, GError **error);

/* What the user must know before an axis moves through this port; NULL for a local one. */
const char *rd6_port_motion_warning(const char *name);
