/* Lowering an axis's work speed for one run, and putting it back. Both need PC control. */
#pragma once

#include "unit/unit.h"

/* Begin with all zero. */
typedef struct {
    gboolean is_lowered; /* or may be */
    gint64 own_speed;
} Rd6SlowRun;

/* It writes nothing to an axis that is slow already. */
gboolean rd6_slow_run_begin(Rd6SlowRun *self, Rd6Unit *unit, GError **error);
/* An axis that may still be moving stays slow. The error tells the speed that the axis had. */
gboolean rd6_slow_run_end(Rd6SlowRun *self, Rd6Unit *unit, gboolean is_stopped, GError **error);
