/* The geometry of a plot, for whatever draws it: lines with only a few points in a column of
 * pixels, among them its extremes; gaps; and the stretches in which a bit is set. Each x runs from
 * 0 to the width. See axis.h for lanes and ticks. */
#pragma once

#include "record/trace.h"

typedef struct {
    double x;
    double value;     /* as stored; see rd6_channel_format() */
    gboolean starts;  /* no line leads here. A point that stands alone needs a dot */
    gboolean at_edge; /* no sample, but a corner or where the line leaves the plot */
} Rd6Point;

typedef struct {
    double from_x, to_x; /* at least 1 apart */
} Rd6Run;

typedef struct Rd6Plot Rd6Plot;

/* `trace` must stay as it is while the plot lives. */
Rd6Plot *rd6_plot_new(const Rd6Trace *trace, Rd6Span span, int width);
void rd6_plot_free(Rd6Plot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Plot, rd6_plot_free)

double rd6_span_x(Rd6Span span, double width, gint64 time_us);
gint64 rd6_span_time_us(Rd6Span span, double width, double x);

/* Rd6Point, from left to right. The caller frees these arrays. */
GArray *rd6_plot_line(const Rd6Plot *plot, Rd6Channel channel);
/* Widens `*low` and `*high` to hold a line's values times `factor`. Begin with INFINITY and
 * -INFINITY. */
void rd6_line_widen(const GArray *line, double factor, double *low, double *high);

/* Rd6Run: where readings were missed. */
GArray *rd6_plot_gaps(const Rd6Plot *plot);
/* Rd6Run: where any of these alarms or states is set. */
GArray *rd6_plot_runs(const Rd6Plot *plot, guint alarms, guint states);
/* Those that are set anywhere in the plot. */
guint rd6_plot_get_alarms(const Rd6Plot *plot);
guint rd6_plot_get_states(const Rd6Plot *plot);
