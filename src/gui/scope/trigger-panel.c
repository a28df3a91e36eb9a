/* Setting and arming the trigger. */
#include "gui/scope/page-widgets.h"

#include "base/i18n.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/light.h"
#include "gui/widgets/notice.h"

#include <math.h>

struct _Rd6TriggerPanel {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6Scope *scope;
    Rd6ScopeState *state; /* the scope's */
    GtkWidget *trigger_settings, *threshold;
    GtkDropDown *trigger_kind, *trigger_channel;
    GtkEditable *trigger_level;
    GtkLabel *level_unit;
    GtkSpinButton *time_before, *time_after;
    GtkCheckButton *repeat;
    GtkButton *arm;
    Rd6Light *trigger_light;
    Rd6Notice *trigger_notice;
    Rd6Legend legend; /* of the live trace, when `channels` were listed */
    Rd6Channel channels[RD6_N_CHANNELS];
    Rd6ChannelFormat format; /* in which the level is written */
    gboolean is_ready;       /* its widgets show the model, so their changes are the user's */
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6TriggerPanel, rd6_trigger_panel, GTK_TYPE_BOX)

static Rd6TriggerState get_trigger_state(Rd6TriggerPanel *self)
{
    return rd6_recorder_get_trigger_state(rd6_scope_get_recorder(self->scope));
}

/* The level keeps its meaning when the display scale changes. */
static void show_level(Rd6TriggerPanel *self, const Rd6Trigger *trigger)
{
    Rd6ChannelFormat format =
        rd6_channel_format(&self->legend, trigger->channel, rd6_context_get_scale(self->context));

    if (format.factor == self->format.factor && format.unit == self->format.unit)
        return;
    self->format = format;
    rd6_label_set(self->level_unit, format.unit);
    gtk_editable_set_text(self->trigger_level,
                          rd6_decimal_text(trigger->level * format.factor, 6).text);
}

static const Rd6Legend *get_live_legend(Rd6TriggerPanel *self)
{
    return rd6_trace_get_legend(rd6_recorder_get_trace(rd6_scope_get_recorder(self->scope)));
}

static void list_channels(Rd6TriggerPanel *self)
{
    Rd6Trigger *trigger = &self->state->trigger;
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    gboolean was_ready = self->is_ready;
    guint count = 0, selected = 0;

    self->legend = *get_live_legend(self);
    for (Rd6Channel channel = 0; channel < RD6_N_CHANNELS; channel++) {
        if (!rd6_scope_has_channel(self->scope, &self->legend, channel))
            continue;
        gtk_string_list_append(labels,
                               rd6_channel_format(&self->legend, channel, RD6_SCALE_PULSES).label);
        selected = channel == trigger->channel ? count : selected;
        self->channels[count++] = channel;
    }
    trigger->channel = self->channels[selected];
    self->is_ready = FALSE;
    gtk_drop_down_set_model(self->trigger_channel, G_LIST_MODEL(labels));
    gtk_drop_down_set_selected(self->trigger_channel, selected);
    self->is_ready = was_ready;
}

void rd6_trigger_panel_update(Rd6TriggerPanel *self)
{
    const Rd6Trigger *trigger = &self->state->trigger;
    Rd6TriggerState state = get_trigger_state(self);
    gboolean is_off = state == RD6_TRIGGER_OFF;

    if (!rd6_legend_equal(&self->legend, get_live_legend(self)))
        list_channels(self);
    show_level(self, trigger);
    gtk_widget_set_visible(self->threshold, rd6_trigger_has_level(trigger));
    rd6_control_set_reason(self->trigger_settings,
                           is_off ? NULL : _("Disarm the trigger to change it."));
    rd6_button_set_label(self->arm, is_off ? _("Arm") : _("Disarm"));
    rd6_widget_set_class(self->arm, "suggested-action", is_off);
    if (is_off)
        rd6_light_show(self->trigger_light, RD6_LIGHT_OFF, _("Not armed"));
    else if (state == RD6_TRIGGER_ARMED)
        rd6_light_show(self->trigger_light, RD6_LIGHT_WARNING, _("Armed and waiting"));
    else
        rd6_light_show(self->trigger_light, RD6_LIGHT_ON, _("Triggered; recording"));
}

static gboolean read_level(Rd6TriggerPanel *self, GError **error)
{
    double level;

    if (!rd6_parse_decimal(gtk_editable_get_text(self->trigger_level), &level, error))
        return FALSE;
    self->state->trigger.level = level / self->format.factor;
    return TRUE;
}

static void on_level_changed(Rd6TriggerPanel *self)
{
    rd6_widget_set_class(self->trigger_level, "error", FALSE);
    read_level(self, NULL);
}

static void on_setting_changed(Rd6TriggerPanel *self)
{
    Rd6Trigger *trigger = &self->state->trigger;
    guint selected = gtk_drop_down_get_selected(self->trigger_channel);
    Rd6Channel channel = selected < RD6_N_CHANNELS ? self->channels[selected] : trigger->channel;

    if (!self->is_ready)
        return;
    if (channel != trigger->channel) {
        trigger->level = 0;
        self->format.unit = NULL;
    }
    trigger->kind = gtk_drop_down_get_selected(self->trigger_kind);
    trigger->channel = channel;
    trigger->before_us = llround(gtk_spin_button_get_value(self->time_before) * G_USEC_PER_SEC);
    trigger->after_us = llround(gtk_spin_button_get_value(self->time_after) * G_USEC_PER_SEC);
    trigger->repeats = gtk_check_button_get_active(self->repeat);
    rd6_trigger_panel_update(self);
}

static void on_arm(Rd6TriggerPanel *self)
{
    const Rd6Trigger *trigger = &self->state->trigger;
    g_autoptr(GError) error = NULL;

    gtk_spin_button_update(self->time_before);
    gtk_spin_button_update(self->time_after);
    if (get_trigger_state(self) != RD6_TRIGGER_OFF) {
        rd6_recorder_arm(rd6_scope_get_recorder(self->scope), NULL);
    } else if (!rd6_trigger_has_level(trigger) || read_level(self, &error)) {
        rd6_recorder_arm(rd6_scope_get_recorder(self->scope), trigger);
        rd6_scope_show_live(self->scope);
    }
    rd6_widget_set_class(self->trigger_level, "error", error != NULL);
    rd6_notice_show_error(self->trigger_notice, error);
    rd6_scope_changed(self->scope);
}

static void rd6_trigger_panel_class_init(Rd6TriggerPanelClass *class)
{
    RD6_SET_TEMPLATE(class, "scope-trigger");
    RD6_BIND_CHILDREN(class, Rd6TriggerPanel, trigger_settings, threshold, trigger_kind,
                      trigger_channel, trigger_level, level_unit, time_before, time_after, repeat,
                      arm, trigger_light, trigger_notice);
    RD6_BIND_CALLBACKS(class, on_setting_changed, on_level_changed, on_arm);
}

static void setup(Rd6TriggerPanel *self)
{
    self->scope = rd6_scope_get(self->context);
    self->state = rd6_scope_get_state(self->scope);

    const Rd6Trigger *trigger = &self->state->trigger;

    list_channels(self);
    gtk_drop_down_set_selected(self->trigger_kind, trigger->kind);
    gtk_spin_button_set_value(self->time_before, (double)trigger->before_us / G_USEC_PER_SEC);
    gtk_spin_button_set_value(self->time_after, (double)trigger->after_us / G_USEC_PER_SEC);
    gtk_check_button_set_active(self->repeat, trigger->repeats);
    show_level(self, trigger);
    self->is_ready = TRUE;
}
