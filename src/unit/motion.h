/* What other commands need of motion.c. */
#pragma once

#include "unit/unit.h"

/* Confirms Stop, and makes the place where the axis is its target. */
gboolean rd6_motion_withdraw_target(Rd6Unit *unit, GError **error);
