#include "model/kinematics.h"

#include <math.h>

/* A unit with wrong parameters may hold a 0 where we divide. */
static double positive(gint64 value)
{
    return (double)MAX(value, 1);
}

double rd6_travel_time_s(const Rd6Params *params, gint64 distance, gint64 speed_rpm)
{
    double turns = fabs((double)distance) / positive(rd6_params_get(params, RD6_ROLE_SCALING));
    double speed = positive(speed_rpm) / 60;
    double ramp_s_per_speed = 1 / positive(rd6_params_get(params, RD6_ROLE_ACCELERATION)) +
                              1 / positive(rd6_params_get(params, RD6_ROLE_DECELERATION));

    if (turns < speed * speed * ramp_s_per_speed / 2)
        return sqrt(2 * turns * ramp_s_per_speed);
    return turns / speed + speed * ramp_s_per_speed / 2;
}

double rd6_braking_time_s(const Rd6Params *params, gint64 speed_rpm)
{
    return fabs((double)speed_rpm) / 60 / positive(rd6_params_get(params, RD6_ROLE_DECELERATION));
}

gint64 rd6_arrival_tolerance(const Rd6Params *params)
{
    return rd6_window_tolerance(rd6_params_get(params, RD6_ROLE_WINDOW),
                                rd6_params_get(params, RD6_ROLE_SCALING));
}

gint64 rd6_window_tolerance(gint64 window, gint64 scaling)
{
    return window + ((scaling & (scaling - 1)) != 0);
}
