/* The state machine of a simulated Profibus slave. It is strict: a master that skips a step, sends
 * a wrong length or miscounts gets what the standard prescribes. */
#pragma once

#include "sim/faults.h"
#include "sim/unit.h"

gboolean rd6_sim_dp_slave_is_whole(const Rd6SimFrame *frame);

/* Every frame that reaches a unit passes here. FALSE if there is no reply. */
gboolean rd6_sim_dp_slave_hear(Rd6SimUnit *unit, const Rd6SimFrame *heard, Rd6SimFaults *faults,
                               Rd6SimFrame *reply);

/* Brings any unit up to `time_us`, and lets a slave's watchdog expire on the way. */
void rd6_sim_advance(Rd6SimUnit *unit, gint64 time_us);
