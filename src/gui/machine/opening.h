/* Opening, making and closing a machine. Each asks first if leaving the present units would lose
 * something, returns them to the PLC, and then connects the new axes for watching only. */
#pragma once

#include "gui/machine/model.h"

/* `port` replaces the machine's, and may be NULL. */
void rd6_machine_open(Rd6MachineModel *model, const char *path, const char *port);
/* From the units of the latest scan, which it ends, or else from the connected unit. While a
 * machine is open, it adds the units that the machine lacks. */
void rd6_machine_make(Rd6MachineModel *model);
/* Why there is nothing to make one from; NULL if there is. */
const char *rd6_machine_get_make_obstacle(Rd6MachineModel *model);
void rd6_machine_start_demo(Rd6MachineModel *model);
/* It leaves the demo too. */
void rd6_machine_close(Rd6MachineModel *model);

void rd6_machine_choose_and_open(Rd6MachineModel *model);
void rd6_machine_choose_and_save(Rd6MachineModel *model);
