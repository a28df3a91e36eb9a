/* A simulated unit as Modbus registers, for each model that it can imitate. */
#pragma once

#include "sim/unit.h"

/* Each is FALSE, and does nothing, if a register in the range does not allow it. */
gboolean rd6_sim_registers_read(const Rd6SimUnit *unit, gboolean inputs, guint address, guint count,
                                guint16 *words);
gboolean rd6_sim_registers_write(Rd6SimUnit *unit, guint address, guint count,
                                 const guint16 *words);
