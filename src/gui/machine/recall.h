/* Recalling the recipe in view: the plan comes first, and nothing moves before the user agrees. */
#pragma once

#include "gui/machine/model.h"

/* `only` is the one axis to move, or RD6_NO_AXIS for all. */
void rd6_machine_ask_recall(Rd6MachineModel *model, guint only);

/* The recipe in view, which is the first one if none was chosen. NULL if there is none. */
const Rd6Recipe *rd6_machine_get_shown_recipe(Rd6MachineModel *model);
