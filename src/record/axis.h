/* The lanes of a plot, and round ticks for their axes. */
#pragma once

#include "record/trace.h"

typedef enum {
    RD6_LANE_POSITION,
    RD6_LANE_ERROR,
    RD6_LANE_SPEED,
    RD6_LANE_CURRENT,
    RD6_LANE_VOLTAGE,
    RD6_LANE_TEMPERATURE,
    RD6_LANE_ANALOG_INPUT,
    RD6_LANE_CHOSEN, /* the first of RD6_MAX_CHOSEN */
    RD6_N_LANES = RD6_LANE_CHOSEN + RD6_MAX_CHOSEN,
} Rd6LaneId;

typedef struct {
    const char *label; /* for _() */
    int count;
    Rd6Channel channels[2]; /* in one unit; the first is drawn on top */
    double least_span;      /* in the first's stored units, so that noise does not fill the lane */
    double weight;          /* its share of the height */
} Rd6Lane;

const Rd6Lane *rd6_lane(Rd6LaneId id);
/* A bit for each lane that samples of this legend can fill. */
guint rd6_legend_lanes(const Rd6Legend *legend);

/* The smallest of 1, 2 and 5 times a power of ten that is at least `least`. */
double rd6_round_step(double least);

/* In shown units. The ticks are at `first + i * step`; write them with rd6_fixed_text(). */
typedef struct {
    double low, high;
    double first, step;
    int count, decimals;
} Rd6Axis;

/* Holds `low` to `high` with a margin, and has at most `max_ticks`, which is at least 3. If `low`
 * is above `high` there are no values, and no ticks. */
Rd6Axis rd6_axis_fit(double low, double high, double least_span, int max_ticks);

typedef struct {
    gint64 first_us, step_us;
    int count, decimals; /* of a second */
} Rd6TimeAxis;

/* Ticks at round times counted from `zero_us`. With `as_clock`, long steps are round minutes and
 * hours rather than round seconds. */
Rd6TimeAxis rd6_time_axis_fit(Rd6Span span, gint64 zero_us, gboolean as_clock, int max_ticks);
