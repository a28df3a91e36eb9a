#include "gui/operative/ready-steps.h"

#include "base/i18n.h"
#include "gui/operative/operation.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/light.h"

struct _Rd6ReadySteps {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6Light *control_light;
    Rd6Light *emergency_light;
    Rd6Light *alarm_light;
    GtkButton *pc_control;
    GtkWidget *release_emergency;
    GtkWidget *reset_alarm;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6ReadySteps, rd6_ready_steps, GTK_TYPE_BOX)

static void show_step(Rd6Light *light, gpointer button, gboolean done, gboolean next)
{
    rd6_light_show(light, done ? RD6_LIGHT_ON : RD6_LIGHT_OFF, NULL);
    rd6_widget_set_class(button, "suggested-action", next && gtk_widget_get_sensitive(button));
}

/* Enabled while it has something to do. */
static void require_control(GtkWidget *button, const Rd6Snapshot *snapshot, gboolean done,
                            const char *done_reason)
{
    if (done)
        rd6_control_set_reason(button, done_reason);
    else
        rd6_control_needs(button, snapshot, RD6_NEED_CONTROL);
}

void rd6_ready_steps_update(Rd6ReadySteps *self, const Rd6Snapshot *snapshot)
{
    gboolean controlled = snapshot->link == RD6_LINK_ONLINE && snapshot->in_control;
    gboolean released = controlled && !snapshot->emergency_held;
    gboolean clear = controlled && snapshot->reading.alarms == 0;

    rd6_button_set_label(self->pc_control, controlled ? _("Return Control") : _("Take Control"));
    if (!controlled && *snapshot->conflict != '\0')
        rd6_control_set_reason(self->pc_control, snapshot->conflict);
    else
        rd6_control_needs(self->pc_control, snapshot, RD6_NEED_MODEL);
    /* A step that is done hands the focus on, though never to a control that moves the axis. */
    if (clear && gtk_widget_is_focus(self->reset_alarm))
        gtk_widget_grab_focus(GTK_WIDGET(self->pc_control));
    require_control(self->reset_alarm, snapshot, clear, _("No alarm is active."));
    if (released && gtk_widget_is_focus(self->release_emergency))
        gtk_widget_grab_focus(clear ? GTK_WIDGET(self->pc_control) : self->reset_alarm);
    require_control(self->release_emergency, snapshot, released, _("The emergency is released."));

    show_step(self->control_light, self->pc_control, controlled, !controlled);
    show_step(self->emergency_light, self->release_emergency, released, !released);
    show_step(self->alarm_light, self->reset_alarm, clear, released && !clear);
}

static void on_pc_control(Rd6ReadySteps *self)
{
    Rd6Operation *operation = rd6_operation_get(self->context);

    if (rd6_context_get_snapshot(self->context)->in_control)
        rd6_operation_return_control(operation);
    else
        rd6_operation_ask_for_control(operation, G_CALLBACK(rd6_operation_take_control), operation);
}

static void rd6_ready_steps_class_init(Rd6ReadyStepsClass *class)
{
    RD6_SET_TEMPLATE(class, "ready-steps");
    RD6_BIND_CHILDREN(class, Rd6ReadySteps, control_light, emergency_light, alarm_light, pc_control,
                      release_emergency, reset_alarm);
    RD6_BIND_CALLBACKS(class, on_pc_control);
}

static void setup(Rd6ReadySteps *self)
{
    rd6_signal_connect(self->release_emergency, "clicked", rd6_operation_release_emergency,
                       rd6_operation_get(self->context));
    rd6_signal_connect(self->reset_alarm, "clicked", rd6_operation_reset_alarms,
                       rd6_operation_get(self->context));
}
