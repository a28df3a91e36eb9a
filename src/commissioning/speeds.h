/* Which speeds are slow enough for an axis whose limit switches may not protect it. A speed is in
 * the unit of the model's own parameters. */
#pragma once

#include "parameters/change.h"
#include "unit/snapshot.h"

/* At the scaling in `params`. It follows the axis's mechanics where they are known. */
gint64 rd6_slow_speed(const Rd6Snapshot *snapshot, const Rd6Params *params);
/* The higher of the jog speed and the work speed. */
gint64 rd6_top_speed(const Rd6Params *params);
gboolean rd6_speeds_are_slow(const Rd6Snapshot *snapshot);

/* Sets each of the two speeds that would not be slow after `change` to the slow value. */
void rd6_change_slow_down(Rd6ParamChange *change, const Rd6Snapshot *snapshot);

/* "10 mm/s"; empty if the mechanics are not known. */
Rd6LengthText rd6_speed_on_axis(const Rd6Snapshot *snapshot, gint64 speed);
/* "120 rpm (10 mm/s)", or "120 rpm". */
char *rd6_speed_describe(const Rd6Snapshot *snapshot, gint64 speed);

/* The pulses that Stop needs from this speed. */
gint64 rd6_braking_distance(const Rd6Params *params, gint64 speed);
