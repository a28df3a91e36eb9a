#include "gui/operative/travel-bar.h"

#include "base/i18n.h"
#include "gui/context.h"
#include "gui/operative/travel-view.h"
#include "gui/widgets/controls.h"
#include "record/axis.h"

#include <math.h>

/* In pixels. */
#define HEIGHT 66
#define MARGIN 9
#define TRACK_Y 20
#define STRIP_Y 61
#define TICK_SPACING 90

typedef struct {
    gint64 known, position, has_target, target;
    Rd6Limits limits;
    Rd6TravelView view;
} Picture;

struct _Rd6TravelBar {
    GtkDrawingArea parent_instance;
    Rd6Context *context;
    Picture picture;
};

RD6_DEFINE_WIDGET(Rd6TravelBar, rd6_travel_bar, GTK_TYPE_DRAWING_AREA)

typedef struct {
    GtkWidget *widget;
    cairo_t *cr;
    const Picture *picture;
    int width;
    GdkRGBA ink, accent;
} Canvas;

static double get_x(const Canvas *canvas, gint64 low, gint64 high, double pulses)
{
    double fraction = (pulses - (double)low) / (double)MAX(high - low, 1);

    return MARGIN + CLAMP(fraction, 0, 1) * (canvas->width - 2 * MARGIN);
}

static double get_ruler_x(const Canvas *canvas, double pulses)
{
    return get_x(canvas, canvas->picture->view.low, canvas->picture->view.high, pulses);
}

static void set_colour(const Canvas *canvas, GdkRGBA colour, float alpha)
{
    colour.alpha *= alpha;
    gdk_cairo_set_source_rgba(canvas->cr, &colour);
}

static void draw_line(const Canvas *canvas, double from_x, double to_x, double y, double thickness)
{
    cairo_set_line_width(canvas->cr, thickness);
    cairo_set_line_cap(canvas->cr, CAIRO_LINE_CAP_ROUND);
    cairo_move_to(canvas->cr, from_x, y);
    cairo_line_to(canvas->cr, to_x, y);
    cairo_stroke(canvas->cr);
}

static void draw_post(const Canvas *canvas, double x, double top, double width, double height)
{
    cairo_rectangle(canvas->cr, round(x - width / 2), top, width, height);
    cairo_fill(canvas->cr);
}

static void draw_tick(const Canvas *canvas, double x, const char *text)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(canvas->widget, text);
    int width = 0;

    pango_layout_get_pixel_size(layout, &width, NULL);
    set_colour(canvas, canvas->ink, 0.4F);
    draw_post(canvas, x, TRACK_Y + 7, 1, 6);
    if (x - width / 2.0 < 0 || x + width / 2.0 > canvas->width)
        return;
    set_colour(canvas, canvas->ink, 0.7F);
    cairo_move_to(canvas->cr, round(x - width / 2.0), TRACK_Y + 14);
    pango_cairo_show_layout(canvas->cr, layout);
}

static void draw_ticks(const Canvas *canvas)
{
    Rd6Scale scale = rd6_context_get_scale(RD6_TRAVEL_BAR(canvas->widget)->context);
    double low = (double)canvas->picture->view.low * scale.per_pulse;
    double high = (double)canvas->picture->view.high * scale.per_pulse;
    double least = (high - low) * TICK_SPACING / MAX(canvas->width, TICK_SPACING);
    double step = rd6_round_step(MAX(least, scale.per_pulse));

    for (gint64 i = (gint64)ceil(low / step); (double)i * step <= high; i++) {
        double value = (double)i * step;
        draw_tick(canvas, get_ruler_x(canvas, value / scale.per_pulse),
                  rd6_decimal_text(value, rd6_scale_decimals(scale)).text);
    }
}

static void draw_limit(const Canvas *canvas, gint64 limit)
{
    if (limit >= canvas->picture->view.low && limit <= canvas->picture->view.high)
        draw_post(canvas, get_ruler_x(canvas, (double)limit), TRACK_Y - 11, 3, 22);
}

static void draw_marks(const Canvas *canvas)
{
    const Picture *picture = canvas->picture;
    double x = get_ruler_x(canvas, (double)picture->position);

    set_colour(canvas, canvas->ink, 1);
    draw_limit(canvas, picture->limits.negative);
    draw_limit(canvas, picture->limits.positive);
    if (picture->has_target) {
        double target_x = get_ruler_x(canvas, (double)picture->target);
        cairo_move_to(canvas->cr, target_x, TRACK_Y - 9);
        cairo_rel_line_to(canvas->cr, -7, -10);
        cairo_rel_line_to(canvas->cr, 14, 0);
        cairo_fill(canvas->cr);
        set_colour(canvas, canvas->accent, 0.45F);
        draw_line(canvas, x, target_x, TRACK_Y, 8);
    }
    set_colour(canvas, canvas->accent, 1);
    cairo_arc(canvas->cr, x, TRACK_Y, 8, 0, 2 * G_PI);
    cairo_fill(canvas->cr);
}

/* The whole travel, with the ruler's stretch marked on it. */
static void draw_strip(const Canvas *canvas)
{
    Rd6Limits limits = canvas->picture->limits;
    Rd6TravelView view = canvas->picture->view;

    if (view.low <= limits.negative && view.high >= limits.positive)
        return;
    set_colour(canvas, canvas->ink, 0.15F);
    draw_line(canvas, MARGIN, canvas->width - MARGIN, STRIP_Y, 2);
    set_colour(canvas, canvas->ink, 1);
    draw_post(canvas, MARGIN, STRIP_Y - 5, 3, 10);
    draw_post(canvas, canvas->width - MARGIN, STRIP_Y - 5, 3, 10);
    set_colour(canvas, canvas->accent, 1);
    draw_line(canvas, get_x(canvas, limits.negative, limits.positive, (double)view.low),
              get_x(canvas, limits.negative, limits.positive, (double)view.high), STRIP_Y, 6);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    GtkStyleContext *style = gtk_widget_get_style_context(GTK_WIDGET(area));
    Canvas canvas = {GTK_WIDGET(area), cr, &RD6_TRAVEL_BAR(area)->picture, width};

    gtk_style_context_get_color(style, &canvas.ink);
    if (!gtk_style_context_lookup_color(style, "accent_bg_color", &canvas.accent))
        canvas.accent = canvas.ink;
    set_colour(&canvas, canvas.ink, 0.15F);
    draw_line(&canvas, MARGIN, width - MARGIN, TRACK_Y, 8);
    if (!canvas.picture->known)
        return;
    draw_ticks(&canvas);
    draw_marks(&canvas);
    draw_strip(&canvas);
}

void rd6_travel_bar_update(Rd6TravelBar *self, const Rd6Snapshot *snapshot)
{
    Picture picture = {0};

    if (snapshot->has_params && snapshot->has_reading) {
        gint64 position = snapshot->reading.position;
        gint64 target = snapshot->has_target ? snapshot->target : position;
        /* Each move gets a ruler of its own size. */
        gboolean new_move = snapshot->motion == RD6_MOTION_MOVE && target != self->picture.target;
        Rd6TravelView view = new_move ? (Rd6TravelView){0} : self->picture.view;

        picture = (Picture){TRUE,
                            position,
                            snapshot->has_target,
                            target,
                            rd6_params_limits(&snapshot->params),
                            rd6_travel_view_follow(view, &snapshot->params, position, target)};
    }
    rd6_widget_set_stale(self, !rd6_is_fresh(snapshot));
    if (memcmp(&picture, &self->picture, sizeof picture) != 0)
        gtk_widget_queue_draw(GTK_WIDGET(self));
    self->picture = picture;
}

static void rd6_travel_bar_class_init(Rd6TravelBarClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "travel-bar");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void setup(Rd6TravelBar *self)
{
    gtk_drawing_area_set_content_height(GTK_DRAWING_AREA(self), HEIGHT);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    rd6_control_set_name(self, _("Position and target between the limit switches"));
    rd6_signal_connect(self->context, "scale-changed", gtk_widget_queue_draw, self);
}
