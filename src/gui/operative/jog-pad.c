#include "gui/operative/jog-pad.h"

#include "gui/keys.h"
#include "gui/operative/operation.h"
#include "gui/page.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/position-label.h"

struct _Rd6JogPad {
    GtkBox parent_instance;
    Rd6Context *context;
    GtkWidget *jog_negative;
    GtkWidget *jog_positive;
    Rd6PositionLabel *position;

    GtkWidget *held; /* one of the buttons, or NULL */
    GtkWindow *window;
    GtkEventController *keys; /* on the window, while the pad is in view */
};

G_DEFINE_FINAL_TYPE(Rd6JogPad, rd6_jog_pad, GTK_TYPE_BOX)

static void let_go(Rd6JogPad *self)
{
    if (self->held == NULL)
        return;
    rd6_session_end_jog(rd6_context_get_session(self->context));
    gtk_widget_remove_css_class(self->held, "held");
    self->held = NULL;
}

static void hold(Rd6JogPad *self, GtkWidget *button)
{
    /* Two at once stop the axis, as they do on the unit's own inputs. */
    if (self->held != NULL || !gtk_widget_is_sensitive(button)) {
        let_go(self);
        return;
    }
    self->held = button;
    gtk_widget_add_css_class(button, "held");
    rd6_operation_jog(rd6_operation_get(self->context),
                      button == self->jog_positive ? RD6_POSITIVE : RD6_NEGATIVE);
}

static GtkWidget *get_button(GtkGesture *gesture)
{
    return gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(gesture));
}

static void on_pressed(Rd6JogPad *self, int count, double x, double y, GtkGesture *gesture)
{
    gboolean second = self->held != NULL;

    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_widget_grab_focus(get_button(gesture));
    if (second)
        let_go(self);
    else
        hold(self, get_button(gesture));
}

static void on_pointer_moved(Rd6JogPad *self, GdkEventSequence *sequence, GtkGesture *gesture)
{
    double x = 0;
    double y = 0;

    if (!gtk_gesture_get_point(gesture, sequence, &x, &y) ||
        !gtk_widget_contains(get_button(gesture), x, y))
        let_go(self);
}

static GtkWidget *get_button_for_key(Rd6JogPad *self, guint key, GdkModifierType modifiers)
{
    GtkWidget *focus = gtk_window_get_focus(self->window);

    modifiers &= gtk_accelerator_get_default_mod_mask();
    if (modifiers == 0 && key == GDK_KEY_space)
        return focus == self->jog_negative || focus == self->jog_positive ? focus : NULL;

    /* In a field or a menu the arrows are the field's or the menu's. */
    if (modifiers != GDK_CONTROL_MASK || GTK_IS_EDITABLE(focus) ||
        (focus != NULL && GTK_IS_POPOVER(gtk_widget_get_native(focus))))
        return NULL;
    if (key == GDK_KEY_Left)
        return self->jog_negative;
    return key == GDK_KEY_Right ? self->jog_positive : NULL;
}

static gboolean on_key_pressed(Rd6JogPad *self, guint key, GdkModifierType modifiers)
{
    GtkWidget *button = get_button_for_key(self, key, modifiers);

    if (rd6_keys_is_repeat())
        return button != NULL;
    if (button != NULL)
        hold(self, button);
    else
        let_go(self);
    return button != NULL;
}

/* A key controller tells only of releases whose press it saw; Ctrl's may have come earlier. */
static gboolean on_window_event(Rd6JogPad *self, GdkEvent *event)
{
    GdkEventType type = gdk_event_get_event_type(event);

    if (type == GDK_KEY_RELEASE || type == GDK_BUTTON_RELEASE || type == GDK_GRAB_BROKEN)
        let_go(self);
    if (type != GDK_KEY_PRESS)
        return FALSE;
    return on_key_pressed(self, gdk_key_event_get_keyval(event),
                          gdk_event_get_modifier_state(event));
}

static void rd6_jog_pad_map(GtkWidget *widget)
{
    Rd6JogPad *self = RD6_JOG_PAD(widget);

    GTK_WIDGET_CLASS(rd6_jog_pad_parent_class)->map(widget);
    self->window = GTK_WINDOW(gtk_widget_get_root(widget));
    self->keys = gtk_event_controller_legacy_new();
    gtk_event_controller_set_propagation_phase(self->keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(self->keys, "event", G_CALLBACK(on_window_event), self);
    gtk_widget_add_controller(GTK_WIDGET(self->window), self->keys);
    g_signal_connect_swapped(self->window, "notify::is-active", G_CALLBACK(let_go), self);
    g_signal_connect_swapped(self->window, "notify::focus-widget", G_CALLBACK(let_go), self);
}

static void rd6_jog_pad_unmap(GtkWidget *widget)
{
    Rd6JogPad *self = RD6_JOG_PAD(widget);

    let_go(self);
    g_signal_handlers_disconnect_by_data(self->window, self);
    gtk_widget_remove_controller(GTK_WIDGET(self->window), self->keys);
    GTK_WIDGET_CLASS(rd6_jog_pad_parent_class)->unmap(widget);
}

static void rd6_jog_pad_class_init(Rd6JogPadClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    widget_class->map = rd6_jog_pad_map;
    widget_class->unmap = rd6_jog_pad_unmap;
    gtk_widget_class_set_template_from_resource(widget_class, RD6_UI("jog-pad"));
    gtk_widget_class_bind_template_child(widget_class, Rd6JogPad, jog_negative);
    gtk_widget_class_bind_template_child(widget_class, Rd6JogPad, jog_positive);
    gtk_widget_class_bind_template_child(widget_class, Rd6JogPad, position);
}

static void watch_pointer(Rd6JogPad *self, GtkWidget *button)
{
    GtkEventController *click = GTK_EVENT_CONTROLLER(gtk_gesture_click_new());

    gtk_event_controller_set_propagation_phase(click, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    g_signal_connect_swapped(click, "update", G_CALLBACK(on_pointer_moved), self);
    g_signal_connect_swapped(click, "end", G_CALLBACK(let_go), self);
    gtk_widget_add_controller(button, click);
}

static void setup(Rd6JogPad *self)
{
    rd6_signal_connect(self->context, "halted", let_go, self);
    /* A dialog ends the jog even if the desktop does not give it the focus. */
    rd6_signal_connect(gtk_window_get_toplevels(), "items-changed", let_go, self);
}

static void rd6_jog_pad_init(Rd6JogPad *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    watch_pointer(self, self->jog_negative);
    watch_pointer(self, self->jog_positive);
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}

void rd6_jog_pad_update(Rd6JogPad *self, const Rd6Snapshot *snapshot)
{
    /* A disabled button loses the focus, so they stay enabled through the step that they began. */
    gboolean stepping = snapshot->motion == RD6_MOTION_STEP;
    Rd6Need need = stepping ? RD6_NEED_CONTROL : RD6_NEED_JOG;

    rd6_control_needs(self->jog_negative, snapshot, need);
    if (!rd6_control_needs(self->jog_positive, snapshot, need))
        let_go(self);
    rd6_position_label_show_axis(self->position, snapshot);
}
