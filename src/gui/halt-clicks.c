#include "gui/halt-clicks.h"

#include "gui/halt-buttons.h"

#include <adwaita.h>

/* GDK keeps the press that closes a popover to itself. Its release still arrives. */
static gboolean press_may_be_lost;

static gboolean click_at(GtkNative *native, double x, double y)
{
    double margin_x = 0;
    double margin_y = 0;

    gtk_native_get_surface_transform(native, &margin_x, &margin_y);
    GtkWidget *hit = gtk_widget_pick(GTK_WIDGET(native), x - margin_x, y - margin_y, 0);
    GtkWidget *button = hit != NULL ? gtk_widget_get_ancestor(hit, GTK_TYPE_BUTTON) : NULL;
    if (button == NULL || !RD6_IS_HALT_BUTTONS(gtk_widget_get_parent(button)))
        return FALSE;
    g_signal_emit_by_name(button, "clicked");
    return TRUE;
}

/* A surface sees its events before a modal dialog or another grab of GTK's redirects them. */
static gboolean on_event(GSignalInvocationHint *hint, guint count, const GValue *values,
                         gpointer data)
{
    GdkEvent *event = g_value_peek_pointer(&values[1]);
    GdkEventType type = gdk_event_get_event_type(event);
    gboolean press = type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN;
    gboolean release = type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END;
    double x = 0;
    double y = 0;

    if (!press && !(release && press_may_be_lost))
        return TRUE;
    press_may_be_lost = FALSE;
    GtkNative *native = gtk_native_get_for_surface(gdk_event_get_surface(event));
    if (native != NULL && gdk_event_get_position(event, &x, &y))
        click_at(native, x, y);
    return TRUE;
}

/* If the button is still down, the halt need not wait for its release. */
static gboolean on_popover_closed(GSignalInvocationHint *hint, guint count, const GValue *values,
                                  gpointer data)
{
    GdkSeat *seat = gdk_display_get_default_seat(gdk_display_get_default());
    GdkDevice *pointer = seat != NULL ? gdk_seat_get_pointer(seat) : NULL;
    GdkSurface *surface =
        pointer != NULL ? gdk_device_get_surface_at_position(pointer, NULL, NULL) : NULL;
    GtkNative *native = surface != NULL ? gtk_native_get_for_surface(surface) : NULL;
    GdkModifierType held = 0;
    double x = 0;
    double y = 0;

    if (native != NULL)
        gdk_surface_get_device_position(surface, pointer, &x, &y, &held);
    press_may_be_lost = !((held & GDK_BUTTON1_MASK) && click_at(native, x, y));
    return TRUE;
}

static void add_buttons(GtkWindow *dialog, Rd6Context *context)
{
    GtkWidget *content = ADW_IS_WINDOW(dialog) ? adw_window_get_content(ADW_WINDOW(dialog))
                                               : gtk_window_get_child(dialog);

    if (GTK_IS_BOX(content) && !GTK_IS_MESSAGE_DIALOG(dialog) &&
        gtk_orientable_get_orientation(GTK_ORIENTABLE(content)) == GTK_ORIENTATION_VERTICAL &&
        !RD6_IS_HALT_BUTTONS(gtk_widget_get_last_child(content)))
        gtk_box_append(GTK_BOX(content), rd6_halt_buttons_new_for_dialog(context));
}

static gboolean on_realized(GSignalInvocationHint *hint, guint count, const GValue *values,
                            gpointer context)
{
    gpointer widget = g_value_get_object(&values[0]);

    if (!GTK_IS_WINDOW(widget) || gtk_window_get_transient_for(widget) == NULL)
        return TRUE;
    /* A desktop that knows a dialog to be modal may withhold clicks from the window behind it.
     * GTK's own grab still keeps them from everything but Stop and Emergency. */
    gdk_toplevel_set_modal(GDK_TOPLEVEL(gtk_native_get_surface(widget)), FALSE);
    add_buttons(widget, context);
    return TRUE;
}

static struct {
    GType (*type)(void);
    const char *signal;
    GSignalEmissionHook func;
    guint signal_id;
    gulong hook_id;
} hooks[] = {
    {gdk_surface_get_type, "event", on_event},
    {gtk_popover_get_type, "closed", on_popover_closed},
    {gtk_widget_get_type, "realize", on_realized},
};

void rd6_halt_clicks_start(Rd6Context *context)
{
    for (gsize i = 0; i < G_N_ELEMENTS(hooks); i++) {
        g_autoptr(GTypeClass) class = g_type_class_ref(hooks[i].type());
        hooks[i].signal_id = g_signal_lookup(hooks[i].signal, G_TYPE_FROM_CLASS(class));
        hooks[i].hook_id =
            g_signal_add_emission_hook(hooks[i].signal_id, 0, hooks[i].func, context, NULL);
    }
}

void rd6_halt_clicks_end(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(hooks); i++)
        g_signal_remove_emission_hook(hooks[i].signal_id, hooks[i].hook_id);
}
