#include "record/view.h"

#include <math.h>

#define NOMINAL_PIXELS 1000

static gint64 length_us(Rd6Span span)
{
    return span.to_us - span.from_us;
}

/* A span longer than the bounds has its empty part on the left, where a live trace begins. */
static void place(Rd6View *view, gint64 from_us, gint64 span_us)
{
    gint64 to_us = MAX(from_us, view->bounds.from_us) + span_us;

    if (view->follows || to_us > view->bounds.to_us)
        to_us = view->bounds.to_us;
    view->span = (Rd6Span){to_us - span_us, to_us};
}

void rd6_view_set_bounds(Rd6View *view, Rd6Span bounds)
{
    view->bounds = bounds;
    if (view->follows || view->span.to_us < bounds.from_us)
        place(view, view->span.from_us, length_us(view->span));
}

void rd6_view_fit(Rd6View *view)
{
    place(view, view->bounds.from_us, MAX(length_us(view->bounds), RD6_VIEW_LEAST_US));
}

void rd6_view_zoom(Rd6View *view, double factor, gint64 anchor_us)
{
    gint64 old_us = length_us(view->span);
    gint64 most_us =
        MAX(length_us(view->bounds), view->follows ? 6 * RD6_VIEW_FIRST_US : RD6_VIEW_LEAST_US);
    gint64 new_us = llround((double)old_us * factor);

    new_us = CLAMP(new_us, RD6_VIEW_LEAST_US, MAX(most_us, old_us));
    double share = (double)(anchor_us - view->span.from_us) / (double)old_us;
    place(view, anchor_us - llround(share * (double)new_us), new_us);
}

void rd6_view_pan(Rd6View *view, gint64 by_us)
{
    view->follows = FALSE;
    place(view, view->span.from_us + by_us, length_us(view->span));
}

void rd6_view_place_cursor(Rd6View *view, const Rd6Trace *trace, gint64 time_us)
{
    Rd6Span recorded = rd6_trace_get_span(trace);

    time_us = CLAMP(time_us, recorded.from_us, recorded.to_us);
    const Rd6Sample *sample = rd6_trace_get_at(trace, time_us);
    view->cursor_us[view->active_cursor] = sample != NULL ? sample->time_us : time_us;
}

void rd6_view_show_cursors(Rd6View *view, const Rd6Trace *trace)
{
    Rd6Span seen = {MAX(view->span.from_us, view->bounds.from_us), view->span.to_us};

    view->follows = FALSE;
    view->has_cursors = TRUE;
    for (int i = 1; i >= 0; i--) {
        view->active_cursor = i;
        rd6_view_place_cursor(view, trace, seen.from_us + length_us(seen) * (i + 1) / 3);
    }
}

void rd6_view_step_cursor(Rd6View *view, const Rd6Trace *trace, int steps)
{
    gint64 *cursor_us = &view->cursor_us[view->active_cursor];
    gint64 count = (gint64)rd6_trace_get_count(trace);

    if (count == 0)
        return;

    gint64 pixels_us = steps * length_us(view->span) / NOMINAL_PIXELS;
    gint64 by_samples = (gint64)rd6_trace_find(trace, *cursor_us) + steps;
    gint64 by_pixels = (gint64)rd6_trace_find(trace, *cursor_us + pixels_us);
    gint64 index = steps > 0 ? MAX(by_samples, by_pixels) : MIN(by_samples, by_pixels);
    *cursor_us = rd6_trace_get(trace, (gsize)CLAMP(index, 0, count - 1))->time_us;
    rd6_view_pan(view, *cursor_us - CLAMP(*cursor_us, view->span.from_us, view->span.to_us));
}
