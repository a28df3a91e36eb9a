#include "gui/scope/canvas.h"

#include "record/plot.h"

#include <math.h>

#define FONT_PIXELS 12
#define MAX_LAYOUTS 600
#define DASH_PIXELS 4
#define OPAQUE 256
#define LARGE_AREA 800

/* The rows that a line covers in one column; none if `top` is below `bottom`. */
typedef struct {
    double top, bottom;
} Band;

struct Rd6Canvas {
    PangoContext *pango;
    PangoFontDescription *fonts[2]; /* plain and bold, as are the layouts */
    GHashTable *layouts[2];         /* by text: shaping costs more than drawing */
    cairo_surface_t *image;
    cairo_t *cairo;
    int density;
};

/* A box of the image, in its own pixels. */
typedef struct {
    guint32 *origin;
    gsize stride;
    int width, height;
    Rd6Color color;
    int opacity;
} Pixels;

Rd6Canvas *rd6_canvas_new(const char *family)
{
    Rd6Canvas *canvas = g_new0(Rd6Canvas, 1);

    canvas->pango = pango_font_map_create_context(pango_cairo_font_map_get_default());
    for (int bold = 0; bold < 2; bold++) {
        PangoFontDescription *font = pango_font_description_new();
        pango_font_description_set_family(font, family != NULL ? family : "Sans");
        pango_font_description_set_absolute_size(font, FONT_PIXELS * PANGO_SCALE);
        pango_font_description_set_weight(font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
        canvas->fonts[bold] = font;
        canvas->layouts[bold] =
            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    }
    return canvas;
}

static void drop_image(Rd6Canvas *canvas)
{
    g_clear_pointer(&canvas->cairo, cairo_destroy);
    g_clear_pointer(&canvas->image, cairo_surface_destroy);
}

void rd6_canvas_free(Rd6Canvas *canvas)
{
    drop_image(canvas);
    for (int bold = 0; bold < 2; bold++) {
        g_hash_table_unref(canvas->layouts[bold]);
        pango_font_description_free(canvas->fonts[bold]);
    }
    g_object_unref(canvas->pango);
    g_free(canvas);
}

static void set_color(Rd6Canvas *canvas, Rd6Color color, double opacity)
{
    cairo_set_source_rgba(canvas->cairo, (color >> 16 & 0xFF) / 255.0, (color >> 8 & 0xFF) / 255.0,
                          (color & 0xFF) / 255.0, opacity);
}

void rd6_canvas_begin(Rd6Canvas *canvas, int width, int height, int density, Rd6Color background)
{
    if (canvas->image == NULL || canvas->density != density ||
        cairo_image_surface_get_width(canvas->image) != width * density ||
        cairo_image_surface_get_height(canvas->image) != height * density) {
        drop_image(canvas);
        canvas->density = density;
        canvas->image =
            cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width * density, height * density);
        cairo_surface_set_device_scale(canvas->image, density, density);
        canvas->cairo = cairo_create(canvas->image);
    }
    for (int bold = 0; bold < 2; bold++) {
        if (g_hash_table_size(canvas->layouts[bold]) > MAX_LAYOUTS)
            g_hash_table_remove_all(canvas->layouts[bold]);
    }
    set_color(canvas, background, 1);
    cairo_paint(canvas->cairo);
}

int rd6_canvas_get_density(const Rd6Canvas *canvas)
{
    return canvas->density;
}

cairo_surface_t *rd6_canvas_get_image(Rd6Canvas *canvas)
{
    cairo_surface_flush(canvas->image);
    return canvas->image;
}

static PangoLayout *get_layout(Rd6Canvas *canvas, Rd6TextStyle style, const char *text)
{
    gboolean bold = (style & RD6_TEXT_BOLD) != 0;
    PangoLayout *layout = g_hash_table_lookup(canvas->layouts[bold], text);

    if (layout != NULL)
        return layout;

    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_font_features_new("tnum"));
    layout = pango_layout_new(canvas->pango);
    pango_layout_set_font_description(layout, canvas->fonts[bold]);
    pango_layout_set_attributes(layout, attributes);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    pango_layout_set_text(layout, text, -1);
    g_hash_table_insert(canvas->layouts[bold], g_strdup(text), layout);
    return layout;
}

int rd6_canvas_measure(Rd6Canvas *canvas, Rd6TextStyle style, const char *text)
{
    int width;

    pango_layout_get_pixel_size(get_layout(canvas, style, text), &width, NULL);
    return width;
}

int rd6_canvas_text(Rd6Canvas *canvas, int x, int y, Rd6TextStyle style, Rd6Color color,
                    const char *text)
{
    PangoLayout *layout = get_layout(canvas, style, text);
    int width, height;

    pango_layout_get_pixel_size(layout, &width, &height);
    x -= style & RD6_TEXT_RIGHT ? width : style & RD6_TEXT_CENTER ? width / 2 : 0;
    y -= height / 2;
    set_color(canvas, color, 1);
    cairo_move_to(canvas->cairo, x, y);
    pango_cairo_show_layout(canvas->cairo, layout);
    return width;
}

/* The part of `box` that is in the image; boxes begin there. Mark the image dirty afterwards. */
static Pixels open_pixels(Rd6Canvas *canvas, Rd6Box box, Rd6Color color, double opacity)
{
    cairo_surface_t *image = rd6_canvas_get_image(canvas);
    int x = CLAMP(box.x * canvas->density, 0, cairo_image_surface_get_width(image));
    int y = CLAMP(box.y * canvas->density, 0, cairo_image_surface_get_height(image));
    gsize stride = (gsize)cairo_image_surface_get_stride(image) / sizeof(guint32);
    guint32 *first = (gpointer)cairo_image_surface_get_data(image);

    if (first == NULL)
        return (Pixels){0};
    return (Pixels){
        first + (gsize)y * stride + x,
        stride,
        MIN(box.width * canvas->density, cairo_image_surface_get_width(image) - x),
        MIN(box.height * canvas->density, cairo_image_surface_get_height(image) - y),
        color,
        (int)lround(opacity * OPAQUE),
    };
}

/* Red and blue are mixed in one multiplication. */
static inline void blend(guint32 *pixel, Rd6Color color, guint32 share)
{
    guint32 rest = OPAQUE - share;

    *pixel = (((*pixel & 0xFF00FF) * rest + (color & 0xFF00FF) * share) >> 8 & 0xFF00FF) |
             (((*pixel & 0xFF00) * rest + (color & 0xFF00) * share) >> 8 & 0xFF00) | 0xFF000000;
}

void rd6_canvas_fill(Rd6Canvas *canvas, Rd6Box box, Rd6Color color, double opacity)
{
    /* Cairo is quicker over a large area, and slower to get going. */
    if (box.width * box.height > LARGE_AREA) {
        set_color(canvas, color, opacity);
        cairo_rectangle(canvas->cairo, box.x, box.y, box.width, box.height);
        cairo_fill(canvas->cairo);
        return;
    }

    Pixels pixels = open_pixels(canvas, box, color, opacity);
    for (int y = 0; y < pixels.height; y++) {
        for (int x = 0; x < pixels.width; x++)
            blend(&pixels.origin[(gsize)y * pixels.stride + x], color, (guint32)pixels.opacity);
    }
    cairo_surface_mark_dirty(canvas->image);
}

/* Covers the rows from `top` to `bottom`, the first and the last in part. */
static void paint_rows(const Pixels *pixels, int x, double top, double bottom, double opacity)
{
    top = MAX(top, 0);
    bottom = MIN(bottom, pixels->height - 0.001);
    if (top >= bottom)
        return;

    int first = (int)top, last = (int)bottom;
    double share = pixels->opacity * opacity;
    guint32 *pixel = &pixels->origin[(gsize)first * pixels->stride + x];
    blend(pixel, pixels->color, (guint32)(share * (MIN(first + 1, bottom) - top)));
    if (last == first)
        return;

    guint32 full = (guint32)share;
    for (int y = first + 1; y < last; y++) {
        pixel += pixels->stride;
        if (full == OPAQUE)
            *pixel = pixels->color | 0xFF000000;
        else
            blend(pixel, pixels->color, full);
    }
    blend(pixel + pixels->stride, pixels->color, (guint32)(share * (bottom - last)));
}

/* The line's width beside the next column's band, which smooths a steep line. */
static void paint_flank(const Pixels *pixels, int x, double from, double to)
{
    const double longest = 40; /* past this it is noise, which needs no smoothing */
    double third = CLAMP(to - from, -longest, longest) / 3;

    for (int i = 0; i < 2; i++) {
        double near = from + i * third, far = near + third;
        paint_rows(pixels, x, MIN(near, far), MAX(near, far), i == 0 ? 0.6 : 0.25);
    }
}

static void paint_bands(const Pixels *pixels, const Band *bands, const Rd6LineStyle *style,
                        int density)
{
    double half = 0.8 * density;

    for (int x = 0; x < pixels->width; x++) {
        Band band = bands[x], left = bands[MAX(x - 1, 0)];
        Band right = bands[MIN(x + 1, pixels->width - 1)];
        double top = MIN(left.top, right.top), bottom = MAX(left.bottom, right.bottom);
        gboolean is_level = MAX(bottom, band.bottom) - MIN(top, band.top) < 1;

        if (band.top > band.bottom ||
            (style->dashed && is_level && x / DASH_PIXELS / density % 2 && left.top <= left.bottom))
            continue;
        paint_rows(pixels, x, band.top - half, band.bottom + half, 1);
        if (top < band.top - 0.3)
            paint_flank(pixels, x, band.top - half, top - half);
        if (bottom > band.bottom + 0.3)
            paint_flank(pixels, x, band.bottom + half, bottom + half);
    }
}

static void widen(Band *band, double y)
{
    band->top = MIN(band->top, y);
    band->bottom = MAX(band->bottom, y);
}

static void add_segment(Band *bands, int width, double x0, double y0, double x1, double y1)
{
    int first = CLAMP((int)x0, 0, width - 1), last = CLAMP((int)x1, 0, width - 1);

    widen(&bands[first], y0);
    for (int x = first + 1; x <= last; x++) {
        double y = y0 + (y1 - y0) * (x - x0) / (x1 - x0);
        widen(&bands[x - 1], y);
        widen(&bands[x], y);
    }
    widen(&bands[last], y1);
}

static double height_of(const Pixels *pixels, const Rd6LineStyle *style, const Rd6Point *point)
{
    return (1 - (point->value * style->gain + style->offset)) * pixels->height;
}

static void paint_dots(const Pixels *pixels, const GArray *line, const Rd6LineStyle *style,
                       int density)
{
    double radius = 2.1 * density;

    for (guint i = 0; i < line->len; i++) {
        const Rd6Point *point = &g_array_index(line, Rd6Point, i);
        gboolean is_alone = point->starts && (i + 1 == line->len || point[1].starts);
        if (point->at_edge || !(style->dotted || is_alone))
            continue;

        double y = height_of(pixels, style, point);
        int end = MIN((int)(point->x + radius) + 1, pixels->width);
        for (int x = MAX((int)(point->x - radius), 0); x < end; x++) {
            double aside = x + 0.5 - point->x;
            double half = sqrt(MAX(radius * radius - aside * aside, 0));
            paint_rows(pixels, x, y - half, y + half, 1);
        }
    }
}

void rd6_canvas_line(Rd6Canvas *canvas, Rd6Box box, const GArray *line, const Rd6LineStyle *style)
{
    Pixels pixels = open_pixels(canvas, box, style->color, style->opacity);

    if (pixels.width <= 0 || line->len == 0)
        return;

    g_autofree Band *bands = g_new0(Band, pixels.width);
    for (int x = 0; x < pixels.width; x++)
        bands[x] = (Band){G_MAXDOUBLE, -G_MAXDOUBLE};
    for (guint i = 0; i < line->len; i++) {
        const Rd6Point *to = &g_array_index(line, Rd6Point, i);
        const Rd6Point *from = to->starts || i == 0 ? to : to - 1;
        add_segment(bands, pixels.width, from->x, height_of(&pixels, style, from), to->x,
                    height_of(&pixels, style, to));
    }
    paint_bands(&pixels, bands, style, canvas->density);
    paint_dots(&pixels, line, style, canvas->density);
    cairo_surface_mark_dirty(canvas->image);
}
