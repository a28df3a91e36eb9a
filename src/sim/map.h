/* A simulated unit as Modbus registers, for each model that it can pose as. */
#pragma once

#include "sim/unit.h"

/* Each is FALSE, and does nothing, if a register in the range does not allow it. */
gboolean rd6_sim_map_read_inputs(const Rd6SimUnit *unit, guint address, guint count,
                                 guint16 *words);
gboolean rd6_sim_map_read_holdings(const Rd6SimUnit *unit, guint address, guint count,
                                   guint16 *words);
gboolean rd6_sim_map_write(Rd6SimUnit *unit, guint address, guint count, const guint16 *words);
