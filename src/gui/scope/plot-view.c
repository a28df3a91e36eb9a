/* The scope's picture as a widget: it pans, zooms and moves cursors by pointer and by keys. */
#include "gui/scope/page-widgets.h"

#include "base/i18n.h"
#include "gui/context.h"
#include "gui/widgets/controls.h"
#include "record/plot.h"

#include <math.h>

#define WHEEL_FACTOR 1.3
#define KEY_FACTOR 2.0
#define GRIP_PIXELS 8
#define CLICK_PIXELS 4
#define PNG_DENSITY 2

struct _Rd6PlotView {
    GtkDrawingArea parent_instance;
    Rd6Context *context;
    Rd6Scope *scope;
    Rd6ScopeState *state; /* the scope's */
    Rd6Canvas *canvas;
    gboolean has_pointer;
    double pointer_x;
    /* Of a drag. */
    double start_x, dragged_x;
    gboolean holds_cursor, has_panned;
};

RD6_DEFINE_WIDGET(Rd6PlotView, rd6_plot_view, GTK_TYPE_DRAWING_AREA)

static Rd6View *get_view(Rd6PlotView *self)
{
    return &self->state->view;
}

static gint64 time_at(Rd6PlotView *self, double x)
{
    int left, length;

    rd6_painter_get_extent(gtk_widget_get_width(GTK_WIDGET(self)), &left, &length);
    return rd6_span_time_us(get_view(self)->span, length, x - left);
}

static gint64 time_within(Rd6PlotView *self, double x)
{
    gint64 time_us = time_at(self, x);

    return CLAMP(time_us, get_view(self)->span.from_us, get_view(self)->span.to_us);
}

static char *make_title(const Rd6ScopeState *state)
{
    if (state->shown == NULL)
        return g_strdup(state->view.follows ? _("Live") : _("Paused. Recording continues."));

    g_autofree char *title = rd6_capture_describe(state->shown);
    g_autofree char *detail = state->shown->kind == RD6_CAPTURE_EVENT
                                  ? rd6_event_describe(&state->event.event)
                                  : rd6_capture_describe_tuning(state->shown);
    return g_strjoin("  ·  ", title, detail,
                     state->shown->kind == RD6_CAPTURE_EVENT ? state->event_axis : NULL, NULL);
}

static char *make_note(const Rd6Capture *overlay)
{
    if (overlay == NULL)
        return NULL;

    g_autofree char *tuning = rd6_capture_describe_tuning(overlay);
    g_autofree char *title = rd6_capture_describe(overlay);
    return g_strdup_printf(_("Previous: %s"), tuning != NULL ? tuning : title);
}

/* The legends show the values under the pointer, or else the present ones. */
static void choose_sample(Rd6PlotView *self, Rd6Scene *scene, gboolean with_pointer)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    gint64 time_us = time_at(self, self->pointer_x);

    if (with_pointer && self->has_pointer && time_us == time_within(self, self->pointer_x)) {
        scene->shown = rd6_trace_get_at(scene->trace, time_us);
        scene->pointer_us = scene->shown != NULL ? scene->shown->time_us : time_us;
    } else if (scene->view.follows && rd6_is_fresh(snapshot)) {
        scene->shown = rd6_trace_get_last(scene->trace);
    }
}

static cairo_surface_t *paint(Rd6PlotView *self, int density, gboolean with_pointer)
{
    const Rd6ScopeState *state = self->state;
    g_autofree char *title = make_title(state);
    g_autofree char *note = make_note(rd6_scope_get_overlay(self->scope));
    Rd6Scene scene = {
        .trace = rd6_scope_get_trace(self->scope),
        .view = state->view,
        .scale = rd6_scope_get_scale(self->scope, rd6_scope_get_trace(self->scope)),
        .lanes = state->lanes[state->is_tuning] & rd6_scope_get_available_lanes(self->scope),
        .model = rd6_scope_get_model(self->scope),
        .is_dark = adw_style_manager_get_dark(adw_style_manager_get_default()),
        .title = title,
        .note = note,
        .capture = state->shown,
        .overlay = rd6_scope_get_overlay(self->scope),
        .is_silent = state->shown == NULL,
    };
    GtkWidget *widget = GTK_WIDGET(self);

    if (self->canvas == NULL) {
        self->canvas = rd6_canvas_new(pango_font_description_get_family(
            pango_context_get_font_description(gtk_widget_get_pango_context(widget))));
    }
    choose_sample(self, &scene, with_pointer);
    return rd6_painter_draw(self->canvas, &scene, MAX(gtk_widget_get_width(widget), 1),
                            MAX(gtk_widget_get_height(widget), 1), density);
}

/* A texture goes to the screen as it is, where cairo's drawing would be recorded and replayed. */
static GdkTexture *make_texture(cairo_surface_t *image)
{
    int height = cairo_image_surface_get_height(image);
    gsize stride = (gsize)cairo_image_surface_get_stride(image);
    g_autoptr(GBytes) bytes =
        g_bytes_new(cairo_image_surface_get_data(image), stride * (gsize)height);

    return gdk_memory_texture_new(cairo_image_surface_get_width(image), height, GDK_MEMORY_DEFAULT,
                                  bytes, stride);
}

static void rd6_plot_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    g_autoptr(GdkTexture) texture =
        make_texture(paint(RD6_PLOT_VIEW(widget), gtk_widget_get_scale_factor(widget), TRUE));
    graphene_rect_t bounds;

    graphene_rect_init(&bounds, 0, 0, (float)gtk_widget_get_width(widget),
                       (float)gtk_widget_get_height(widget));
    gtk_snapshot_append_texture(snapshot, texture, &bounds);
}

GBytes *rd6_plot_view_make_png(Rd6PlotView *self)
{
    g_autoptr(GdkTexture) texture = make_texture(paint(self, PNG_DENSITY, FALSE));

    return gdk_texture_save_to_png_bytes(texture);
}

void rd6_plot_view_zoom(Rd6PlotView *self, double factor)
{
    Rd6View *view = get_view(self);
    gint64 anchor_us = view->cursor_us[view->active_cursor];

    if (!view->has_cursors || anchor_us < view->span.from_us || anchor_us > view->span.to_us)
        anchor_us = view->span.from_us + (view->span.to_us - view->span.from_us) / 2;
    rd6_view_zoom(view, factor, anchor_us);
    rd6_scope_changed(self->scope);
}

/* -1 if there is none. */
static int cursor_near(Rd6PlotView *self, double x)
{
    const Rd6View *view = get_view(self);
    gint64 time_us = time_at(self, x);
    int nearer = ABS(view->cursor_us[1] - time_us) < ABS(view->cursor_us[0] - time_us);

    if (!view->has_cursors ||
        ABS(view->cursor_us[nearer] - time_us) > time_at(self, x + GRIP_PIXELS) - time_us)
        return -1;
    return nearer;
}

static void on_motion(Rd6PlotView *self, double x)
{
    self->has_pointer = TRUE;
    self->pointer_x = x;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self),
                                    cursor_near(self, x) >= 0 ? "col-resize" : NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_leave(Rd6PlotView *self)
{
    self->has_pointer = FALSE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void pan_by_share(Rd6PlotView *self, double share)
{
    Rd6View *view = get_view(self);

    rd6_view_pan(view, llround(share * (double)(view->span.to_us - view->span.from_us)));
}

static gboolean on_scroll(Rd6PlotView *self, double dx, double dy, GtkEventController *controller)
{
    GtkEventControllerScroll *scroll = GTK_EVENT_CONTROLLER_SCROLL(controller);
    /* A touchpad counts in pixels, and a wheel in clicks. */
    double clicks =
        gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_WHEEL ? 1 : 0.04;

    if (gtk_event_controller_get_current_event_state(controller) & GDK_SHIFT_MASK)
        pan_by_share(self, (dx + dy) * clicks / 10);
    else if (fabs(dx) > fabs(dy))
        pan_by_share(self, dx * clicks / 10);
    else
        rd6_view_zoom(get_view(self), pow(WHEEL_FACTOR, CLAMP(dy * clicks, -10, 10)),
                      time_within(self, self->pointer_x));
    rd6_scope_changed(self->scope);
    return TRUE;
}

static void place_cursor(Rd6PlotView *self, double x)
{
    rd6_view_place_cursor(get_view(self), rd6_scope_get_trace(self->scope), time_within(self, x));
}

static void on_drag_begin(Rd6PlotView *self, double x)
{
    int cursor = cursor_near(self, x);

    gtk_widget_grab_focus(GTK_WIDGET(self));
    self->start_x = self->dragged_x = x;
    self->has_panned = FALSE;
    self->holds_cursor = cursor >= 0;
    if (self->holds_cursor)
        get_view(self)->active_cursor = cursor;
}

static void on_drag_update(Rd6PlotView *self, double offset_x)
{
    double x = self->start_x + offset_x;

    if (self->holds_cursor) {
        place_cursor(self, x);
    } else if (self->has_panned || fabs(offset_x) > CLICK_PIXELS) {
        rd6_view_pan(get_view(self), time_at(self, self->dragged_x) - time_at(self, x));
        self->dragged_x = x;
        self->has_panned = TRUE;
    }
    rd6_scope_changed(self->scope);
}

/* A click fetches the nearer cursor. */
static void on_drag_end(Rd6PlotView *self)
{
    Rd6View *view = get_view(self);
    gint64 time_us = time_at(self, self->start_x);

    if (view->has_cursors && !self->holds_cursor && !self->has_panned) {
        view->active_cursor = ABS(view->cursor_us[1] - time_us) < ABS(view->cursor_us[0] - time_us);
        place_cursor(self, self->start_x);
    }
    rd6_scope_changed(self->scope);
}

static void step(Rd6PlotView *self, int direction, gboolean is_long)
{
    Rd6View *view = get_view(self);

    if (view->has_cursors)
        rd6_view_step_cursor(view, rd6_scope_get_trace(self->scope),
                             direction * (is_long ? 10 : 1));
    else
        pan_by_share(self, direction * (is_long ? 0.5 : 0.1));
}

static gboolean navigate(Rd6PlotView *self, guint key, gboolean is_long)
{
    Rd6View *view = get_view(self);

    if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add)
        rd6_plot_view_zoom(self, 1 / KEY_FACTOR);
    else if (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract)
        rd6_plot_view_zoom(self, KEY_FACTOR);
    else if (key == GDK_KEY_0 || key == GDK_KEY_KP_0)
        rd6_view_fit(view);
    else if (key == GDK_KEY_Left || key == GDK_KEY_Right)
        step(self, key == GDK_KEY_Left ? -1 : 1, is_long);
    else if (key == GDK_KEY_Page_Up || key == GDK_KEY_Page_Down)
        pan_by_share(self, key == GDK_KEY_Page_Up ? -0.9 : 0.9);
    else if (key == GDK_KEY_Home)
        rd6_view_pan(view, view->bounds.from_us - view->span.from_us);
    else if (key == GDK_KEY_End)
        rd6_view_pan(view, view->bounds.to_us - view->span.to_us);
    else
        return FALSE;
    return TRUE;
}

static gboolean on_key(Rd6PlotView *self, guint key, guint code, GdkModifierType modifiers)
{
    guint letter = gdk_keyval_to_lower(key);

    if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return FALSE;
    if (letter == GDK_KEY_a || letter == GDK_KEY_b) {
        if (!get_view(self)->has_cursors)
            gtk_widget_activate_action(GTK_WIDGET(self), "scope.cursors", NULL);
        get_view(self)->active_cursor = letter == GDK_KEY_b;
    } else if (letter == GDK_KEY_c) {
        gtk_widget_activate_action(GTK_WIDGET(self), "scope.cursors", NULL);
    } else if (key == GDK_KEY_space) {
        gtk_widget_activate_action(GTK_WIDGET(self), "scope.pause", NULL);
    } else if (!navigate(self, key, (modifiers & GDK_SHIFT_MASK) != 0)) {
        return FALSE;
    }
    rd6_scope_changed(self->scope);
    return TRUE;
}

static void rd6_plot_view_finalize(GObject *object)
{
    g_clear_pointer(&RD6_PLOT_VIEW(object)->canvas, rd6_canvas_free);
    G_OBJECT_CLASS(rd6_plot_view_parent_class)->finalize(object);
}

static void rd6_plot_view_class_init(Rd6PlotViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_plot_view_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = rd6_plot_view_snapshot;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "scope-plot");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void setup(Rd6PlotView *self)
{
    self->scope = rd6_scope_get(self->context);
    self->state = rd6_scope_get_state(self->scope);

    GtkWidget *widget = GTK_WIDGET(self);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *scroll =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
    GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());
    GtkEventController *keys = gtk_event_controller_key_new();

    gtk_widget_set_focusable(widget, TRUE);
    gtk_widget_set_overflow(widget, GTK_OVERFLOW_HIDDEN);
    rd6_control_set_name(widget, _("Plot"));
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), self);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(widget, motion);
    gtk_widget_add_controller(widget, scroll);
    gtk_widget_add_controller(widget, drag);
    gtk_widget_add_controller(widget, keys);
    rd6_signal_connect(adw_style_manager_get_default(), "notify::dark", gtk_widget_queue_draw,
                       self);
}
