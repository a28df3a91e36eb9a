#include "gui/window.h"

#include "base/i18n.h"
#include "gui/feature-list.h"
#include "gui/halt-clicks.h"
#include "gui/keys.h"
#include "gui/shell.h"
#include "gui/units.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"

/* Below this, the sidebar cannot list every page at its usual size. */
#define SHORT_WINDOW_HEIGHT 660

struct _Rd6Window {
    AdwApplicationWindow parent_instance;
    Rd6Workspace *workspace;
    Rd6Context *context;
    Rd6Shell *shell;
    guint switching;
    gboolean quitting;
};

G_DEFINE_FINAL_TYPE(Rd6Window, rd6_window, ADW_TYPE_APPLICATION_WINDOW)

static void show_page(Rd6Window *self)
{
    const char *name = rd6_workspace_get_page(self->workspace);
    const Rd6Feature *feature = name != NULL ? rd6_feature_by_name(name, NULL) : NULL;
    g_autoptr(GError) error = NULL;

    if (feature == NULL)
        return;
    if (rd6_model_can(rd6_context_get_snapshot(self->context)->model, feature->abilities, &error)) {
        rd6_shell_show_page(self->shell, feature);
        return;
    }
    rd6_workspace_show_page(self->workspace, rd6_operative_feature.name);
    rd6_shell_toast(self->shell, error->message);
}

/* The keys and the dialogs' buttons report on the unit in view. */
static void set_context(Rd6Window *self, Rd6Context *context)
{
    if (self->context != NULL) {
        g_signal_handlers_disconnect_by_data(self->context, self);
        rd6_keys_end();
        rd6_halt_clicks_end();
    }
    self->context = context;
    if (context != NULL) {
        g_signal_connect_object(context, "model-changed", G_CALLBACK(rd6_window_rebuild), self,
                                G_CONNECT_SWAPPED | G_CONNECT_AFTER);
        g_signal_connect_object(context, "axis-changed", G_CALLBACK(rd6_window_rebuild), self,
                                G_CONNECT_SWAPPED | G_CONNECT_AFTER);
        rd6_keys_start(context);
        rd6_halt_clicks_start(context);
    }
}

static gboolean show_subject(gpointer data)
{
    Rd6Window *self = data;
    Rd6Context *subject = rd6_workspace_get_subject(self->workspace);

    self->switching = 0;
    if (subject != self->context)
        rd6_window_show_unit(self, subject);
    return G_SOURCE_REMOVE;
}

/* Not at once, since the widget that was clicked goes with the content. */
static void on_show_unit(Rd6Window *self)
{
    if (self->switching == 0)
        self->switching = g_idle_add_full(G_PRIORITY_HIGH, show_subject, self, NULL);
}

static void on_toast(Rd6Window *self, const char *text)
{
    rd6_shell_toast(self->shell, text);
}

static gboolean on_drop(Rd6Window *self, const GValue *value)
{
    const char *path = g_file_peek_path(g_value_get_object(value));

    if (path == NULL || self->quitting)
        return FALSE;
    rd6_features_open_file(self->context, path);
    return TRUE;
}

/* The application destroys the window once control is returned to the PLC. */
static gboolean rd6_window_close_request(GtkWindow *window)
{
    gtk_widget_activate_action(GTK_WIDGET(window), "app.quit", NULL);
    return TRUE;
}

static void rd6_window_unrealize(GtkWidget *widget)
{
    /* GTK may keep the window for a while; its pages must go before the context does. */
    g_signal_handlers_disconnect_by_data(RD6_WINDOW(widget)->workspace, widget);
    g_clear_handle_id(&RD6_WINDOW(widget)->switching, g_source_remove);
    gtk_window_set_focus(GTK_WINDOW(widget), NULL);
    adw_application_window_set_content(ADW_APPLICATION_WINDOW(widget), NULL);
    set_context(RD6_WINDOW(widget), NULL);
    GTK_WIDGET_CLASS(rd6_window_parent_class)->unrealize(widget);
}

static void rd6_window_class_init(Rd6WindowClass *class)
{
    GTK_WIDGET_CLASS(class)->unrealize = rd6_window_unrealize;
    GTK_WINDOW_CLASS(class)->close_request = rd6_window_close_request;
}

static void recall_size(GtkWindow *window, GSettings *preferences)
{
    int width = 0;
    int height = 0;

    g_settings_get(preferences, "window-size", "(ii)", &width, &height);
    gtk_window_set_default_size(window, CLAMP(width, 1, 8192), CLAMP(height, 1, 8192));
    if (g_settings_get_boolean(preferences, "window-maximized"))
        gtk_window_maximize(window);
}

static void remember_size(GtkWindow *window, GSettings *preferences)
{
    int width = 0;
    int height = 0;

    gtk_window_get_default_size(window, &width, &height);
    g_settings_set(preferences, "window-size", "(ii)", width, height);
    g_settings_set_boolean(preferences, "window-maximized", gtk_window_is_maximized(window));
}

static void on_height_changed(GtkWidget *window, GParamSpec *spec, GdkSurface *surface)
{
    rd6_widget_set_class(window, "short", gdk_surface_get_height(surface) < SHORT_WINDOW_HEIGHT);
}

static void on_realize(GtkNative *window)
{
    rd6_signal_connect(gtk_native_get_surface(window), "notify::height", on_height_changed, window);
}

static void rd6_window_init(Rd6Window *self)
{
    GtkDropTarget *drop = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);

    g_signal_connect_swapped(drop, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drop));
    g_signal_connect_after(self, "realize", G_CALLBACK(on_realize), NULL);
}

void rd6_window_show_unit(Rd6Window *self, Rd6Context *context)
{
    if (self->quitting)
        return;
    rd6_dialogs_dismiss();
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    if (context != self->context)
        set_context(self, context);
    self->shell = rd6_context_give(context, g_object_new(RD6_TYPE_SHELL, NULL));
    adw_application_window_set_content(ADW_APPLICATION_WINDOW(self), GTK_WIDGET(self->shell));
    show_page(self);
}

void rd6_window_rebuild(Rd6Window *self)
{
    rd6_window_show_unit(self, self->context);
}

GtkWindow *rd6_window_new(GtkApplication *application, Rd6Context *context)
{
    Rd6Window *self =
        g_object_new(RD6_TYPE_WINDOW, "application", application, "title", "RD6 Setup", NULL);

    self->workspace = rd6_context_get_workspace(context);
    rd6_signal_connect(self->workspace, "show-page", show_page, self);
    rd6_signal_connect(self->workspace, "show-unit", on_show_unit, self);
    rd6_signal_connect(self->workspace, "toast", on_toast, self);
    /* After the page models, whose texts the new pages show. */
    g_signal_connect_object(self->workspace, "language-changed", G_CALLBACK(rd6_window_rebuild),
                            self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    recall_size(GTK_WINDOW(self), rd6_workspace_get_preferences(self->workspace));
    rd6_window_show_unit(self, context);
    return GTK_WINDOW(self);
}

Rd6Context *rd6_window_get_context(Rd6Window *self)
{
    return self->context;
}

void rd6_window_show_quitting(Rd6Window *self)
{
    self->quitting = TRUE;
    remember_size(GTK_WINDOW(self), rd6_workspace_get_preferences(self->workspace));
    rd6_shell_lock(self->shell);
    if (rd6_units_any_in_control(self->workspace))
        rd6_shell_toast(self->shell, _("Stopping the axis and returning control to the PLC…"));
}
