#include "record/axis.h"

#include "base/i18n.h"

#include <math.h>

#define MARGIN 0.07

static const Rd6Lane lanes[RD6_N_LANES] = {
    {N_("Position"), 2, {RD6_CHANNEL_POSITION, RD6_CHANNEL_TARGET}, 10, 3},
    {N_("Following error"), 1, {RD6_CHANNEL_FOLLOWING_ERROR}, 10, 2},
    {N_("Speed"), 2, {RD6_CHANNEL_DERIVED_SPEED, RD6_CHANNEL_UNIT_SPEED}, 200, 2},
    {N_("Current"), 1, {RD6_CHANNEL_CURRENT}, 500, 1.3},
    {N_("Voltage"), 1, {RD6_CHANNEL_VOLTAGE}, 2000, 1.3},
    {N_("Temperatures"),
     2,
     {RD6_CHANNEL_MOTOR_TEMPERATURE, RD6_CHANNEL_ELECTRONICS_TEMPERATURE},
     10,
     1.3},
    {N_("Analog input"), 1, {RD6_CHANNEL_ANALOG_INPUT}, 1000, 3},
    {N_("First watched parameter"), 1, {RD6_CHANNEL_CHOSEN}, 1000, 2},
    {N_("Second watched parameter"), 1, {RD6_CHANNEL_CHOSEN + 1}, 1000, 2},
    {N_("Third watched parameter"), 1, {RD6_CHANNEL_CHOSEN + 2}, 1000, 2},
};

const Rd6Lane *rd6_lane(Rd6LaneId id)
{
    g_assert(id < RD6_N_LANES);
    return &lanes[id];
}

guint rd6_legend_lanes(const Rd6Legend *legend)
{
    guint of_axis = (1U << RD6_LANE_ANALOG_INPUT) - 1;

    return legend->drive == NULL
               ? of_axis
               : ((1U << (RD6_LANE_CHOSEN + legend->chosen.count)) - 1) & ~of_axis;
}

double rd6_round_step(double least)
{
    double power = pow(10, floor(log10(least)));
    double digit = least / power - 1e-9;

    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

static int decimals_of(double step)
{
    return MAX((int)ceil(-log10(step) - 1e-9), 0);
}

static void place_ticks(Rd6Axis *axis, double step)
{
    axis->step = step;
    axis->first = ceil(axis->low / step) * step;
    axis->count = (int)floor((axis->high - axis->first) / step) + 1;
    axis->decimals = decimals_of(step);
}

Rd6Axis rd6_axis_fit(double low, double high, double least_span, int max_ticks)
{
    if (low > high)
        return (Rd6Axis){0, 1, 0, 1};

    double room = MAX(high - low, least_span) * (1 + 2 * MARGIN);
    Rd6Axis axis = {(low + high - room) / 2, (low + high + room) / 2};
    place_ticks(&axis, rd6_round_step(room / MAX(max_ticks, 3)));
    /* One tick gives no scale, so take in the nearer of its neighbours. */
    if (axis.count < 2) {
        double below = axis.first - axis.step * (1 + MARGIN);
        double above = axis.first + axis.step * (1 + MARGIN);
        if (axis.low - below < above - axis.high)
            axis.low = below;
        else
            axis.high = above;
        place_ticks(&axis, axis.step);
    }
    return axis;
}

static gint64 clock_step_us(double least_us)
{
    static const int steps_s[] = {15,   30,   60,   120,   300,   600,  900,
                                  1800, 3600, 7200, 10800, 21600, 43200};

    for (gsize i = 0; i < G_N_ELEMENTS(steps_s); i++) {
        if (steps_s[i] * 1e6 >= least_us)
            return (gint64)steps_s[i] * G_USEC_PER_SEC;
    }
    return llround(rd6_round_step(MAX(least_us / G_TIME_SPAN_DAY, 1))) * G_TIME_SPAN_DAY;
}

Rd6TimeAxis rd6_time_axis_fit(Rd6Span span, gint64 zero_us, gboolean as_clock, int max_ticks)
{
    double least_us = MAX((double)(span.to_us - span.from_us) / MAX(max_ticks, 2), 1000);
    gint64 step_us = as_clock && least_us > 10 * G_USEC_PER_SEC ? clock_step_us(least_us)
                                                                : llround(rd6_round_step(least_us));
    gint64 first_us = zero_us + (span.from_us - zero_us) / step_us * step_us;

    if (first_us < span.from_us)
        first_us += step_us;
    return (Rd6TimeAxis){
        first_us,
        step_us,
        first_us > span.to_us ? 0 : (int)((span.to_us - first_us) / step_us) + 1,
        decimals_of((double)step_us / G_USEC_PER_SEC),
    };
}
