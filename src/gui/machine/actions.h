/* What other pages and the header may ask of the machine, as actions of the application:
 *   app.machine-make     see rd6_machine_make()
 *   app.machine-close
 *   app.machine-axis(u)  makes that axis the subject */
#pragma once

#include "gui/workspace.h"

void rd6_machine_add_actions(GActionMap *application, Rd6Workspace *workspace);

/* The axes that can be chosen now, for the header. */
GMenuModel *rd6_machine_new_axis_menu(Rd6Workspace *workspace);
