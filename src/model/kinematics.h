/* How long the trapezoidal motion of an axis takes, from its parameters. */
#pragma once

#include "model/parameters.h"

/* A speed is in the unit of the model's own parameters. */
double rd6_turns_per_s(const Rd6Params *params, double speed);

/* The speed that is reached after `time_s`. */
gint64 rd6_speed_after(const Rd6Params *params, double time_s);

/* From standstill to standstill over `distance` pulses, either way, at no more than `speed`. */
double rd6_travel_time_s(const Rd6Params *params, gint64 distance, gint64 speed);

/* From `speed` to standstill along the deceleration ramp. */
double rd6_braking_time_s(const Rd6Params *params, gint64 speed);

/* How far from its target an axis that has arrived may be, in pulses: the position window, and
 * one more where the scaling is not a power of two. */
gint64 rd6_arrival_tolerance(const Rd6Params *params);
gint64 rd6_window_tolerance(gint64 window, gint64 scaling);
