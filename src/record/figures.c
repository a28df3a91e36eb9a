#include "record/figures.h"

#include "base/i18n.h"
#include "model/kinematics.h"

#include <math.h>

typedef enum {
    LENGTH,
    SECONDS,
    MILLISECONDS,
} Measure;

static const struct {
    const char *label, *help;
    Measure measure;
} table[RD6_N_FIGURES] = {
    {N_("Distance"), N_("From the start position to the target."), LENGTH},
    {N_("Move time"), N_("From the command until the position window is first reached."), SECONDS},
    {N_("Overshoot"), N_("The largest distance that the axis went beyond its target."), LENGTH},
    {N_("Settling time"), N_("From the command until the axis stays in the position window."),
     SECONDS},
    {N_("Peak following error"), N_("The largest following error in either direction."), LENGTH},
    {N_("Final error"), N_("The last position minus the target."), LENGTH},
    {N_("Sample interval"), N_("The mean time between readings. A shorter peak can be missed."),
     MILLISECONDS},
    {N_("Longest interval"), N_("The longest time between two readings."), MILLISECONDS},
};

typedef struct {
    Rd6Figures figures;
    double direction, tolerance;
    /* At the sample before: seconds since the start, and pulses past the target. */
    double last_s, last_past;
} Move;

/* The status bits may drop while the load still coasts. */
static gboolean is_busy(const Rd6Sample *sample, const Rd6Sample *previous)
{
    return (sample->states & (RD6_STATE_RUNNING | RD6_STATE_EXECUTING)) != 0 ||
           rd6_sample_has_moved(sample, previous);
}

static double seconds(gint64 span_us)
{
    return (double)span_us / G_USEC_PER_SEC;
}

static Move begin_move(const Rd6Sample *before, const Rd6Sample *first)
{

    Move move = {{
        .start_us = rd6_sample_get_start_us(first),
        .from = before->value[RD6_CHANNEL_POSITION],
        .target = first->value[RD6_CHANNEL_TARGET],
    }};
    double *value = move.figures.value;

    move.tolerance =
        (double)rd6_window_tolerance(first->position_window, first->distance_per_revolution);
    value[RD6_FIGURE_DISTANCE] = (double)move.figures.target - move.figures.from;
    move.direction = value[RD6_FIGURE_DISTANCE] < 0 ? -1 : 1;
    move.last_past = -fabs(value[RD6_FIGURE_DISTANCE]);
    value[RD6_FIGURE_MOVE_TIME] = -move.last_past <= move.tolerance ? 0 : (double)NAN;
    value[RD6_FIGURE_SETTLING_TIME] = value[RD6_FIGURE_MOVE_TIME];
    value[RD6_FIGURE_PEAK_ERROR] = NAN;
    return move;
}

/* When the straight line from the sample before to this one passes `level`. */
static double crossing_s(const Move *move, double time_s, double past, double level)
{
    return move->last_s +
           (time_s - move->last_s) * (level - move->last_past) / (past - move->last_past);
}

static void follow_move(Move *move, const Rd6Sample *sample)
{
    double *value = move->figures.value;
    double time_s = seconds(sample->time_us - move->figures.start_us);
    double error = (double)sample->value[RD6_CHANNEL_POSITION] - move->figures.target;
    double past = error * move->direction;

    if (isnan(value[RD6_FIGURE_MOVE_TIME]) && past >= -move->tolerance)
        value[RD6_FIGURE_MOVE_TIME] = crossing_s(move, time_s, past, -move->tolerance);
    if (fabs(past) > move->tolerance) {
        value[RD6_FIGURE_SETTLING_TIME] = NAN;
    } else if (isnan(value[RD6_FIGURE_SETTLING_TIME])) {
        value[RD6_FIGURE_SETTLING_TIME] =
            crossing_s(move, time_s, past, copysign(move->tolerance, move->last_past));
    }
    if (rd6_sample_has(sample, RD6_CHANNEL_FOLLOWING_ERROR)) {
        value[RD6_FIGURE_PEAK_ERROR] = fmax(
            value[RD6_FIGURE_PEAK_ERROR], fabs((double)sample->value[RD6_CHANNEL_FOLLOWING_ERROR]));
    }
    value[RD6_FIGURE_OVERSHOOT] = MAX(value[RD6_FIGURE_OVERSHOOT], past);
    value[RD6_FIGURE_FINAL_ERROR] = error;
    value[RD6_FIGURE_LONGEST_INTERVAL] =
        MAX(value[RD6_FIGURE_LONGEST_INTERVAL], time_s - move->last_s);
    move->figures.has_gap |= sample->after_gap;
    move->figures.end_us = sample->time_us;
    move->last_s = time_s;
    move->last_past = past;
}

static gboolean can_be_measured(const Rd6Sample *sample)
{
    return rd6_sample_has(sample, RD6_CHANNEL_TARGET) &&
           rd6_sample_has(sample, RD6_CHANNEL_POSITION);
}

static Rd6Figures measure_move(const Rd6Trace *trace, gsize first)
{
    const Rd6Sample *start = rd6_trace_get(trace, first);
    Move move = begin_move(rd6_trace_get(trace, first - 1), start);
    gint64 busy_us = start->time_us;
    gsize index = first;

    for (; index < rd6_trace_get_count(trace); index++) {
        const Rd6Sample *sample = rd6_trace_get(trace, index);
        if (index > first && (sample->start_age != 0 || !can_be_measured(sample) ||
                              sample->time_us - busy_us > RD6_MOVE_TAIL_US))
            break;
        if (is_busy(sample, rd6_trace_get(trace, index - 1)))
            busy_us = sample->time_us;
        follow_move(&move, sample);
    }
    move.figures.value[RD6_FIGURE_INTERVAL] =
        index - first > 1
            ? seconds(move.figures.end_us - start->time_us) / (double)(index - first - 1)
            : (double)NAN;
    return move.figures;
}

GArray *rd6_figures_measure(const Rd6Trace *trace)
{
    GArray *moves = g_array_new(FALSE, FALSE, sizeof(Rd6Figures));

    /* A move in the very first sample has no known origin. */
    for (gsize i = 1; i < rd6_trace_get_count(trace); i++) {
        const Rd6Sample *sample = rd6_trace_get(trace, i);
        if (sample->start_age != 0 && can_be_measured(sample) &&
            rd6_sample_has(rd6_trace_get(trace, i - 1), RD6_CHANNEL_POSITION)) {
            Rd6Figures figures = measure_move(trace, i);
            g_array_append_val(moves, figures);
        }
    }
    return moves;
}

const char *rd6_figure_label(Rd6FigureId id)
{
    return _(table[id].label);
}

const char *rd6_figure_help(Rd6FigureId id)
{
    return _(table[id].help);
}

const char *rd6_figure_unit(Rd6FigureId id, Rd6Scale scale)
{
    if (table[id].measure == LENGTH)
        return rd6_length_unit_symbol(scale.unit);
    return table[id].measure == SECONDS ? "s" : _("ms");
}

Rd6Number rd6_figure_text(const Rd6Figures *figures, Rd6FigureId id, Rd6Scale scale)
{
    double value = figures->value[id];

    if (isnan(value))
        return (Rd6Number){"—"};
    if (table[id].measure == LENGTH)
        return rd6_scale_text(scale, llround(value));
    return table[id].measure == SECONDS ? rd6_fixed_text(value, 2)
                                        : rd6_fixed_text(value * 1000, 0);
}
