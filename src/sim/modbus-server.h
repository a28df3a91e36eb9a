/* The Modbus RTU server of a simulated unit: from the bytes it hears to the bytes it answers. */
#pragma once

#include "sim/faults.h"
#include "sim/unit.h"

/* Whether `frame` is a whole request by its function's length and its CRC. Anything else is ended
 * by silence. */
gboolean rd6_sim_server_is_complete(const Rd6SimFrame *frame);

/* Every byte that reaches a unit passes here, valid or not. FALSE if there is no reply. */
gboolean rd6_sim_server_hear(Rd6SimUnit *unit, const Rd6SimFrame *heard, Rd6SimFaults *faults,
                             Rd6SimFrame *reply);
