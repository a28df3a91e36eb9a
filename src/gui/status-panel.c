#include "gui/status-panel.h"

#include "base/i18n.h"
#include "gui/page.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/light.h"
#include "gui/widgets/position-label.h"

struct _Rd6StatusPanel {
    GtkBox parent_instance;
    Rd6Light *link_light;
    GtkLabel *link_detail;
    Rd6Light *axis_light;
    Rd6PositionLabel *status_position;
    GtkWidget *stop;
    GtkWidget *emergency;
};

G_DEFINE_FINAL_TYPE(Rd6StatusPanel, rd6_status_panel, GTK_TYPE_BOX)

static void show_link(Rd6Light *light, const Rd6Snapshot *snapshot)
{
    if (snapshot->link == RD6_LINK_CLOSED)
        rd6_light_show(light, RD6_LIGHT_OFF, _("Not connected"));
    else if (snapshot->link == RD6_LINK_PORT_GONE)
        rd6_light_show(light, RD6_LIGHT_ALARM, _("Port has gone"));
    else if (snapshot->link == RD6_LINK_SILENT)
        rd6_light_show(light, RD6_LIGHT_ALARM, _("No answer"));
    else if (!snapshot->is_rd6)
        rd6_light_show(light, RD6_LIGHT_WARNING, _("Not an RD6"));
    else
        rd6_light_show(light, RD6_LIGHT_ON, _("Connected"));
}

static void show_axis(Rd6Light *light, const Rd6Snapshot *snapshot)
{
    if (!rd6_is_fresh(snapshot) || !snapshot->is_rd6)
        rd6_light_show(light, RD6_LIGHT_UNKNOWN, _("State unknown"));
    else if (snapshot->reading.alarms == RD6_ALARM_EMERGENCY)
        rd6_light_show(light, RD6_LIGHT_ALARM, _("In emergency"));
    else if (snapshot->reading.alarms != 0)
        rd6_light_show(light, RD6_LIGHT_ALARM, _("Alarm"));
    else if (snapshot->reading.states & RD6_STATE_RUNNING)
        rd6_light_show(light, RD6_LIGHT_WARNING, _("Moving"));
    else if (snapshot->in_control)
        rd6_light_show(light, RD6_LIGHT_ON, _("Under PC control"));
    else
        rd6_light_show(light, RD6_LIGHT_OFF, _("Watching only"));
}

static void update(Rd6StatusPanel *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(rd6_context_get());
    /* The snapshot names the demo's port in the language of the time it was connected. */
    gboolean demo = rd6_context_get_sim(rd6_context_get()) != NULL;
    const char *port = demo ? _("Simulator") : snapshot->port;
    /* Translators: a port's name and a node address */
    g_autofree char *detail = g_strdup_printf(_("%s, node %u"), port, snapshot->settings.node);

    show_link(self->link_light, snapshot);
    rd6_label_set(self->link_detail, detail);
    gtk_widget_set_visible(GTK_WIDGET(self->link_detail), snapshot->link != RD6_LINK_CLOSED);
    show_axis(self->axis_light, snapshot);
    rd6_position_label_show_axis(self->status_position, snapshot);
}

static void halt(gboolean (*how)(Rd6Context *context, GError **error))
{
    g_autoptr(GError) error = NULL;

    if (!how(rd6_context_get(), &error))
        rd6_context_toast(rd6_context_get(), "%s", error->message);
}

static void on_stop(void)
{
    halt(rd6_context_stop);
}

static void on_emergency(void)
{
    halt(rd6_context_emergency);
}

static void on_pressed(GtkGesture *gesture)
{
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    g_signal_emit_by_name(gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(gesture)),
                          "clicked");
}

/* A halt must not wait for the release, nor be lost when the pointer slips off the button. */
static void click_on_press(GtkWidget *button)
{
    GtkEventController *click = GTK_EVENT_CONTROLLER(gtk_gesture_click_new());

    gtk_event_controller_set_propagation_phase(click, GTK_PHASE_CAPTURE);
    g_signal_connect(click, "pressed", G_CALLBACK(on_pressed), NULL);
    gtk_widget_add_controller(button, click);
}

static void rd6_status_panel_class_init(Rd6StatusPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, RD6_UI("status-panel"));
    gtk_widget_class_bind_template_child(widget_class, Rd6StatusPanel, link_light);
    gtk_widget_class_bind_template_child(widget_class, Rd6StatusPanel, link_detail);
    gtk_widget_class_bind_template_child(widget_class, Rd6StatusPanel, axis_light);
    gtk_widget_class_bind_template_child(widget_class, Rd6StatusPanel, status_position);
    gtk_widget_class_bind_template_child(widget_class, Rd6StatusPanel, stop);
    gtk_widget_class_bind_template_child(widget_class, Rd6StatusPanel, emergency);
    gtk_widget_class_bind_template_callback(widget_class, on_stop);
    gtk_widget_class_bind_template_callback(widget_class, on_emergency);
}

static void rd6_status_panel_init(Rd6StatusPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    click_on_press(self->stop);
    click_on_press(self->emergency);
    g_signal_connect_object(rd6_context_get(), "changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
    update(self);
}
