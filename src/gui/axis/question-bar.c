#include "gui/axis/question-bar.h"

#include "base/i18n.h"
#include "gui/context.h"
#include "gui/preferences.h"
#include "gui/widgets/controls.h"

#define OFFERED_KEY "travel-per-turn-offered"

struct _Rd6AxisQuestionBar {
    GtkBox parent_instance;
    Rd6Context *context;
    GtkLabel *question;
    Rd6Length old_travel; /* not known once it has been offered */
};

G_DEFINE_FINAL_TYPE(Rd6AxisQuestionBar, rd6_axis_question_bar, GTK_TYPE_BOX)

static GSettings *get_preferences(Rd6AxisQuestionBar *self)
{
    return rd6_workspace_get_preferences(rd6_context_get_workspace(self->context));
}

static gboolean is_demo(Rd6AxisQuestionBar *self)
{
    return rd6_workspace_get_sim(rd6_context_get_workspace(self->context)) != NULL;
}

/* NULL if there is none. */
static char *make_question(Rd6AxisQuestionBar *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);

    if (!rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, NULL))
        return NULL;
    if (snapshot->axis.recognition == RD6_AXIS_CANDIDATE)
        return g_strdup_printf(_("Is this the axis %s? Another unit could look the same. Positions "
                                 "are in pulses until you answer."),
                               rd6_axis_label_describe(&snapshot->axis.candidate).text);
    if (snapshot->axis.may_be_other && !is_demo(self))
        return g_strdup(
            snapshot->axis.needs_preset
                ? _("All new units look the same. Is this the unit whose zero is no longer valid?")
                : _("All new units look the same. Is this the same unit as before? If not, the "
                    "earlier events, trace and target are cleared."));
    if (!rd6_travel_is_known(self->old_travel) ||
        rd6_travel_is_known(snapshot->axis.label.travel_per_turn) ||
        rd6_context_get_title(self->context) != NULL || is_demo(self))
        return NULL;
    return g_strdup_printf(_("Each axis now has its own travel per turn. Your earlier setting was "
                             "%s. Is that right for this axis?"),
                           rd6_length_text(self->old_travel).text);
}

static void update(Rd6AxisQuestionBar *self)
{
    g_autofree char *question = make_question(self);

    gtk_widget_set_visible(GTK_WIDGET(self), question != NULL);
    if (question != NULL)
        rd6_label_set(self->question, question);
}

static void answer(Rd6AxisQuestionBar *self, gboolean yes)
{
    const Rd6AxisState *axis = &rd6_context_get_snapshot(self->context)->axis;
    Rd6AxisLabel label = axis->label;

    /* The context tells the user of a record that cannot be kept. */
    if (axis->recognition == RD6_AXIS_CANDIDATE || axis->may_be_other) {
        rd6_session_call_async(rd6_context_get_session(self->context),
                               yes ? rd6_unit_confirm_axis : rd6_unit_refuse_axis, NULL, NULL);
        return;
    }
    label.travel_per_turn = self->old_travel;
    if (yes && rd6_travel_is_known(self->old_travel))
        rd6_context_label_axis(self->context, &label);
    self->old_travel = RD6_NO_TRAVEL;
    g_settings_set_boolean(get_preferences(self), OFFERED_KEY, TRUE);
    update(self);
}

static void on_yes(Rd6AxisQuestionBar *self)
{
    answer(self, TRUE);
}

static void on_no(Rd6AxisQuestionBar *self)
{
    answer(self, FALSE);
}

static void rd6_axis_question_bar_class_init(Rd6AxisQuestionBarClass *class)
{
}

static void setup(Rd6AxisQuestionBar *self)
{
    GSettings *preferences = get_preferences(self);
    Rd6Length old = {rd6_preferences_get_unit(preferences),
                     g_settings_get_double(preferences, "travel-per-turn")};

    if (!g_settings_get_boolean(preferences, OFFERED_KEY) && rd6_travel_check(old, NULL))
        self->old_travel = old;
    rd6_signal_connect(self->context, "changed", update, self);
    update(self);
}

static void add_button(Rd6AxisQuestionBar *self, const char *id, const char *label, GCallback func)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "name", id, "label", label, "valign", GTK_ALIGN_CENTER, NULL);

    g_signal_connect_swapped(button, "clicked", func, self);
    gtk_box_append(GTK_BOX(self), button);
}

static void rd6_axis_question_bar_init(Rd6AxisQuestionBar *self)
{
    self->question =
        g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "xalign", 0.0, "hexpand", TRUE, NULL);
    gtk_box_set_spacing(GTK_BOX(self), 8);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->question));
    add_button(self, "axis_no", _("No"), G_CALLBACK(on_no));
    add_button(self, "axis_yes", _("Yes"), G_CALLBACK(on_yes));
    gtk_widget_add_css_class(GTK_WIDGET(self), "axis-question");
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}
