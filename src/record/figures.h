/* What a move achieved, measured from the samples at their real times. */
#pragma once

#include "record/trace.h"

/* A move is followed until the axis has stood this long. */
#define RD6_MOVE_TAIL_US RD6_MS(500)

typedef enum {
    RD6_FIGURE_DISTANCE,
    RD6_FIGURE_MOVE_TIME,     /* from the command until the position window is first reached */
    RD6_FIGURE_OVERSHOOT,     /* the farthest past the target */
    RD6_FIGURE_SETTLING_TIME, /* from the command until the axis stays in the window */
    RD6_FIGURE_PEAK_ERROR,    /* the largest following error, either way */
    RD6_FIGURE_FINAL_ERROR,   /* last position less target */
    RD6_FIGURE_INTERVAL,      /* between samples: the mean */
    RD6_FIGURE_LONGEST_INTERVAL,
    RD6_N_FIGURES,
} Rd6FigureId;

typedef struct {
    gint64 start_us, end_us;
    gint32 from, target;
    gboolean has_gap;            /* readings were missed, so a peak may have been */
    double value[RD6_N_FIGURES]; /* pulses or seconds; NAN if it never happened */
} Rd6Figures;

/* An Rd6Figures for each move that starts in `trace`, in order. */
GArray *rd6_figures_measure(const Rd6Trace *trace);

/* All translated. */
const char *rd6_figure_label(Rd6FigureId id);
const char *rd6_figure_help(Rd6FigureId id);
const char *rd6_figure_unit(Rd6FigureId id, Rd6Scale scale);
/* Without the unit; a dash for NAN. */
Rd6Number rd6_figure_text(const Rd6Figures *figures, Rd6FigureId id, Rd6Scale scale);
