/* Files that are made from the machine or read into it: its report, and its recipes as CSV. */
#pragma once

#include "gui/machine/model.h"

void rd6_machine_ask_report(Rd6MachineModel *model);
void rd6_machine_ask_export(Rd6MachineModel *model);
/* It says what would change before it changes anything. */
void rd6_machine_ask_import(Rd6MachineModel *model);
