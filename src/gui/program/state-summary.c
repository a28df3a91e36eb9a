#include "gui/program/state-summary.h"

#include "base/i18n.h"
#include "gui/operative/bit-lights.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/light.h"

struct _Rd6StateSummary {
    Rd6Page parent_instance;
    Rd6Context *context;
    GtkWidget *states, *alarms;
};

RD6_DEFINE_WIDGET(Rd6StateSummary, rd6_state_summary, RD6_TYPE_PAGE)

static void show_line(GtkWidget *light, const char *title, const char *names, Rd6LightState state,
                      const char *details)
{
    g_autofree char *text = g_strdup_printf("%s: %s", title, names);

    rd6_light_show(RD6_LIGHT(light), state, text);
    if (g_strcmp0(gtk_widget_get_tooltip_text(light), details) != 0)
        gtk_widget_set_tooltip_text(light, details);
}

static void update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6StateSummary *self = RD6_STATE_SUMMARY(page);
    const Rd6Reading *reading = &snapshot->reading;
    const char *none = C_("states or alarms", "none");

    if (!rd6_is_fresh(snapshot)) {
        show_line(self->states, _("States"), _("Unknown"), RD6_LIGHT_UNKNOWN, NULL);
        show_line(self->alarms, _("Alarms"), _("Unknown"), RD6_LIGHT_UNKNOWN, NULL);
        return;
    }

    g_autofree char *states = rd6_bits_describe(snapshot->model->states, reading->states);
    g_autofree char *alarms = rd6_bits_describe(snapshot->model->alarms, reading->alarms);
    g_autofree char *remedies = rd6_alarms_explain(snapshot->model->alarms, reading->alarms);

    if (reading->states == 0)
        show_line(self->states, _("States"), none, RD6_LIGHT_OFF, NULL);
    else if (reading->states & (RD6_WARNING_STATES | RD6_STATE_ALARM))
        show_line(self->states, _("States"), states, RD6_LIGHT_WARNING, states);
    else
        show_line(self->states, _("States"), states, RD6_LIGHT_ON, states);
    if (reading->alarms == 0)
        show_line(self->alarms, _("Alarms"), none, RD6_LIGHT_OFF, NULL);
    else
        show_line(self->alarms, _("Alarms"), alarms, RD6_LIGHT_ALARM, remedies);
}

static void rd6_state_summary_class_init(Rd6StateSummaryClass *class)
{
    RD6_PAGE_CLASS(class)->update = update;
}

static void setup(Rd6StateSummary *self)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);

    self->states = g_object_new(RD6_TYPE_LIGHT, "name", "program_states", NULL);
    self->alarms = g_object_new(RD6_TYPE_LIGHT, "name", "program_alarms", NULL);
    gtk_box_append(GTK_BOX(box), self->states);
    gtk_box_append(GTK_BOX(box), self->alarms);
    adw_bin_set_child(ADW_BIN(self), box);
}
