/* Work on several ports side by side. */
#pragma once

#include "base/clock.h"

typedef struct {
    Rd6Clock *clock;
    gboolean (*turn)(gpointer data); /* TRUE if it wants another */
    gpointer data;
} Rd6Lane;

/* Returns when all have ended. On the real clock, each has a thread of its own. With simulated
 * clocks, they take turns on the caller's thread. */
void rd6_lanes_run(Rd6Lane *lanes, guint count);
