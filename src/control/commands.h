/* What other commands need of commands.c. */
#pragma once

#include "control/drive.h"

/* Resets alarms of our own doing, unless there are others. What remains is in the snapshot. */
void rd6_commands_clear_own_alarms(Rd6Drive *drive);
