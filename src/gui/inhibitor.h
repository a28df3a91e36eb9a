/* Keeps the computer awake while a unit is recorded. While we have PC control, or a scan or an
 * upgrade has the port, it also holds back the screen lock and logout. */
#pragma once

#include "gui/workspace.h"

#include <gtk/gtk.h>

typedef struct Rd6Inhibitor Rd6Inhibitor;

Rd6Inhibitor *rd6_inhibitor_new(GtkApplication *application, Rd6Workspace *workspace);
void rd6_inhibitor_free(Rd6Inhibitor *self);
