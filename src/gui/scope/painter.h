/* The scope's picture: lanes on one time axis. It needs no display, so the page, the PNG export
 * and the benchmark draw the same. */
#pragma once

#include "gui/scope/canvas.h"
#include "gui/scope/scene.h"

/* Where the time axis lies in a picture of this width. */
void rd6_painter_get_extent(int width, int *x, int *length);

cairo_surface_t *rd6_painter_draw(Rd6Canvas *canvas, const Rd6Scene *scene, int width, int height,
                                  int density);

/* "12:30:05.250" or "+0.250 s", as the scene's axis counts. */
char *rd6_scene_time_text(const Rd6Scene *scene, gint64 time_us);
