#include "model/kinematics.h"

#include <math.h>

/* A unit with wrong parameters may hold a 0 where we divide. */
static double positive(gint64 value)
{
    return (double)MAX(value, 1);
}

double rd6_turns_per_s(const Rd6Params *params, double speed)
{
    return speed / (params->model->speeds_in_pulses
                        ? positive(rd6_params_get(params, RD6_ROLE_SCALING))
                        : 60);
}

static double turns_per_s2(const Rd6Params *params, Rd6ParamRole role)
{
    double ramp = positive(rd6_params_get(params, role));

    return params->model->speeds_in_pulses ? rd6_turns_per_s(params, ramp) : ramp;
}

gint64 rd6_speed_after(const Rd6Params *params, double time_s)
{
    return (gint64)(turns_per_s2(params, RD6_ROLE_ACCELERATION) * time_s /
                    rd6_turns_per_s(params, 1));
}

double rd6_travel_time_s(const Rd6Params *params, gint64 distance, gint64 speed)
{
    double turns = fabs((double)distance) / positive(rd6_params_get(params, RD6_ROLE_SCALING));
    double top = rd6_turns_per_s(params, positive(speed));
    double ramp_s_per_speed = 1 / turns_per_s2(params, RD6_ROLE_ACCELERATION) +
                              1 / turns_per_s2(params, RD6_ROLE_DECELERATION);

    if (turns < top * top * ramp_s_per_speed / 2)
        return sqrt(2 * turns * ramp_s_per_speed);
    return turns / top + top * ramp_s_per_speed / 2;
}

double rd6_braking_time_s(const Rd6Params *params, gint64 speed)
{
    return rd6_turns_per_s(params, fabs((double)speed)) /
           turns_per_s2(params, RD6_ROLE_DECELERATION);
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
