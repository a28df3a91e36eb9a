/* The scope's picture: lanes on one time axis. It needs no display, so the page, the PNG export
 * and the benchmark draw the same. */
#pragma once

#include "gui/scope/canvas.h"
#include "record/axis.h"
#include "record/capture.h"
#include "record/view.h"

/* Bits of a set of lanes, after one for each Rd6LaneId. */
enum {
    RD6_SHOW_STATES = 1 << RD6_N_LANES,
    RD6_SHOW_MORE_STATES = RD6_SHOW_STATES << 1,
    RD6_SHOW_ALARMS = RD6_SHOW_STATES << 2,
    RD6_SHOW_ALL = (RD6_SHOW_ALARMS << 1) - 1,
};

typedef struct {
    const Rd6Trace *trace;
    Rd6View view;
    Rd6Scale scale;
    guint lanes;
    gboolean is_dark;
    const char *title, *note; /* may be NULL, as may all pointers below */

    const Rd6Capture *capture; /* of `trace`: the axis counts from its zero, and not by the clock */
    const Rd6Capture *overlay; /* laid under `capture`, zero on zero and origin on origin */
    const Rd6Sample *shown;    /* whose values stand in the legends */
    gint64 pointer_us;         /* 0 if the pointer is elsewhere */
    gboolean is_silent;        /* what follows the last sample is a gap */
} Rd6Scene;

/* Where the time axis lies in a picture of this width. */
void rd6_painter_get_extent(int width, int *x, int *length);

cairo_surface_t *rd6_painter_draw(Rd6Canvas *canvas, const Rd6Scene *scene, int width, int height,
                                  int density);

/* "12:30:05.250" or "+0.250 s", as the scene's axis counts. */
char *rd6_scene_time_text(const Rd6Scene *scene, gint64 time_us);
Rd6Color rd6_channel_color(Rd6Channel channel, gboolean is_dark);
