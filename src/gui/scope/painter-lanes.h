/* Painting the lanes of the scope's picture, and the rows of states and alarms. */
#pragma once

#include "gui/scope/canvas.h"
#include "gui/scope/scene.h"
#include "record/plot.h"

#define RD6_LEGEND_HEIGHT 18
#define RD6_BIT_ROW_HEIGHT 15

typedef struct {
    Rd6Color background, lane, text, dim, ghost, state, warning, alarm, cursor;
    Rd6Color channels[RD6_N_CHANNELS];
} Rd6Palette;

typedef struct {
    Rd6Canvas *canvas;
    const Rd6Scene *scene;
    const Rd6Palette *palette;
    int x, width; /* of the time axis */
    Rd6TimeAxis time;
    Rd6Plot *plot;
    Rd6Plot *overlay, *overlay_back; /* NULL without one; the second is its way back */
    GArray *gaps;
} Rd6Painter;

int rd6_painter_x(const Rd6Painter *painter, gint64 time_us);
gint64 rd6_painter_tick_us(const Rd6Painter *painter, int index);
/* The part of `box` that a run of the plot covers; at least `least` wide. */
Rd6Box rd6_painter_run_box(const Rd6Painter *painter, Rd6Box box, Rd6Run run, int least);

/* `height` includes the legend. */
void rd6_painter_lane(const Rd6Painter *painter, Rd6LaneId id, int y, int height);

/* The rows of states and alarms, in at most `room`. */
int rd6_painter_measure_bits(const Rd6Painter *painter, int room);
void rd6_painter_bits(const Rd6Painter *painter, int y, int height);
