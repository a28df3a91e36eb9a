#include "gui/parameters/steps.h"

#include "base/i18n.h"
#include "gui/parameters/questions.h"
#include "gui/parameters/writer.h"
#include "gui/widgets/light.h"

struct _Rd6ParamSteps {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6ParamWriter *writer;
    Rd6Light *write_light, *zero_light, *save_light;
    GtkButton *step_write, *step_zero, *step_save;
    GtkLabel *write_remark, *limits_heading, *step_limits;
    guint count;
    gint64 preset;
};

G_DEFINE_FINAL_TYPE(Rd6ParamSteps, rd6_param_steps, GTK_TYPE_BOX)

static guint write_signal;

static void on_write(Rd6ParamSteps *self)
{
    g_signal_emit(self, write_signal, 0);
}

static void on_zero(Rd6ParamSteps *self)
{
    rd6_param_ask_to_set_zero(self->context, self->preset);
}

static void on_save(Rd6ParamSteps *self)
{
    rd6_param_writer_save(self->writer, NULL);
}

static void rd6_param_steps_class_init(Rd6ParamStepsClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    write_signal = rd6_signal_new(class, "write", G_TYPE_NONE);
    gtk_widget_class_set_template_from_resource(widget_class, RD6_UI("parameters-steps"));
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamSteps, write_light);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamSteps, zero_light);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamSteps, save_light);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamSteps, step_write);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamSteps, step_zero);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamSteps, step_save);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamSteps, write_remark);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamSteps, limits_heading);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamSteps, step_limits);
    gtk_widget_class_bind_template_callback(widget_class, on_write);
    gtk_widget_class_bind_template_callback(widget_class, on_zero);
    gtk_widget_class_bind_template_callback(widget_class, on_save);
}

static void setup(Rd6ParamSteps *self)
{
    self->writer = rd6_param_writer_get(self->context);
}

static void rd6_param_steps_init(Rd6ParamSteps *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}

/* Numbers the step, or hides it with its column if the model cannot do it. */
static void offer_step(Rd6ParamSteps *self, gpointer heading, const char *title,
                       Rd6Abilities abilities)
{
    gboolean offered =
        rd6_model_can(rd6_context_get_snapshot(self->context)->model, abilities, NULL);

    self->count += (guint)offered;
    g_autofree char *text = g_strdup_printf("%u. %s", self->count, title);
    g_object_set(heading, "label", text, NULL);
    gtk_widget_set_visible(gtk_widget_get_parent(heading), offered);
}

void rd6_param_steps_set_first(Rd6ParamSteps *self, const char *title, const char *button)
{
    offer_step(self, self->write_light, title, 0);
    offer_step(self, self->zero_light, _("Set the zero"), RD6_CAN_PRESET);
    offer_step(self, self->limits_heading, _("Check the limit switches"), RD6_CAN_MOVE);
    offer_step(self, self->save_light, _("Save in the unit"), RD6_CAN_SAVE);
    gtk_button_set_label(self->step_write, button);
}

static void show_step(Rd6Light *light, GtkButton *button, gboolean done, gboolean next,
                      const char *reason)
{
    rd6_light_show(light, done ? RD6_LIGHT_ON : RD6_LIGHT_OFF, NULL);
    rd6_control_set_reason(button, reason);
    rd6_widget_set_class(button, "suggested-action", next && !done && reason == NULL);
}

static void show_limits(Rd6ParamSteps *self, const Rd6Params *unit)
{
    g_autofree char *text = NULL;

    if (unit != NULL && rd6_model_can(unit->model, RD6_CAN_MOVE, NULL)) {
        Rd6Scale scale =
            rd6_param_scale(self->context, rd6_param_id(unit->model, RD6_ROLE_PRESET), unit);
        Rd6Limits limits = rd6_params_limits(unit);
        text = g_strdup_printf(
            _("They are now at %s and %s %s."), rd6_scale_text(scale, limits.negative).text,
            rd6_scale_text(scale, limits.positive).text, rd6_length_unit_symbol(scale.unit));
    }
    rd6_param_show_label(self->step_limits, text);
}

void rd6_param_steps_update(Rd6ParamSteps *self, const Rd6ParamChange *change, const char *problem,
                            gint64 since_us)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    const Rd6ParamWriterState *state = rd6_param_writer_get_state(self->writer);
    const Rd6Params *unit = rd6_param_unit_values(self->context);
    g_autoptr(GError) obstacle = NULL;

    gboolean written =
        problem == NULL && unit != NULL && snapshot->link == RD6_LINK_ONLINE &&
        (rd6_change_differences(change, unit) & rd6_params_settings(snapshot->model)) == 0;
    gboolean zeroed =
        written && state->zeroed_us > since_us && !rd6_param_writer_needs_zero(self->writer);
    gboolean saved = written && snapshot->unsaved == 0 &&
                     state->saved_us > MAX(since_us, MAX(state->zeroed_us, state->written_us));
    if (written) {
        self->preset = rd6_params_has(change->keys, rd6_param_id(snapshot->model, RD6_ROLE_PRESET))
                           ? rd6_params_get(&change->to, RD6_ROLE_PRESET)
                           : rd6_params_get(unit, RD6_ROLE_PRESET);
    }

    if (problem == NULL && !rd6_snapshot_allows(snapshot, RD6_NEED_STANDSTILL, &obstacle))
        problem = obstacle->message;
    /* The preset is in pulses of the new scaling, so it means something else before step 1. */
    const char *later = problem == NULL && !written ? _("Do step 1 first.") : problem;
    show_step(self->write_light, self->step_write, written, TRUE, problem);
    show_step(self->zero_light, self->step_zero, zeroed, TRUE, later);
    show_step(self->save_light, self->step_save, saved, zeroed, later);
    rd6_param_show_label(self->write_remark, written ? _("The unit holds these values.") : problem);
    show_limits(self, unit);
}
