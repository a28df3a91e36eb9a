#include "commissioning/speeds.h"

#include "base/i18n.h"
#include "model/kinematics.h"

#include <math.h>

#define MAX_SLOW_TURNS_PER_S 2.0
#define BLIND_TURNS_PER_S 1.0 /* while the mechanics are not known */
#define SLACK 1e-6

static const double slow_per_second[RD6_N_LENGTH_UNITS] = {
    [RD6_LENGTH_MM] = 10, [RD6_LENGTH_INCH] = 0.4, [RD6_LENGTH_DEGREE] = 18};

gint64 rd6_slow_speed(const Rd6Snapshot *snapshot, const Rd6Params *params)
{
    Rd6Length travel = snapshot->axis.label.travel_per_turn;
    double turns_per_s =
        rd6_travel_is_known(travel)
            ? MIN(slow_per_second[travel.unit] / travel.value, MAX_SLOW_TURNS_PER_S)
            : BLIND_TURNS_PER_S;
    gint64 speed = llround(floor(turns_per_s / rd6_turns_per_s(params, 1) + SLACK));
    gint64 max = rd6_param_max(rd6_param_id(params->model, RD6_ROLE_JOG_SPEED), params);

    return CLAMP(speed, 1, max);
}

gint64 rd6_top_speed(const Rd6Params *params)
{
    return MAX(rd6_params_get(params, RD6_ROLE_JOG_SPEED),
               rd6_params_get(params, RD6_ROLE_WORK_SPEED));
}

gboolean rd6_speeds_are_slow(const Rd6Snapshot *snapshot)
{
    return rd6_top_speed(&snapshot->params) <= rd6_slow_speed(snapshot, &snapshot->params);
}

void rd6_change_slow_down(Rd6ParamChange *change, const Rd6Snapshot *snapshot)
{
    Rd6Params after = rd6_change_merge(change, &snapshot->params);
    gint64 slow = rd6_slow_speed(snapshot, &after);

    for (Rd6ParamRole role = RD6_ROLE_JOG_SPEED; role <= RD6_ROLE_WORK_SPEED; role++) {
        if (rd6_params_get(&after, role) > slow)
            rd6_change_set(change, rd6_param_id(snapshot->model, role), slow);
    }
}

Rd6LengthText rd6_speed_on_axis(const Rd6Snapshot *snapshot, gint64 speed)
{
    Rd6Length travel = snapshot->axis.label.travel_per_turn;
    double per_second = travel.value * rd6_turns_per_s(&snapshot->params, (double)speed);
    Rd6LengthText result = {""};

    if (rd6_travel_is_known(travel)) {
        g_snprintf(result.text, sizeof result.text, "%s %s/s",
                   rd6_decimal_text(per_second, per_second < 10 ? 3 : 1).text,
                   rd6_length_unit_symbol(travel.unit));
    }
    return result;
}

char *rd6_speed_describe(const Rd6Snapshot *snapshot, gint64 speed)
{
    const Rd6Model *model = snapshot->model;
    const char *unit = _(rd6_param(model, rd6_param_id(model, RD6_ROLE_JOG_SPEED))->unit);
    Rd6LengthText on_axis = rd6_speed_on_axis(snapshot, speed);

    if (*on_axis.text == '\0')
        return g_strdup_printf("%s %s", rd6_integer_text(speed).text, unit);
    return g_strdup_printf("%s %s (%s)", rd6_integer_text(speed).text, unit, on_axis.text);
}

gint64 rd6_braking_distance(const Rd6Params *params, gint64 speed)
{
    return llround(rd6_braking_time_s(params, speed) * rd6_turns_per_s(params, (double)speed) / 2 *
                   (double)rd6_params_get(params, RD6_ROLE_SCALING));
}
