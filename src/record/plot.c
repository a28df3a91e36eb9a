#include "record/plot.h"

#include <math.h>

/* Slow values come at least once a second. Two that lie farther apart are not joined. */
#define SLOW_JOIN_US RD6_MS(1600)
/* Counts of samples in a column. */
#define LEAST_DENSE 5
#define LEAST_GUESSED 16

/* Samples that fall on one column of pixels. */
typedef struct {
    const Rd6Sample *first, *last;
    double first_x, last_x;
    /* Copied, so that a dense column is drawn without fetching its samples for each line. */
    gint64 first_us, last_us;
    gboolean is_dense, after_gap;
    gboolean has_inner_gap; /* one that is narrower than the column */
    Rd6Summary summary;
} Column;

struct Rd6Plot {
    const Rd6Trace *trace;
    Rd6Span span;
    int width;
    GArray *columns; /* those with samples, and some beyond each edge for lines to come from */
};

double rd6_span_x(Rd6Span span, double width, gint64 time_us)
{
    return (double)(time_us - span.from_us) * width / (double)MAX(span.to_us - span.from_us, 1);
}

gint64 rd6_span_time_us(Rd6Span span, double width, double x)
{
    return span.from_us + llround((double)(span.to_us - span.from_us) * x / width);
}

static void add_column(Rd6Plot *plot, gsize first, gsize end)
{
    Column column = {rd6_trace_get(plot->trace, first), rd6_trace_get(plot->trace, end - 1)};

    column.first_us = column.first->time_us;
    column.last_us = column.last->time_us;
    column.is_dense = end - first >= LEAST_DENSE;
    column.after_gap = column.first->after_gap;
    column.first_x = rd6_span_x(plot->span, plot->width, column.first->time_us);
    column.last_x = rd6_span_x(plot->span, plot->width, column.last->time_us);
    column.summary = rd6_trace_summarize(plot->trace, first, end);
    column.has_inner_gap = column.summary.has_gap && !column.first->after_gap;
    g_array_append_val(plot->columns, column);
}

/* The samples beside the plot, as far as a slow value's line may reach. */
static void add_margin(Rd6Plot *plot, gsize first, gsize end)
{
    for (gsize i = first; i < end; i++)
        add_column(plot, i, i + 1);
}

/* Where a column holds many samples, its end is guessed from their rate, and may be off by a part
 * of a pixel. That spares the search and most of the summing, and no sample is left out. */
static gsize find_column_end(const Rd6Plot *plot, gsize first, gint64 end_us, double samples_per_us)
{
    gint64 column_us = (plot->span.to_us - plot->span.from_us) / plot->width;
    gint64 ahead_us = end_us - rd6_trace_get(plot->trace, first)->time_us;
    double expected = (double)ahead_us * samples_per_us;

    if (expected >= LEAST_GUESSED && end_us <= plot->span.to_us) {
        gsize end =
            rd6_trace_round_index(plot->trace, first + (gsize)expected, (gsize)expected / 4);
        if (ABS(rd6_trace_get(plot->trace, end - 1)->time_us - end_us) < column_us / 3)
            return end;
    }
    return rd6_trace_find_from(plot->trace, first, end_us);
}

Rd6Plot *rd6_plot_new(const Rd6Trace *trace, Rd6Span span, int width)
{
    Rd6Plot *plot = g_new(Rd6Plot, 1);
    gsize count = rd6_trace_get_count(trace);
    gsize first = rd6_trace_find(trace, span.from_us);
    double samples_per_us = 0;

    width = MAX(width, 1);
    *plot = (Rd6Plot){trace, span, width,
                      g_array_sized_new(FALSE, FALSE, sizeof(Column), (guint)width + 128)};
    add_margin(plot, MAX(rd6_trace_find(trace, span.from_us - SLOW_JOIN_US), 1) - 1, first);
    for (int x = 1; x <= width && first < count; x++) {
        gint64 end_us = x < width ? rd6_span_time_us(span, width, x) : span.to_us + 1;
        gsize end = find_column_end(plot, first, end_us, samples_per_us);
        if (end > first)
            add_column(plot, first, end);
        if (end > first + 1) {
            samples_per_us =
                (double)(end - first - 1) / (double)(rd6_trace_get(trace, end - 1)->time_us -
                                                     rd6_trace_get(trace, first)->time_us);
        }
        first = end;
    }
    gsize beyond = rd6_trace_find_from(trace, first, span.to_us + SLOW_JOIN_US) + 1;
    add_margin(plot, first, MIN(beyond, count));
    return plot;
}

void rd6_plot_free(Rd6Plot *plot)
{
    g_array_unref(plot->columns);
    g_free(plot);
}

static const Column *column_at(const Rd6Plot *plot, guint index)
{
    return &g_array_index(plot->columns, Column, index);
}

/* Draws a line, of which only the part within the plot is kept. */
typedef struct {
    Rd6Point *points;
    guint count;
    double width;
    gboolean is_down;
    double x, value;
} Pen;

static void mark_edge(Pen *pen, double edge_x, double x, double value, gboolean starts)
{
    double between = pen->value + (value - pen->value) * (edge_x - pen->x) / (x - pen->x);

    pen->points[pen->count++] = (Rd6Point){edge_x, between, starts, TRUE};
}

static inline void pen_to(Pen *pen, double x, double value)
{
    if (pen->is_down && x == pen->x && value == pen->value)
        return;
    if (pen->is_down && pen->x < 0 && x >= 0)
        mark_edge(pen, 0, x, value, TRUE);
    if (x >= 0 && x <= pen->width)
        pen->points[pen->count++] = (Rd6Point){x, value, !pen->is_down};
    else if (pen->is_down && pen->x <= pen->width && x > pen->width)
        mark_edge(pen, pen->width, x, value, FALSE);
    pen->is_down = TRUE;
    pen->x = x;
    pen->value = value;
}

static void turn_at(Pen *pen, double x, double value)
{
    guint count = pen->count;

    pen_to(pen, MAX(x, pen->x), value);
    if (pen->count > count)
        pen->points[pen->count - 1].at_edge = TRUE;
}

/* A straight line from the sample before would be untrue where a value jumps, and where readings
 * paused for a start: it would show the axis under way before it was told to go. */
static void lead_in(Pen *pen, const Rd6Plot *plot, const Column *column, Rd6Channel channel)
{
    const Rd6Sample *first = column->first;
    double start_x = rd6_span_x(plot->span, plot->width, rd6_sample_get_start_us(first));

    if (!pen->is_down || !rd6_sample_has(first, channel) || first->value[channel] == pen->value)
        return;
    if (channel == RD6_CHANNEL_TARGET) {
        turn_at(pen, start_x, pen->value);
        turn_at(pen, start_x, first->value[channel]);
    } else if (channel == RD6_CHANNEL_UNIT_SPEED) {
        turn_at(pen, column->first_x, pen->value);
    } else if (rd6_sample_starts_from_rest(first, column[-1].last)) {
        turn_at(pen, start_x, pen->value);
    }
}

static void draw_column(Pen *pen, const Column *column, Rd6Channel channel)
{
    gboolean has_first = (rd6_sample_measured(column->first) >> channel & 1) != 0;
    gboolean has_last = (rd6_sample_measured(column->last) >> channel & 1) != 0;
    gint32 first = column->first->value[channel];
    gint32 last = column->last->value[channel];
    const gint32 extremes[] = {column->summary.min[channel], column->summary.max[channel]};

    if (has_first)
        pen_to(pen, column->first_x, first);
    for (gsize i = 0; i < G_N_ELEMENTS(extremes); i++) {
        if (!(has_first && extremes[i] == first) && !(has_last && extremes[i] == last))
            pen_to(pen, (column->first_x + column->last_x) / 2, extremes[i]);
    }
    if (has_last)
        pen_to(pen, column->last_x, last);
}

/* The extremes say it all; the nearer one comes first. */
static void draw_dense_column(Pen *pen, const Column *column, Rd6Channel channel)
{
    double min = column->summary.min[channel], max = column->summary.max[channel];
    gboolean rises = 2 * pen->value <= min + max;

    pen_to(pen, column->first_x, rises ? min : max);
    pen_to(pen, column->last_x, rises ? max : min);
}

GArray *rd6_plot_line(const Rd6Plot *plot, Rd6Channel channel)
{
    guint room = 6 * plot->columns->len + 2;
    GArray *line = g_array_sized_new(FALSE, FALSE, sizeof(Rd6Point), room);
    Pen pen = {&g_array_index(g_array_set_size(line, room), Rd6Point, 0), .width = plot->width};
    gboolean is_slow = rd6_channel_is_slow(channel);
    gint64 measured_us = 0;

    for (guint i = 0; i < plot->columns->len; i++) {
        const Column *column = column_at(plot, i);
        gboolean has_values = column->summary.min[channel] <= column->summary.max[channel];

        if (column->after_gap ||
            (is_slow ? column->first_us - measured_us > SLOW_JOIN_US : !has_values))
            pen.is_down = FALSE;
        if (!is_slow && !column->is_dense)
            lead_in(&pen, plot, column, channel);
        if (has_values) {
            if (column->is_dense)
                draw_dense_column(&pen, column, channel);
            else
                draw_column(&pen, column, channel);
            measured_us = column->last_us;
        }
        if (column->has_inner_gap)
            pen.is_down = FALSE;
    }
    return g_array_set_size(line, pen.count);
}

void rd6_line_widen(const GArray *line, double factor, double *low, double *high)
{
    for (guint i = 0; i < line->len; i++) {
        double value = g_array_index(line, Rd6Point, i).value * factor;
        *low = MIN(*low, value);
        *high = MAX(*high, value);
    }
}

static void add_run(const Rd6Plot *plot, GArray *runs, double from_x, double to_x)
{
    if (to_x < 0 || from_x > plot->width)
        return;

    Rd6Run run = {CLAMP(from_x, 0, plot->width - 1)};
    run.to_x = CLAMP(to_x, run.from_x + 1, plot->width);
    Rd6Run *last = runs->len > 0 ? &g_array_index(runs, Rd6Run, runs->len - 1) : NULL;
    if (last != NULL && last->to_x >= run.from_x)
        last->to_x = MAX(last->to_x, run.to_x);
    else
        g_array_append_val(runs, run);
}

GArray *rd6_plot_gaps(const Rd6Plot *plot)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(Rd6Run));

    for (guint i = 0; i < plot->columns->len; i++) {
        const Column *column = column_at(plot, i);
        if (i > 0 && column->after_gap)
            add_run(plot, runs, column_at(plot, i - 1)->last_x, column->first_x);
        if (column->has_inner_gap)
            add_run(plot, runs, column->first_x, column->last_x);
    }
    return runs;
}

/* A bit holds until the next sample, but not across a gap. */
static double held_until_x(const Rd6Plot *plot, guint index)
{
    const Column *next = index + 1 < plot->columns->len ? column_at(plot, index + 1) : NULL;

    return next != NULL && !next->after_gap ? next->first_x : column_at(plot, index)->last_x;
}

GArray *rd6_plot_runs(const Rd6Plot *plot, guint alarms, guint states)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(Rd6Run));

    for (guint i = 0; i < plot->columns->len; i++) {
        const Column *column = column_at(plot, i);
        if ((column->summary.alarms & alarms) || (column->summary.states & states))
            add_run(plot, runs, column->first_x, held_until_x(plot, i));
    }
    return runs;
}

static guint collect_bits(const Rd6Plot *plot, gboolean alarms)
{
    guint bits = 0;

    for (guint i = 0; i < plot->columns->len; i++) {
        const Column *column = column_at(plot, i);
        if (column->first_x <= plot->width && held_until_x(plot, i) >= 0)
            bits |= alarms ? column->summary.alarms : column->summary.states;
    }
    return bits;
}

guint rd6_plot_get_alarms(const Rd6Plot *plot)
{
    return collect_bits(plot, TRUE);
}

guint rd6_plot_get_states(const Rd6Plot *plot)
{
    return collect_bits(plot, FALSE);
}
