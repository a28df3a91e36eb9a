/* What other commands need of motion.c. */
#pragma once

#include "control/drive.h"

/* Confirms Stop, and makes the place where the axis is its target. */
gboolean rd6_motion_withdraw_target(Rd6Drive *drive, GError **error);
