/* Safety rule 18 in the window: a fault on one axis that we control stops the others. */
#pragma once

#include "gui/context.h"

/* Whether the two halt each other already, as those of a running recipe do. */
typedef gboolean (*Rd6CoupledFunc)(Rd6Context *unit, Rd6Context *other, gpointer data);

/* For as long as `unit` exists. `data` must last as long. */
void rd6_interlock_watch(Rd6Context *unit, Rd6CoupledFunc are_coupled, gpointer data);

/* What the user must know of the axes that are not on the screen, a line each: a program, a motion,
 * or a lost connection under PC control. NULL if there is nothing. */
char *rd6_interlock_describe_others(Rd6Workspace *workspace);
