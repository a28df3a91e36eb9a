/* The demo's faults, as actions and a menu. */
#pragma once

#include "gui/workspace.h"

/* To the application, where the state of each lasting fault outlives the menu. */
void rd6_demo_add_actions(GActionMap *application, Rd6Workspace *workspace);

/* Unticks the lasting faults, for a new simulator. */
void rd6_demo_forget_faults(void);

GMenuModel *rd6_demo_new_menu(const Rd6Model *model);
