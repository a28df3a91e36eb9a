/* A simulated Unidrive with a UD78. It has its own table and frames, and shares none with the
 * master. The truth's `undocumented` counts broadcasts, and writes to any other parameter than the
 * module's. Its `invalid_writes` counts values that are refused, and writes while it runs. */
#pragma once

#include "base/decimal.h"
#include "sim/faults.h"
#include "sim/unit.h"

gboolean rd6_sim_drive_is_whole(const Rd6SimFrame *frame);

/* Every frame that reaches a drive passes here. FALSE if there is no reply. */
gboolean rd6_sim_drive_hear(Rd6SimUnit *unit, const Rd6SimFrame *heard, Rd6SimFaults *faults,
                            Rd6SimFrame *reply);

/* Turns the unit into a drive with the factory's values, at its node address. */
void rd6_sim_drive_fit(Rd6SimUnit *unit);
/* As the drive itself or its keypad would. FALSE if it has no such parameter. */
gboolean rd6_sim_drive_set(Rd6SimUnit *unit, guint number, Rd6Decimal value);
/* A read of the analog input, as another master would send it. */
void rd6_sim_drive_compose_read(guint node, Rd6SimFrame *request);
