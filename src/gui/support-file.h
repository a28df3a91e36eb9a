/* Saving the support file: of all axes while a machine is open, or else of the unit in view. */
#pragma once

#include "gui/workspace.h"

/* Asks for a name first. */
void rd6_support_file_save(Rd6Workspace *workspace);
