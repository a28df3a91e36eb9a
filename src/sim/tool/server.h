/* The simulated line behind a TCP port: as a Modbus TCP gateway, or as a transparent serial server.
 * It serves its clients on threads of its own. */
#pragma once

#include "sim/sim.h"

typedef struct Rd6SimServer Rd6SimServer;

/* `where` is [tcp://|rtu+tcp://][ADDRESS:]PORT. The default address is 127.0.0.1, and port 0 takes
 * a free one. Fails with RD6_ERROR_INVALID or _PORT. */
Rd6SimServer *rd6_sim_server_new(Rd6Sim *sim, const char *where, GError **error);
void rd6_sim_server_free(Rd6SimServer *server);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6SimServer, rd6_sim_server_free)

/* The port that a client opens, such as tcp://127.0.0.1:5020. */
const char *rd6_sim_server_get_name(Rd6SimServer *server);
