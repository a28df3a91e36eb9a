/* Which stretch of a trace is looked at, and the two cursors on it. */
#pragma once

#include "record/trace.h"

#define RD6_VIEW_LEAST_US RD6_MS(100)
#define RD6_VIEW_FIRST_US RD6_MS(10000)

typedef struct {
    Rd6Span span;
    Rd6Span bounds;   /* what there is to see */
    gboolean follows; /* the span ends where the bounds do */
    gboolean has_cursors;
    gint64 cursor_us[2];
    int active_cursor;
} Rd6View;

void rd6_view_set_bounds(Rd6View *view, Rd6Span bounds);
/* Shows everything. */
void rd6_view_fit(Rd6View *view);
/* A `factor` below 1 shows less. `anchor_us` keeps its place, unless the view follows. */
void rd6_view_zoom(Rd6View *view, double factor, gint64 anchor_us);
/* Also ends following. */
void rd6_view_pan(Rd6View *view, gint64 by_us);

/* Puts both in view, on samples. That ends following, which would carry them off. */
void rd6_view_show_cursors(Rd6View *view, const Rd6Trace *trace);
/* Puts the active cursor on the sample nearest to `time_us`, if there is one near. */
void rd6_view_place_cursor(Rd6View *view, const Rd6Trace *trace, gint64 time_us);
/* Moves it by `steps` samples, or pixels where a pixel holds more, and keeps it in view. */
void rd6_view_step_cursor(Rd6View *view, const Rd6Trace *trace, int steps);
