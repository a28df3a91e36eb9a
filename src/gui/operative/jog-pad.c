#include "gui/operative/jog-pad.h"

#include "base/i18n.h"
#include "gui/keys.h"
#include "gui/operative/jog-field.h"
#include "gui/operative/operation.h"
#include "gui/operative/speed-check.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/notice.h"
#include "gui/widgets/position-label.h"

struct _Rd6JogPad {
    GtkBox parent_instance;
    Rd6Context *context;
    GtkWidget *jog_negative;
    GtkWidget *jog_positive;
    Rd6PositionLabel *position;
    GtkBox *jog_fields;
    GtkWidget *jog_advice, *make_ready;
    Rd6Notice *jog_notice;

    gboolean compact;
    const Rd6Model *model;
    GtkCheckButton *by_steps; /* NULL for a model that cannot move */
    Rd6JogField *fields[3];
    GtkWidget *held; /* one of the buttons, or NULL */
    GtkWindow *window;
    GtkEventController *keys; /* on the window, while the pad is in view */
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6JogPad, rd6_jog_pad, GTK_TYPE_BOX)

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
    if (!rd6_speed_check(self->context))
        return;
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

static void show_advice(Rd6JogPad *self, const Rd6Snapshot *snapshot)
{
    const GError *failure = rd6_operation_get_state(rd6_operation_get(self->context))->error;
    gboolean usable = rd6_snapshot_allows(snapshot, RD6_NEED_MODEL, NULL);
    gboolean unready = usable && (!snapshot->in_control || snapshot->emergency_held ||
                                  snapshot->reading.alarms != 0);
    guint faults = snapshot->reading.alarms & ~(guint)RD6_ALARM_EMERGENCY;
    g_autofree char *alarms = rd6_alarms_explain(snapshot->model->alarms, faults);

    if (failure != NULL || (usable && faults != 0))
        rd6_notice_show(self->jog_notice, RD6_NOTICE_ERROR,
                        failure != NULL ? failure->message : alarms);
    else
        rd6_notice_show(self->jog_notice, RD6_NOTICE_INFO, _("The unit is not ready to move."));
    gtk_widget_set_visible(self->make_ready, unready);
    gtk_widget_set_visible(self->jog_advice, self->compact && (unready || failure != NULL));
}

static void update(Rd6JogPad *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    /* A disabled button loses the focus, so they stay enabled through the step that they began. */
    Rd6Need need = snapshot->motion == RD6_MOTION_STEP ? RD6_NEED_CONTROL : RD6_NEED_JOG;

    if (!gtk_widget_get_mapped(GTK_WIDGET(self)) || self->by_steps == NULL ||
        snapshot->model != self->model)
        return;
    rd6_control_needs(self->jog_negative, snapshot, need);
    if (!rd6_control_needs(self->jog_positive, snapshot, need))
        let_go(self);
    rd6_position_label_show_axis(self->position, snapshot);
    gtk_check_button_set_active(
        self->by_steps, rd6_operation_get_state(rd6_operation_get(self->context))->jog_by_steps);
    for (gsize i = 0; i < G_N_ELEMENTS(self->fields); i++)
        rd6_jog_field_update(self->fields[i]);
    show_advice(self, snapshot);
}

static void on_by_steps(Rd6JogPad *self)
{
    rd6_operation_set_jog_by_steps(rd6_operation_get(self->context),
                                   gtk_check_button_get_active(self->by_steps));
}

static void on_make_ready(Rd6JogPad *self)
{
    Rd6Operation *operation = rd6_operation_get(self->context);

    if (rd6_context_get_snapshot(self->context)->in_control)
        rd6_operation_make_ready(operation);
    else
        rd6_operation_ask_for_control(operation, G_CALLBACK(rd6_operation_make_ready), operation);
}

static void set_compact(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    Rd6JogPad *self = RD6_JOG_PAD(object);

    self->compact = g_value_get_boolean(value);
    rd6_widget_set_class(self, "compact", self->compact);
    rd6_widget_set_class(self->position, "large-figure", !self->compact);
    rd6_widget_set_class(self->position, "medium-figure", self->compact);
    g_object_set(self->position, "with-pulses", !self->compact, NULL);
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
    update(self);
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

    G_OBJECT_CLASS(class)->set_property = set_compact;
    g_object_class_install_property(
        G_OBJECT_CLASS(class), 1,
        g_param_spec_boolean("compact", NULL, NULL, FALSE,
                             G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));
    widget_class->map = rd6_jog_pad_map;
    widget_class->unmap = rd6_jog_pad_unmap;
    RD6_SET_TEMPLATE(class, "jog-pad");
    RD6_BIND_CHILDREN(class, Rd6JogPad, jog_negative, jog_positive, position, jog_fields,
                      jog_advice, make_ready, jog_notice);
    RD6_BIND_CALLBACKS(class, on_make_ready);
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

static void add_fields(Rd6JogPad *self)
{
    self->by_steps = g_object_new(GTK_TYPE_CHECK_BUTTON, "name", "jog_step", "label", _("Jog step"),
                                  "halign", GTK_ALIGN_START, "tooltip-text",
                                  _("Each press moves the axis by the jog step length"), NULL);
    self->fields[0] = rd6_jog_field_new(self->context, RD6_ROLE_JOG_SPEED, "jog_speed", NULL);
    self->fields[1] = rd6_jog_field_new(self->context, RD6_ROLE_WORK_SPEED, "work_speed", NULL);
    self->fields[2] = rd6_jog_field_new(self->context, RD6_ROLE_JOG_STEP, "jog_step_length",
                                        GTK_WIDGET(self->by_steps));
    for (gsize i = 0; i < G_N_ELEMENTS(self->fields); i++)
        gtk_box_append(self->jog_fields, GTK_WIDGET(self->fields[i]));
    g_signal_connect_swapped(self->by_steps, "toggled", G_CALLBACK(on_by_steps), self);
}

static void setup(Rd6JogPad *self)
{
    watch_pointer(self, self->jog_negative);
    watch_pointer(self, self->jog_positive);
    self->model = rd6_context_get_snapshot(self->context)->model;
    if (rd6_model_can(self->model, RD6_CAN_MOVE, NULL))
        add_fields(self);
    rd6_signal_connect(self->context, "changed", update, self);
    rd6_signal_connect(rd6_operation_get(self->context), "changed", update, self);
    rd6_signal_connect(self->context, "halted", let_go, self);
    /* A dialog ends the jog even if the desktop does not give it the focus. */
    rd6_signal_connect(gtk_window_get_toplevels(), "items-changed", let_go, self);
}
