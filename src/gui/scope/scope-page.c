/* The page "Scope": its toolbar and files, around the plot and the panels. */
#include "gui/scope/page-widgets.h"

#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/page.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/notice.h"

/* The notebook's pages. */
enum {
    PANEL_TUNING,
    PANEL_TRIGGER,
    PANEL_CURSORS,
    PANEL_EVENTS,
};

G_DECLARE_FINAL_TYPE(Rd6ScopePage, rd6_scope_page, RD6, SCOPE_PAGE, Rd6Page)

struct _Rd6ScopePage {
    Rd6Page parent_instance;
    Rd6Context *context;
    Rd6Scope *scope;
    Rd6ScopeState *state; /* the scope's */
    GtkWidget *cancel_file;
    GtkWidget *live, *capture, *pause, *cursors, *zoom, *open_trace, *export;
    GtkMenuButton *lanes;
    GtkWidget *file_progress, *no_trace;
    GtkLabel *file_job;
    Rd6Notice *file_notice;
    Rd6PlotView *plot;
    Rd6FiguresTable *figures_table;
    GtkNotebook *panels;
    Rd6TuningPanel *tuning_panel;
    Rd6TriggerPanel *trigger_panel;
    Rd6CursorPanel *cursor_panel;
    Rd6EventPanel *event_panel;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6ScopePage, rd6_scope_page, RD6_TYPE_PAGE)

static void set_pressed(GtkWidget *button, gboolean pressed)
{
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), pressed);
}

static void show_toolbar(Rd6ScopePage *self, const Rd6ScopeState *state, gboolean is_empty)
{
    const char *if_empty = is_empty ? _("There are no readings yet.") : NULL;
    const char *if_busy = state->file_job != NULL ? _(state->file_job) : NULL;
    gboolean is_live = state->shown == NULL;

    set_pressed(self->live, is_live);
    set_pressed(self->capture, !is_live && state->shown == state->capture);
    set_pressed(self->pause, is_live && !state->view.follows);
    set_pressed(self->cursors, state->view.has_cursors);
    rd6_control_set_reason(
        self->capture,
        state->capture == NULL ? _("Make a test move, arm the trigger or open a trace.") : NULL);
    rd6_control_set_reason(self->pause,
                           is_live ? if_empty : _("Only the live view can be paused."));
    rd6_control_set_reason(self->cursors, if_empty);
    rd6_control_set_reason(self->zoom, if_empty);
    rd6_control_set_reason(self->open_trace, if_busy);
    rd6_control_set_reason(self->export, is_empty ? if_empty : if_busy);
    gtk_widget_set_visible(self->file_progress, if_busy != NULL);
    rd6_label_set(self->file_job, if_busy != NULL ? if_busy : "");
    rd6_notice_show_error(self->file_notice, state->file_error);
}

static void rd6_scope_page_update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6ScopePage *self = RD6_SCOPE_PAGE(page);
    Rd6ScopeState *state = self->state;
    gboolean is_empty = rd6_trace_get_count(rd6_scope_get_trace(self->scope)) == 0;

    show_toolbar(self, state, is_empty);
    gtk_widget_set_visible(self->no_trace, is_empty);
    gtk_widget_set_visible(GTK_WIDGET(self->plot), !is_empty);
    if (state->shown == NULL)
        gtk_widget_queue_draw(GTK_WIDGET(self->plot));
    rd6_figures_table_update(self->figures_table);
    if (rd6_model_can(snapshot->model, RD6_CAN_MOVE, NULL))
        rd6_tuning_panel_update(self->tuning_panel, snapshot);
    rd6_trigger_panel_update(self->trigger_panel);
    rd6_cursor_panel_update(self->cursor_panel);
    if (state->panel == PANEL_EVENTS)
        rd6_event_panel_update(self->event_panel);
}

static void on_model_changed(Rd6ScopePage *self)
{
    gtk_widget_queue_draw(GTK_WIDGET(self->plot));
    rd6_page_update(RD6_PAGE(self));
}

static void on_panel_switched(Rd6ScopePage *self, GtkWidget *panel, guint number)
{
    /* The notebook also switches while it is built and taken down. */
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->state->panel = number;
    rd6_page_update(RD6_PAGE(self));
}

/* --- The toolbar --- */

static void on_live(Rd6ScopePage *self)
{
    g_clear_error(&self->state->file_error);
    rd6_scope_show_live(self->scope);
}

static void on_capture(Rd6ScopePage *self)
{
    rd6_scope_show_capture(self->scope, self->state->capture);
}

static void on_pause(Rd6ScopePage *self)
{
    Rd6ScopeState *state = self->state;

    if (state->shown == NULL && !state->view.follows)
        rd6_scope_show_live(self->scope);
    else
        state->view.follows = FALSE;
    rd6_scope_changed(self->scope);
}

static void on_cursors(Rd6ScopePage *self)
{
    Rd6View *view = &self->state->view;

    if (view->has_cursors) {
        view->has_cursors = FALSE;
    } else {
        rd6_view_show_cursors(view, rd6_scope_get_trace(self->scope));
        gtk_notebook_set_current_page(self->panels, PANEL_CURSORS);
        gtk_widget_grab_focus(GTK_WIDGET(self->plot));
    }
    rd6_scope_changed(self->scope);
}

static void on_zoom_in(Rd6ScopePage *self)
{
    rd6_plot_view_zoom(self->plot, 0.5);
}

static void on_zoom_out(Rd6ScopePage *self)
{
    rd6_plot_view_zoom(self->plot, 2);
}

static void on_zoom_all(Rd6ScopePage *self)
{
    rd6_view_fit(&self->state->view);
    rd6_scope_changed(self->scope);
}

/* --- Files. What is saved is taken when the user asks, not when a name has been chosen. --- */

static void on_open(Rd6ScopePage *self)
{
    rd6_choose_file_for(&(Rd6FileRequest){_("Open a Trace"), _("Traces"), ".csv"},
                        G_CALLBACK(rd6_scope_open), self->scope);
}

/* It owns either a trace or a picture. */
typedef struct {
    Rd6Scope *scope;
    Rd6Trace *trace;
    GBytes *png;
} Export;

static void on_export_chosen(const char *path, gpointer data)
{
    g_autofree Export *export = data;
    g_autoptr(Rd6Trace) trace = export->trace;
    g_autoptr(GBytes) png = export->png;

    if (path != NULL && trace != NULL)
        rd6_scope_save_trace(export->scope, g_steal_pointer(&trace), path);
    else if (path != NULL)
        rd6_scope_save_bytes(export->scope, png, path);
}

static void ask_to_export(Rd6ScopePage *self, Rd6FileRequest request, Export export)
{
    const Rd6ScopeState *state = self->state;
    gint64 time_us = state->shown != NULL ? state->shown->zero_us : state->view.span.to_us;
    g_autofree char *stem = rd6_time_text(time_us, "rd6-trace-%Y%m%d-%H%M%S", 0);
    g_autofree char *name = g_strconcat(stem, request.ending, NULL);

    request.suggested_name = name;
    export.scope = self->scope;
    rd6_choose_file_to_save(&request, on_export_chosen, g_memdup2(&export, sizeof export));
}

static void export_trace(Rd6ScopePage *self, Rd6Span span)
{
    g_autoptr(Rd6Trace) trace = rd6_scope_slice(self->scope, span);

    if (rd6_trace_get_count(trace) == 0) {
        rd6_context_toast(self->context, "%s", _("There are no readings in view."));
        return;
    }
    ask_to_export(self, (Rd6FileRequest){_("Export the Trace"), _("Traces"), ".csv"},
                  (Export){.trace = g_steal_pointer(&trace)});
}

static void on_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    Rd6ScopePage *self = RD6_SCOPE_PAGE(widget);

    if (g_str_equal(name, "scope.pause"))
        on_pause(self);
    else if (g_str_equal(name, "scope.cursors"))
        on_cursors(self);
    else if (g_str_equal(name, "scope.export-all"))
        export_trace(self, self->state->view.bounds);
    else if (g_str_equal(name, "scope.export-view"))
        export_trace(self, self->state->view.span);
    else
        ask_to_export(self, (Rd6FileRequest){_("Export the Picture"), _("Pictures"), ".png"},
                      (Export){.png = rd6_plot_view_make_png(self->plot)});
}

static void rd6_scope_page_class_init(Rd6ScopePageClass *class)
{
    static const char *const actions[] = {"scope.pause", "scope.cursors", "scope.export-all",
                                          "scope.export-view", "scope.export-picture"};

    RD6_PAGE_CLASS(class)->update = rd6_scope_page_update;
    RD6_SET_TEMPLATE(class, "scope-page", RD6_TYPE_PLOT_VIEW, RD6_TYPE_FIGURES_TABLE,
                     RD6_TYPE_TUNING_PANEL, RD6_TYPE_TRIGGER_PANEL, RD6_TYPE_CURSOR_PANEL,
                     RD6_TYPE_EVENT_PANEL);
    RD6_BIND_CHILDREN(class, Rd6ScopePage, live, capture, pause, cursors, zoom, open_trace, export,
                      lanes, file_progress, file_job, file_notice, no_trace, plot, figures_table,
                      panels, tuning_panel, trigger_panel, cursor_panel, event_panel, cancel_file);
    RD6_BIND_CALLBACKS(class, on_live, on_capture, on_pause, on_cursors, on_zoom_in, on_zoom_out,
                       on_zoom_all, on_open, on_panel_switched);
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), actions[i], NULL, on_action);
}

/* GTK 4.8 cannot switch a notebook's page before it is in a window. */
static void choose_panels(Rd6ScopePage *self)
{
    const Rd6Model *model = rd6_context_get_snapshot(self->context)->model;

    gtk_notebook_set_current_page(self->panels, (int)self->state->panel);
    gtk_widget_set_visible(gtk_notebook_get_nth_page(self->panels, PANEL_TUNING),
                           rd6_model_can(model, RD6_CAN_MOVE, NULL));
}

static void setup(Rd6ScopePage *self)
{
    self->scope = rd6_scope_get(self->context);
    self->state = rd6_scope_get_state(self->scope);
    gtk_menu_button_set_popover(self->lanes, rd6_lanes_menu_new(self->scope));
    g_signal_connect(self, "realize", G_CALLBACK(choose_panels), NULL);
    rd6_signal_connect(self->scope, "changed", on_model_changed, self);
    rd6_signal_connect(self->context, "scale-changed", on_model_changed, self);
    rd6_signal_connect(self->cancel_file, "clicked", rd6_scope_cancel_file, self->scope);
}

static char *would_lose(gpointer scope, Rd6Leaving leaving)
{
    if (leaving != RD6_LEAVING_APPLICATION || rd6_scope_get_state(scope)->file_job == NULL)
        return NULL;
    return g_strdup(_("The scope is still opening or saving a file."));
}

const Rd6Feature rd6_scope_feature = {
    .name = "scope",
    .title = N_("Scope"),
    .icon_name = "rd6-scope-symbolic",
    .page_type = rd6_scope_page_get_type,
    .page_model_type = rd6_scope_get_type,
    .file_endings = (const char *const[]){".csv", NULL},
    .open_file = (Rd6OpenFileFunc)rd6_scope_open,
    .would_lose = would_lose,
    .quitting = (Rd6QuitFunc)rd6_scope_cancel_file,
};
