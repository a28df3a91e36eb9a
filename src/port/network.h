/* A TCP connection as a port. Opening it does not wait: see `await_open` in port.h. */
#pragma once

#include "port/port.h"

/* `name` is as in address.h. If it is not valid, each opening fails with RD6_ERROR_INVALID. */
Rd6Connector *rd6_network_connector_new(const char *name);
