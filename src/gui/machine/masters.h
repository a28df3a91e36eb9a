/* Connecting all axes of a machine, with one question for those on Profibus. */
#pragma once

#include "gui/machine/model.h"

void rd6_machine_ask_and_connect(Rd6MachineModel *model);
