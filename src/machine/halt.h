/* Halting units that are not connected yet, each as early as it is known to be an actuator. */
#pragma once

#include "unit/unit.h"

typedef struct {
    gboolean emergency;
    gboolean assumes_model; /* the user's word for unexpected values; see rd6_unit_assume_model() */
} Rd6HaltOrder;

typedef struct {
    Rd6Unit *unit;
    guint node;
    gboolean confirmed; /* the axis is stopped */
    GError *error;      /* the caller frees it */
} Rd6HaltTarget;

/* Connects each unit to `bus` and halts it. A unit that does not answer is asked again after the
 * others. It then waits for standstill and returns PC control. */
void rd6_halt_bus(Rd6Bus *bus, Rd6HaltOrder order, Rd6HaltTarget *targets, guint count);
