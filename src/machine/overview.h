/* One line about each axis, for the tables that show a machine at a glance. */
#pragma once

#include "machine/machine.h"

/* All translated, and empty where nothing is known. */
typedef struct {
    char *position; /* in the axis's own unit */
    char *state;    /* for an axis that is not plugged in, when it was last seen */
    char *alarms;
    char *zero;
} Rd6AxisOverview;

/* `snapshot` may be NULL. For a visited axis, what was last seen is then read from the disk. */
Rd6AxisOverview rd6_axis_overview(const Rd6Machine *machine, guint axis,
                                  const Rd6Snapshot *snapshot);
void rd6_axis_overview_clear(Rd6AxisOverview *overview);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rd6AxisOverview, rd6_axis_overview_clear)
