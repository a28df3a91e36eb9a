#include "gui/window.h"

#include "base/i18n.h"
#include "gui/context.h"
#include "gui/shell.h"
#include "gui/widgets/dialogs.h"

struct _Rd6Window {
    AdwApplicationWindow parent_instance;
    Rd6Shell *shell;
    const Rd6Feature *page;
    gboolean quitting;
};

G_DEFINE_FINAL_TYPE(Rd6Window, rd6_window, ADW_TYPE_APPLICATION_WINDOW)

static GtkWindow *the_window;

static void build_content(Rd6Window *self)
{
    self->shell = g_object_new(RD6_TYPE_SHELL, NULL);
    adw_application_window_set_content(ADW_APPLICATION_WINDOW(self), GTK_WIDGET(self->shell));
    if (self->page != NULL)
        rd6_shell_show_page(self->shell, self->page);
}

static void on_show_page(Rd6Window *self, const char *name)
{
    const Rd6Feature *page = rd6_feature_by_name(name, NULL);

    g_return_if_fail(page != NULL);
    self->page = page;
    rd6_shell_show_page(self->shell, page);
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
    rd6_features_open_file(path);
    return TRUE;
}

/* The application destroys the window once the axis is handed back. */
static gboolean rd6_window_close_request(GtkWindow *window)
{
    gtk_widget_activate_action(GTK_WIDGET(window), "app.quit", NULL);
    return TRUE;
}

static void rd6_window_unrealize(GtkWidget *widget)
{
    /* GTK may keep the window for a while; its pages must go before the context does. */
    g_signal_handlers_disconnect_by_data(rd6_context_get(), widget);
    gtk_window_set_focus(GTK_WINDOW(widget), NULL);
    adw_application_window_set_content(ADW_APPLICATION_WINDOW(widget), NULL);
    the_window = NULL;
    GTK_WIDGET_CLASS(rd6_window_parent_class)->unrealize(widget);
}

static void rd6_window_class_init(Rd6WindowClass *class)
{
    GTK_WIDGET_CLASS(class)->unrealize = rd6_window_unrealize;
    GTK_WINDOW_CLASS(class)->close_request = rd6_window_close_request;
}

static void recall_size(GtkWindow *window)
{
    GSettings *preferences = rd6_context_get_preferences(rd6_context_get());
    int width = 0;
    int height = 0;

    g_settings_get(preferences, "window-size", "(ii)", &width, &height);
    gtk_window_set_default_size(window, CLAMP(width, 1, 8192), CLAMP(height, 1, 8192));
    if (g_settings_get_boolean(preferences, "window-maximized"))
        gtk_window_maximize(window);
}

static void remember_size(GtkWindow *window)
{
    GSettings *preferences = rd6_context_get_preferences(rd6_context_get());
    int width = 0;
    int height = 0;

    gtk_window_get_default_size(window, &width, &height);
    g_settings_set(preferences, "window-size", "(ii)", width, height);
    g_settings_set_boolean(preferences, "window-maximized", gtk_window_is_maximized(window));
}

static void rd6_window_init(Rd6Window *self)
{
    Rd6Context *context = rd6_context_get();
    GtkDropTarget *drop = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);

    the_window = GTK_WINDOW(self);
    g_signal_connect_swapped(drop, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drop));
    g_signal_connect_swapped(context, "show-page", G_CALLBACK(on_show_page), self);
    g_signal_connect_swapped(context, "toast", G_CALLBACK(on_toast), self);
}

GtkWindow *rd6_window_new(GtkApplication *application)
{
    GtkWindow *window =
        g_object_new(RD6_TYPE_WINDOW, "application", application, "title", "RD6 Setup", NULL);

    recall_size(window);
    build_content(RD6_WINDOW(window));
    return window;
}

GtkWindow *rd6_window_get(void)
{
    return the_window;
}

const Rd6Feature *rd6_window_get_page(Rd6Window *self)
{
    return self->page;
}

void rd6_window_rebuild(Rd6Window *self)
{
    if (self->quitting)
        return;
    rd6_dialogs_dismiss();
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    build_content(self);
}

void rd6_window_show_quitting(Rd6Window *self)
{
    self->quitting = TRUE;
    remember_size(GTK_WINDOW(self));
    rd6_shell_lock(self->shell);
    if (rd6_context_get_snapshot(rd6_context_get())->in_control)
        rd6_shell_toast(self->shell, _("Stopping the axis and handing it back…"));
}
