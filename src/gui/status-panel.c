#include "gui/status-panel.h"

#include "base/i18n.h"
#include "gui/axis/name-button.h"
#include "gui/halt-buttons.h"
#include "gui/serial/listening.h"
#include "gui/units.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/light.h"
#include "gui/widgets/position-label.h"
#include "model/registry.h"

struct _Rd6StatusPanel {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6Light *link_light;
    GtkLabel *link_detail;
    GtkWidget *confirm_model;
    Rd6Light *axis_light;
    GtkWidget *halts, *halt_remark, *no_halts;
    Rd6PositionLabel *status_position;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6StatusPanel, rd6_status_panel, GTK_TYPE_BOX)

static void show_link(Rd6Light *light, const Rd6Snapshot *snapshot)
{
    if (snapshot->link == RD6_LINK_CLOSED)
        rd6_light_show(light, RD6_LIGHT_OFF, _("Not connected"));
    else if (snapshot->link == RD6_LINK_PORT_GONE)
        rd6_light_show(light, RD6_LIGHT_ALARM, _("Port not available"));
    /* On Profibus we listen for some seconds before the first request. */
    else if (snapshot->link == RD6_LINK_SILENT && snapshot->counts.transmitted == 0 &&
             *snapshot->problem == '\0')
        rd6_light_show(light, RD6_LIGHT_UNKNOWN, _("Connecting…"));
    else if (snapshot->link == RD6_LINK_SILENT)
        rd6_light_show(light, RD6_LIGHT_ALARM, _("No reply"));
    else if (*snapshot->conflict != '\0')
        rd6_light_show(light, RD6_LIGHT_ALARM, _("Line conflict"));
    else if (rd6_snapshot_needs_confirmation(snapshot))
        rd6_light_show(light, RD6_LIGHT_WARNING, _("Unexpected values"));
    else if (!snapshot->fits_model)
        rd6_light_show(light, RD6_LIGHT_WARNING, rd6_model_other_text(snapshot->model));
    else
        rd6_light_show(light, RD6_LIGHT_ON, _("Connected"));
}

/* An axis outside the recipe may run a program meanwhile, which has an activity of its own. */
static const char *describe_sequence(Rd6Context *context)
{
    double fraction;

    return rd6_workspace_runs_recipe(rd6_context_get_workspace(context)) &&
                   rd6_context_get_activity(context, &fraction) == NULL
               ? _("Recipe running")
               : _("Program running");
}

static void show_axis(Rd6Light *light, Rd6Context *context, const Rd6Snapshot *snapshot)
{
    if (snapshot->halt_pending && snapshot->link != RD6_LINK_CLOSED && !rd6_is_fresh(snapshot))
        rd6_light_show(light, RD6_LIGHT_ALARM, _("Halt not confirmed"));
    else if (!rd6_is_fresh(snapshot) || !snapshot->fits_model)
        rd6_light_show(light, RD6_LIGHT_UNKNOWN, _("State unknown"));
    else if (rd6_model_can(snapshot->model, RD6_CAN_MOVE, NULL) &&
             snapshot->reading.alarms == RD6_ALARM_EMERGENCY)
        rd6_light_show(light, RD6_LIGHT_ALARM, _("In emergency"));
    else if (snapshot->reading.alarms != 0)
        rd6_light_show(light, RD6_LIGHT_ALARM, _("Alarm"));
    else if (snapshot->in_sequence)
        rd6_light_show(light, RD6_LIGHT_WARNING, describe_sequence(context));
    else if (snapshot->moving)
        rd6_light_show(light, RD6_LIGHT_WARNING, rd6_model_text(snapshot->model, RD6_TEXT_MOVING));
    else if (snapshot->stalled)
        rd6_light_show(light, RD6_LIGHT_ALARM, _("Stalled"));
    else if (snapshot->reading.unknown_states & RD6_STATE_RUNNING)
        rd6_light_show(light, RD6_LIGHT_UNKNOWN, _("State unknown"));
    else if (snapshot->in_control)
        rd6_light_show(light, RD6_LIGHT_ON, _("Under PC control"));
    else
        rd6_light_show(light, RD6_LIGHT_OFF, rd6_model_text(snapshot->model, RD6_TEXT_IDLE));
}

static void update(Rd6StatusPanel *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    /* The snapshot names the demo's port in the language of the time it was connected. */
    gboolean demo = rd6_workspace_get_sim(rd6_context_get_workspace(self->context)) != NULL;
    const char *port = demo ? _("Simulator") : snapshot->port;
    /* Translators: a port's name and a node address */
    g_autofree char *detail =
        g_strdup_printf(_("%s, node %s"), port, rd6_node_text(&snapshot->settings).text);

    if (rd6_listening_get_listener(rd6_listening_get(self->context)) != NULL)
        rd6_light_show(self->link_light, RD6_LIGHT_WARNING, _("Listening only"));
    else
        show_link(self->link_light, snapshot);
    rd6_label_set(self->link_detail, detail);
    gtk_widget_set_visible(GTK_WIDGET(self->link_detail), snapshot->link != RD6_LINK_CLOSED);
    gtk_widget_set_visible(self->confirm_model, rd6_snapshot_needs_confirmation(snapshot));
    show_axis(self->axis_light, self->context, snapshot);
    rd6_position_label_show_axis(self->status_position, snapshot);
    gtk_widget_set_visible(GTK_WIDGET(self->status_position),
                           rd6_quantity(snapshot->model, RD6_QUANTITY_POSITION) != NULL);

    gboolean can_halt = rd6_units_any_axis(rd6_context_get_workspace(self->context));
    gtk_widget_set_visible(self->halts, can_halt);
    gtk_widget_set_visible(self->halt_remark, can_halt);

    const char *no_halts = rd6_model_text(snapshot->model, RD6_TEXT_NO_HALTS);
    rd6_label_show(GTK_LABEL(self->no_halts), can_halt ? NULL : no_halts);
}

static void on_model_assumed(GObject *session, GAsyncResult *result, gpointer context)
{
    g_autoptr(GError) error = NULL;

    if (!rd6_session_finish(RD6_SESSION(session), result, &error))
        rd6_context_toast(context, "%s", error->message);
}

static void on_model_answer(gboolean accepted, gpointer context)
{
    if (accepted)
        rd6_session_call_async(rd6_context_get_session(context), rd6_unit_assume_model,
                               on_model_assumed, context);
}

static void on_confirm_model(Rd6StatusPanel *self)
{
    g_autofree char *body = g_strjoin(
        "\n\n", rd6_context_get_snapshot(self->context)->problem,
        _("Check the label on the unit. On another model, the same commands can move the axis in "
          "an unexpected way. Your answer applies until you disconnect."),
        NULL);

    rd6_confirm_on_axis(self->context, _("Is This Unit an RD6?"), body, _("It _Is an RD6"), TRUE,
                        on_model_answer, self->context);
}

static void rd6_status_panel_class_init(Rd6StatusPanelClass *class)
{
    RD6_SET_TEMPLATE(class, "status-panel", RD6_TYPE_AXIS_NAME_BUTTON, RD6_TYPE_HALT_BUTTONS);
    RD6_BIND_CHILDREN(class, Rd6StatusPanel, link_light, link_detail, axis_light, status_position,
                      confirm_model, halts, halt_remark, no_halts);
    RD6_BIND_CALLBACKS(class, on_confirm_model);
}

static void setup(Rd6StatusPanel *self)
{
    rd6_signal_connect(self->context, "changed", update, self);
    rd6_signal_connect(rd6_listening_get(self->context), "changed", update, self);
    update(self);
}
