/* Parameters for all axes. Restoring and copying show the differences, and write only those that
 * the user leaves ticked. */
#pragma once

#include "gui/machine/model.h"

void rd6_machine_back_up_all(Rd6MachineModel *model);
void rd6_machine_compare_all(Rd6MachineModel *model);
void rd6_machine_ask_restore(Rd6MachineModel *model);
/* From the axis that the pages show. */
void rd6_machine_ask_copy(Rd6MachineModel *model);
