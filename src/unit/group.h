/* What is needed to make several units act as one. Call these on the unit's thread. */
#pragma once

#include "unit/unit.h"

/* `hook` is called at the moment when a halt, an alarm, a stall, a lost connection or the end of PC
 * control voids the unit's tickets, even in the middle of another unit's call. It may only use the
 * calls "from any thread". NULL removes it. */
void rd6_unit_set_interrupt_hook(Rd6Unit *unit, Rd6InterruptHook hook, gpointer data);

/* For a unit that is connected only to be halted, while others wait for the same. Identifying it
 * reads no more than safety rule 2 needs, and ends at once if it does not answer. It takes no
 * readings. Its halt is not read back yet, but repeated to feed the watchdog. */
void rd6_unit_set_haste(Rd6Unit *unit, gboolean in_haste);

/* rd6_unit_halt() in two parts. The first sends nothing, so the bus sends the halts of all the
 * units that have begun before it reads any back. */
gboolean rd6_unit_begin_halt(Rd6Unit *unit, gboolean emergency, GError **error);
gboolean rd6_unit_finish_halt(Rd6Unit *unit, GError **error);
