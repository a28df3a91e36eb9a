/* What other commands need of commands.c. */
#pragma once

#include "unit/unit.h"

/* Resets alarms of our own doing, unless there are others. What remains is in the snapshot. */
void rd6_commands_clear_own_alarms(Rd6Unit *unit);
