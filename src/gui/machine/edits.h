/* The questions that change a machine, its axes and its recipes. */
#pragma once

#include "gui/machine/model.h"

void rd6_machine_ask_edit(Rd6MachineModel *model);

void rd6_machine_ask_add_axis(Rd6MachineModel *model);
void rd6_machine_ask_edit_axis(Rd6MachineModel *model, guint axis);
void rd6_machine_ask_remove_axis(Rd6MachineModel *model, guint axis);
/* Whether the unit that answers on its cable is this axis. */
void rd6_machine_ask_confirm_unit(Rd6MachineModel *model, guint axis);

/* All but the first are about the recipe in view. */
void rd6_machine_ask_teach_new(Rd6MachineModel *model);
void rd6_machine_ask_teach_again(Rd6MachineModel *model);
void rd6_machine_ask_rename_recipe(Rd6MachineModel *model);
void rd6_machine_ask_remove_recipe(Rd6MachineModel *model);
