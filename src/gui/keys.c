#include "gui/keys.h"

#include "gui/widgets/dialogs.h"

#define REPEAT_INTERVAL_US RD6_MS(300)

static gulong hook_id;
static gboolean is_repeat;

/* By key code. If another program gets a release, the next press passes for a repeat, which errs
 * on the side of not moving. */
static gboolean held[1024];

static gboolean escape_closes_something(GdkEvent *event)
{
    GtkWindow *window = rd6_dialogs_get_main();

    if (window == NULL ||
        gdk_event_get_surface(event) != gtk_native_get_surface(GTK_NATIVE(window)))
        return TRUE;
    GtkWidget *focus = gtk_window_get_focus(window);
    return focus != NULL && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER) != NULL;
}

/* A held key must leave the line time for readings. Repeats are thinned out, not dropped, since
 * a first press can pass for one. */
static gboolean repeats_too_soon(guint key)
{
    static guint last_key;
    static gint64 last_us;
    gint64 now_us = g_get_monotonic_time();

    if (is_repeat && key == last_key && now_us - last_us < REPEAT_INTERVAL_US)
        return TRUE;
    last_key = key;
    last_us = now_us;
    return FALSE;
}

static void on_key_press(Rd6Context *context, GdkEvent *event)
{
    guint key = gdk_key_event_get_keyval(event);
    g_autoptr(GError) error = NULL;

    if (repeats_too_soon(key))
        return;
    if (key == GDK_KEY_F12)
        rd6_context_halt(context, TRUE, &error);
    if (key == GDK_KEY_Escape && !rd6_context_halt(context, FALSE, &error)) {
        /* Whoever closes a dialog while the axis is stopped need not hear about Stop. */
        if (!rd6_context_get_snapshot(context)->moving && escape_closes_something(event))
            return;
    }
    if (error != NULL)
        rd6_context_toast(context, "%s", error->message);
}

/* Event controllers would not do: a popover's grab keeps keys from the window's. */
static gboolean on_any_event(GSignalInvocationHint *hint, guint count, const GValue *values,
                             gpointer context)
{
    GdkEvent *event = g_value_peek_pointer(&values[1]);
    GdkEventType type = gdk_event_get_event_type(event);

    if (type != GDK_KEY_PRESS && type != GDK_KEY_RELEASE)
        return TRUE;
    gboolean *down = &held[gdk_key_event_get_keycode(event) % G_N_ELEMENTS(held)];
    is_repeat = *down && type == GDK_KEY_PRESS;
    *down = type == GDK_KEY_PRESS;
    if (type == GDK_KEY_PRESS)
        on_key_press(context, event);
    return TRUE;
}

static guint get_event_signal(void)
{
    g_autoptr(GTypeClass) class = g_type_class_ref(GDK_TYPE_SURFACE);

    return g_signal_lookup("event", G_TYPE_FROM_CLASS(class));
}

void rd6_keys_start(Rd6Context *context)
{
    memset(held, 0, sizeof held);
    hook_id = g_signal_add_emission_hook(get_event_signal(), 0, on_any_event, context, NULL);
}

void rd6_keys_end(void)
{
    g_signal_remove_emission_hook(get_event_signal(), hook_id);
}

gboolean rd6_keys_is_repeat(void)
{
    return is_repeat;
}

static gboolean swallow_repeat(GtkEventControllerKey *keys, guint key)
{
    return is_repeat && (key == GDK_KEY_space || key == GDK_KEY_KP_Space || key == GDK_KEY_Return ||
                         key == GDK_KEY_KP_Enter || key == GDK_KEY_ISO_Enter);
}

void rd6_keys_ignore_repeats(GtkWidget *widget)
{
    GtkEventController *keys = gtk_event_controller_key_new();

    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect(keys, "key-pressed", G_CALLBACK(swallow_repeat), NULL);
    gtk_widget_add_controller(widget, keys);
}
