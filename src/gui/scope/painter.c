#include "gui/scope/painter.h"

#include "base/i18n.h"
#include "gui/scope/painter-lanes.h"

#include <math.h>

#define GUTTER 76
#define MARGIN 10
#define TITLE_HEIGHT 22
#define AXIS_HEIGHT 22
#define TICK_SPACING 95
#define MIN_GAP_LABEL 110

/* Two channels in one lane differ in lightness and dash as well as in hue. */
static const Rd6Palette palettes[] = {
    {0xFFFFFF,
     0xF6F7F9,
     0x24262B,
     0x62666E,
     0x80858F,
     0x2EA36B,
     0xE5A50A,
     0xE01B24,
     0x813D9C,
     {0x1C71D8, 0xB5835A, 0xC01C28, 0xC64600, 0x1A5FB4, 0x0B7F8C, 0xC88800, 0x3D3846, 0x1F8F55}},
    {0x1E1E1E,
     0x27282B,
     0xF0F0F0,
     0xA9ACB3,
     0x9A9EA6,
     0x3FBF7F,
     0xF5C211,
     0xF6524B,
     0xDC8ADD,
     {0x62A0EA, 0xE0B98F, 0xFF7B6B, 0xFFA348, 0x99C1F1, 0x4FD2DE, 0xF8E45C, 0xDEDDDA, 0x57E389}},
};

void rd6_painter_get_extent(int width, int *x, int *length)
{
    *x = GUTTER;
    *length = MAX(width - GUTTER - MARGIN, 1);
}

static char *time_text(const Rd6Scene *scene, gint64 time_us, int decimals)
{
    if (scene->capture == NULL)
        return rd6_time_text(time_us, "%H:%M:%S", decimals);

    double time_s = (double)(time_us - scene->capture->zero_us) / G_USEC_PER_SEC;
    return g_strconcat(rd6_fixed_text(time_s, decimals).text, " s", NULL);
}

/* A long file reads better by the clock than in thousands of seconds. */
static Rd6Scene with_axis(const Rd6Scene *scene)
{
    Rd6Scene copy = *scene;
    Rd6Span bounds = scene->view.bounds;

    if (bounds.to_us - bounds.from_us > 5 * G_TIME_SPAN_MINUTE)
        copy.capture = NULL;
    return copy;
}

char *rd6_scene_time_text(const Rd6Scene *scene, gint64 time_us)
{
    Rd6Scene axis = with_axis(scene);

    return time_text(&axis, time_us, 3);
}

static Rd6TimeAxis choose_ticks(const Rd6Scene *scene, int width)
{
    const Rd6Capture *capture = with_axis(scene).capture;
    Rd6Span span = scene->view.span;
    g_autoptr(GDateTime) local = g_date_time_new_from_unix_local(span.to_us / G_USEC_PER_SEC);
    gint64 midnight_us = local != NULL ? -g_date_time_get_utc_offset(local) : 0;

    if (capture != NULL)
        return rd6_time_axis_fit(span, capture->zero_us, FALSE, width * 3 / 2 / TICK_SPACING);
    return rd6_time_axis_fit(span, midnight_us, TRUE, width / TICK_SPACING);
}

static void label_gaps(const Rd6Painter *painter, int y)
{
    for (guint i = 0; i < painter->gaps->len; i++) {
        Rd6Box gap = rd6_painter_run_box(painter, (Rd6Box){painter->x, y, painter->width},
                                         g_array_index(painter->gaps, Rd6Run, i), 1);
        if (gap.width >= MIN_GAP_LABEL) {
            rd6_canvas_text(painter->canvas, gap.x + gap.width / 2, y, RD6_TEXT_CENTER,
                            painter->palette->text, _("No readings"));
        }
    }
}

static GArray *find_gaps(const Rd6Scene *scene, const Rd6Plot *plot, int pixels)
{
    GArray *gaps = rd6_plot_gaps(plot);
    double last_x = rd6_span_x(scene->view.span, pixels, rd6_trace_get_span(scene->trace).to_us);

    if (scene->is_silent && last_x < pixels - 1)
        g_array_append_vals(gaps, &(Rd6Run){MAX(last_x, 0), pixels}, 1);
    return gaps;
}

static void paint_time_axis(const Rd6Painter *painter, int y)
{
    Rd6Scene scene = with_axis(painter->scene);

    for (int i = 0; i < painter->time.count; i++) {
        g_autofree char *text =
            time_text(&scene, rd6_painter_tick_us(painter, i), painter->time.decimals);
        int x = rd6_painter_x(painter, rd6_painter_tick_us(painter, i));
        int half = rd6_canvas_measure(painter->canvas, RD6_TEXT_CENTER, text) / 2;

        rd6_canvas_fill(painter->canvas, (Rd6Box){x, y, 1, 4}, painter->palette->dim, 1);
        if (x + half <= painter->x + painter->width + MARGIN)
            rd6_canvas_text(painter->canvas, x, y + 12, RD6_TEXT_CENTER, painter->palette->dim,
                            text);
    }
}

/* An upright line through all lanes, with a flag on the time axis if it has a `label`. */
static void paint_mark(const Rd6Painter *painter, Rd6Box lanes, gint64 time_us, Rd6Color color,
                       double opacity, const char *label)
{
    Rd6Span span = painter->scene->view.span;
    int x = rd6_painter_x(painter, time_us);

    if (time_us < span.from_us || time_us > span.to_us)
        return;
    rd6_canvas_fill(painter->canvas, (Rd6Box){x, lanes.y, 1, lanes.height}, color, opacity);
    if (label == NULL)
        return;

    int width = rd6_canvas_measure(painter->canvas, RD6_TEXT_BOLD, label) + 10;
    Rd6Box flag = {MIN(x - width / 2, painter->x + painter->width + MARGIN - width),
                   lanes.y + lanes.height + 3, width, 17};
    rd6_canvas_fill(painter->canvas, flag, color, 1);
    rd6_canvas_text(painter->canvas, flag.x + 5, flag.y + 9, RD6_TEXT_BOLD,
                    painter->palette->background, label);
}

static void paint_marks(const Rd6Painter *painter, Rd6Box lanes)
{
    const Rd6Scene *scene = painter->scene;
    const Rd6Palette *palette = painter->palette;

    if (scene->capture != NULL)
        paint_mark(painter, lanes, scene->capture->zero_us, palette->dim, 0.6, NULL);
    if (scene->pointer_us != 0) {
        g_autofree char *time = rd6_scene_time_text(scene, scene->pointer_us);
        paint_mark(painter, lanes, scene->pointer_us, palette->dim, 0.5, time);
    }
    for (int i = 0; i < 2 && scene->view.has_cursors; i++) {
        gboolean is_active = i == scene->view.active_cursor;
        paint_mark(painter, lanes, scene->view.cursor_us[i], palette->cursor, is_active ? 1 : 0.55,
                   i == 0 ? "A" : "B");
    }
}

/* The note takes a line of its own where it does not fit beside the title. */
static int paint_title(const Rd6Painter *painter)
{
    const Rd6Scene *scene = painter->scene;
    int end = painter->x + painter->width;
    int y = TITLE_HEIGHT / 2 + 2;
    int used = MARGIN;

    if (scene->title != NULL)
        used += rd6_canvas_text(painter->canvas, MARGIN, y, RD6_TEXT_BOLD, painter->palette->text,
                                scene->title);
    if (scene->note == NULL)
        return TITLE_HEIGHT;
    if (used + 2 * MARGIN + rd6_canvas_measure(painter->canvas, 0, scene->note) <= end) {
        rd6_canvas_text(painter->canvas, end, y, RD6_TEXT_RIGHT, painter->palette->dim,
                        scene->note);
        return TITLE_HEIGHT;
    }
    rd6_canvas_text(painter->canvas, MARGIN, y + 16, 0, painter->palette->dim, scene->note);
    return TITLE_HEIGHT + 16;
}

static void paint_lanes(const Rd6Painter *painter, Rd6Box lanes)
{
    int bits_height = rd6_painter_measure_bits(painter, lanes.height * 2 / 5);
    int room = lanes.height - bits_height;
    int y = lanes.y;
    double weight = 0;

    for (Rd6LaneId id = 0; id < RD6_N_LANES; id++) {
        if (painter->scene->lanes >> id & 1) {
            weight += rd6_lane(id)->weight;
            room -= RD6_LEGEND_HEIGHT;
        }
    }
    for (Rd6LaneId id = 0; id < RD6_N_LANES; id++) {
        if (!(painter->scene->lanes >> id & 1))
            continue;

        int height = (int)lround(MAX(room, 0) * rd6_lane(id)->weight / weight);
        rd6_painter_lane(painter, id, y, RD6_LEGEND_HEIGHT + height);
        y += RD6_LEGEND_HEIGHT + height;
        room -= height;
        weight -= rd6_lane(id)->weight;
    }
    rd6_painter_bits(painter, lanes.y + lanes.height - bits_height, bits_height);
    label_gaps(painter, lanes.y + RD6_LEGEND_HEIGHT + 12);
}

static gint64 way_back_us(const Rd6Capture *capture)
{
    return g_array_index(capture->moves, Rd6Figures, 1).start_us;
}

/* Each way of a there-and-back is laid on its own start, however long the first one took. */
static void cut_overlay(const Rd6Scene *scene, Rd6Trace **there, Rd6Trace **back)
{
    const Rd6Capture *capture = scene->capture, *overlay = scene->overlay;

    if (capture == NULL || overlay == NULL)
        return;

    Rd6Span span = rd6_trace_get_span(overlay->trace);
    if (capture->moves->len == 2 && overlay->moves->len == 2) {
        gsize first = rd6_trace_find(overlay->trace, way_back_us(overlay));
        gint64 rest_us = rd6_trace_get(overlay->trace, MAX(first, 1) - 1)->time_us;
        *back = rd6_trace_slice(overlay->trace, (Rd6Span){rest_us, span.to_us});
        span.to_us = rest_us;
    }
    *there = rd6_trace_slice(overlay->trace, span);
}

static Rd6Plot *plot_shifted(const Rd6Trace *trace, Rd6Span span, gint64 shift_us, int pixels)
{
    return rd6_plot_new(trace, (Rd6Span){span.from_us + shift_us, span.to_us + shift_us}, pixels);
}

static void paint_all(const Rd6Painter *painter, int height)
{
    int top = paint_title(painter);
    Rd6Box lanes = {painter->x, top, painter->width, MAX(height - top - AXIS_HEIGHT, 0)};

    paint_lanes(painter, lanes);
    paint_time_axis(painter, lanes.y + lanes.height);
    paint_marks(painter, (Rd6Box){lanes.x, lanes.y + RD6_LEGEND_HEIGHT, lanes.width,
                                  lanes.height - RD6_LEGEND_HEIGHT});
}

cairo_surface_t *rd6_painter_draw(Rd6Canvas *canvas, const Rd6Scene *scene, int width, int height,
                                  int density)
{
    Rd6Painter painter = {canvas, scene, &palettes[scene->is_dark != FALSE]};
    Rd6Span span = scene->view.span;
    g_autoptr(Rd6Trace) there = NULL;
    g_autoptr(Rd6Trace) back = NULL;

    rd6_painter_get_extent(width, &painter.x, &painter.width);
    int pixels = painter.width * density;
    painter.time = choose_ticks(scene, painter.width);
    painter.plot = rd6_plot_new(scene->trace, span, pixels);
    painter.gaps = find_gaps(scene, painter.plot, pixels);
    cut_overlay(scene, &there, &back);
    if (there != NULL)
        painter.overlay =
            plot_shifted(there, span, scene->overlay->zero_us - scene->capture->zero_us, pixels);
    if (back != NULL)
        painter.overlay_back = plot_shifted(
            back, span, way_back_us(scene->overlay) - way_back_us(scene->capture), pixels);

    rd6_canvas_begin(canvas, width, height, density, painter.palette->background);
    paint_all(&painter, height);
    g_array_unref(painter.gaps);
    rd6_plot_free(painter.plot);
    g_clear_pointer(&painter.overlay, rd6_plot_free);
    g_clear_pointer(&painter.overlay_back, rd6_plot_free);
    return rd6_canvas_get_image(canvas);
}
