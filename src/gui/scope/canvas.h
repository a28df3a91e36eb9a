/* Text, boxes and lines on an image. Lines go straight into the pixels, a column at a time, since
 * stroking a noisy one with cairo takes many times longer than a frame. */
#pragma once

#include <pango/pangocairo.h>

typedef guint32 Rd6Color; /* 0xRRGGBB */

typedef struct {
    int x, y, width, height;
} Rd6Box;

typedef enum {
    RD6_TEXT_LEFT = 0,
    RD6_TEXT_CENTER = 1 << 0,
    RD6_TEXT_RIGHT = 1 << 1,
    RD6_TEXT_BOLD = 1 << 2,
} Rd6TextStyle;

typedef struct {
    Rd6Color color;
    double opacity;
    gboolean dashed; /* only where it runs level, so that no dash hides a spike */
    gboolean dotted; /* a dot on each point */
    /* A point lies at the height `value * gain + offset` of its box,
     * with 0 at the bottom and 1 at the top. */
    double gain, offset;
} Rd6LineStyle;

typedef struct Rd6Canvas Rd6Canvas;

/* `family` is the font's; NULL for any. */
Rd6Canvas *rd6_canvas_new(const char *family);
void rd6_canvas_free(Rd6Canvas *canvas);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Canvas, rd6_canvas_free)

/* Begins a picture, with `density` of the image's pixels to each unit that the calls below take. */
void rd6_canvas_begin(Rd6Canvas *canvas, int width, int height, int density, Rd6Color background);
int rd6_canvas_get_density(const Rd6Canvas *canvas);
/* The canvas's own, until the next picture begins. */
cairo_surface_t *rd6_canvas_get_image(Rd6Canvas *canvas);

void rd6_canvas_fill(Rd6Canvas *canvas, Rd6Box box, Rd6Color color, double opacity);
/* `y` is the middle of the line. Returns the text's width. */
int rd6_canvas_text(Rd6Canvas *canvas, int x, int y, Rd6TextStyle style, Rd6Color color,
                    const char *text);
int rd6_canvas_measure(Rd6Canvas *canvas, Rd6TextStyle style, const char *text);
/* `line` is from an Rd6Plot as wide as `box` is in the image's pixels. */
void rd6_canvas_line(Rd6Canvas *canvas, Rd6Box box, const GArray *line, const Rd6LineStyle *style);
