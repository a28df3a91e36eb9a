/* The view "Scaling": the assistant that turns the machine's mechanics into parameters. */
#include "base/error.h"
#include "base/i18n.h"
#include "gui/parameters/questions.h"
#include "gui/parameters/steps.h"
#include "gui/widgets/notice.h"
#include "parameters/scaling.h"

#define MAX_CHARACTERS 24

typedef enum {
    PITCH,
    RATIO,
    RESOLUTION,
    REFERENCE,
    LOWEST,
    HIGHEST,
    N_FIELDS
} Field;

static const struct {
    const char *id, *label, *help, *initial;
} fields[N_FIELDS] = {
    [PITCH] = {"pitch", N_("Travel per turn"),
               N_("In one turn of the screw (its pitch), pulley or table."), ""},
    [RATIO] = {"ratio", N_("Gear ratio"),
               N_("Turns of the unit's shaft for that turn, such as 5 or 50:3."), "1"},
    [RESOLUTION] = {"resolution", N_("Resolution"), N_("The travel that you want for one pulse."),
                    "0.01"},
    [REFERENCE] = {"reference", N_("Reference position"),
                   N_("Where the axis will be when you set the zero."), "0"},
    [LOWEST] = {"lowest", N_("Lowest position"), N_("Leave empty for the maximum travel."), ""},
    [HIGHEST] = {"highest", N_("Highest position"), N_("Leave empty for the maximum travel."), ""},
};

/* --- What is typed, which outlasts the view --- */

G_DECLARE_FINAL_TYPE(Rd6ScalingForm, rd6_scaling_form, RD6, SCALING_FORM, GObject)

struct _Rd6ScalingForm {
    GObject parent_instance;
    Rd6LengthUnit unit;
    char text[N_FIELDS][4 * MAX_CHARACTERS + 1];
    gint64 edited_us;
    double proposed_travel_per_turn;
};

G_DEFINE_FINAL_TYPE(Rd6ScalingForm, rd6_scaling_form, G_TYPE_OBJECT)

static void rd6_scaling_form_class_init(Rd6ScalingFormClass *class)
{
}

static void rd6_scaling_form_init(Rd6ScalingForm *self)
{
    self->unit = RD6_LENGTH_MM;
    for (Field field = 0; field < N_FIELDS; field++)
        g_strlcpy(self->text[field], fields[field].initial, sizeof self->text[field]);
}

static Rd6ScalingForm *get_form(Rd6Context *context)
{
    return rd6_context_get_page_model(context, rd6_scaling_form_get_type());
}

static gboolean read_number(Rd6Context *context, Field field, double *value, GError **error)
{
    const char *text = get_form(context)->text[field];

    if (*text == '\0' && (field == LOWEST || field == HIGHEST))
        return TRUE;
    if (*text == '\0')
        return rd6_fail(error, RD6_ERROR_REFUSED, _("Fill in “%s”."), _(fields[field].label));
    if (field == RATIO)
        return rd6_gear_ratio_parse(text, value, error);
    if (rd6_parse_decimal(text, value, error))
        return TRUE;
    g_prefix_error(error, "%s: ", _(fields[field].label));
    return FALSE;
}

/* RD6_ERROR_REFUSED means that the form is not complete, and nothing is wrong yet. */
static gboolean propose(Rd6Context *context, Rd6Proposal *proposal, GError **error)
{
    const Rd6ScalingForm *form = get_form(context);
    const Rd6Params *unit = rd6_param_unit_values(context);
    Rd6Params factory = rd6_params_factory(rd6_context_get_snapshot(context)->model);
    double value[N_FIELDS] = {0};

    for (Field field = 0; field < N_FIELDS; field++) {
        if (!read_number(context, field, &value[field], error))
            return FALSE;
    }
    Rd6Mechanics mechanics = {
        .unit = form->unit,
        .pitch = value[PITCH],
        .gear_ratio = value[RATIO],
        .resolution = value[RESOLUTION],
        .reference = value[REFERENCE],
        .has_lowest = *form->text[LOWEST] != '\0',
        .has_highest = *form->text[HIGHEST] != '\0',
        .lowest = value[LOWEST],
        .highest = value[HIGHEST],
    };
    return rd6_scaling_propose(&mechanics, unit != NULL ? unit : &factory, proposal, error);
}

/* --- The view --- */

G_DECLARE_FINAL_TYPE(Rd6ParamScalingView, rd6_param_scaling_view, RD6, PARAM_SCALING_VIEW, Rd6Page)

struct _Rd6ParamScalingView {
    Rd6Page parent_instance;
    Rd6Context *context;
    GtkBox *form;
    GtkDropDown *form_unit;
    GtkLabel *proposal;
    Rd6Notice *accuracy;
    Rd6ParamSteps *steps;

    GtkEditable *entries[N_FIELDS];
    GtkLabel *units[N_FIELDS];
};

G_DEFINE_FINAL_TYPE(Rd6ParamScalingView, rd6_param_scaling_view, RD6_TYPE_PAGE)

static void on_edited(Rd6ParamScalingView *self)
{
    Rd6ScalingForm *form = get_form(self->context);

    form->unit = RD6_LENGTH_MM + gtk_drop_down_get_selected(self->form_unit);
    form->edited_us = g_get_monotonic_time();
    for (Field field = 0; field < N_FIELDS; field++) {
        g_strlcpy(form->text[field], gtk_editable_get_text(self->entries[field]),
                  sizeof form->text[field]);
        g_strstrip(form->text[field]);
    }
    rd6_page_update(RD6_PAGE(self));
}

static void use_display_unit(Rd6Context *context)
{
    const Rd6ScalingForm *form = get_form(context);

    rd6_context_set_travel(context, (Rd6Length){form->unit, form->proposed_travel_per_turn});
}

static void on_write(Rd6ParamScalingView *self)
{
    Rd6Proposal proposal;

    if (!propose(self->context, &proposal, NULL))
        return;
    get_form(self->context)->proposed_travel_per_turn = proposal.travel_per_turn;
    rd6_param_ask_to_write(
        self->context, _("Write the Scaling?"),
        _("The other lengths are converted, so they stay the same on the machine. Speeds stay in "
          "rpm. Targets in pulses in the PLC or in a program will lead to different positions."),
        _("_Write"), &proposal.change, use_display_unit);
}

static char *describe(const Rd6Proposal *proposal)
{
    g_autofree char *lowest = rd6_scale_describe(proposal->scale, proposal->limits.negative);
    g_autofree char *highest = rd6_scale_describe(proposal->scale, proposal->limits.positive);
    const Rd6Params *to = &proposal->change.to;

    return g_strdup_printf(_("Distance per revolution %s, preset %s, positive delta %s, negative "
                             "delta %s.\nLimit switches at %s and %s."),
                           rd6_integer_text(rd6_params_get(to, RD6_ROLE_SCALING)).text,
                           rd6_integer_text(proposal->preset).text,
                           rd6_integer_text(rd6_params_get(to, RD6_ROLE_POSITIVE_DELTA)).text,
                           rd6_integer_text(rd6_params_get(to, RD6_ROLE_NEGATIVE_DELTA)).text,
                           lowest, highest);
}

static void update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6ParamScalingView *self = RD6_PARAM_SCALING_VIEW(page);
    g_autoptr(GError) error = NULL;
    Rd6Proposal proposal;

    for (Field field = 0; field < N_FIELDS; field++)
        rd6_label_set(self->units[field],
                      field != RATIO ? rd6_length_unit_symbol(get_form(self->context)->unit) : "");
    if (!propose(self->context, &proposal, &error)) {
        rd6_param_show_label(self->proposal, NULL);
        rd6_notice_show(self->accuracy,
                        error->code == RD6_ERROR_REFUSED ? RD6_NOTICE_INFO : RD6_NOTICE_ERROR,
                        error->message);
        rd6_param_steps_update(self->steps, NULL, _("Describe the machine first."), 0);
        return;
    }

    g_autofree char *values = describe(&proposal);
    g_autofree char *accuracy = rd6_proposal_explain(&proposal);
    rd6_param_show_label(self->proposal, values);
    rd6_notice_show(self->accuracy, proposal.exact ? RD6_NOTICE_INFO : RD6_NOTICE_WARNING,
                    accuracy);
    rd6_change_set(&proposal.change, rd6_param_id(snapshot->model, RD6_ROLE_PRESET),
                   proposal.preset);
    rd6_param_steps_update(self->steps, &proposal.change, NULL, get_form(self->context)->edited_us);
}

static void rd6_param_scaling_view_class_init(Rd6ParamScalingViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    RD6_PAGE_CLASS(class)->update = update;
    g_type_ensure(RD6_TYPE_PARAM_STEPS);
    gtk_widget_class_set_template_from_resource(widget_class, RD6_UI("parameters-scaling"));
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamScalingView, form);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamScalingView, form_unit);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamScalingView, proposal);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamScalingView, accuracy);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParamScalingView, steps);
    gtk_widget_class_bind_template_callback(widget_class, on_write);
}

static void add_field(Rd6ParamScalingView *self, Field field)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *names = rd6_param_add_column(line);
    GtkEditable *entry = rd6_param_add_entry(line, fields[field].id, _(fields[field].label));

    gtk_widget_add_css_class(line, "parameter");
    rd6_param_add_label(names, _(fields[field].label), "", 0, 0);
    rd6_param_add_label(names, _(fields[field].help), "caption dim-label", 0, 0);
    self->units[field] = rd6_param_add_label(line, "", "dim-label", 32, 0);
    self->entries[field] = entry;
    gtk_entry_set_max_length(GTK_ENTRY(entry), MAX_CHARACTERS);
    gtk_editable_set_text(entry, get_form(self->context)->text[field]);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_edited), self);
    gtk_box_append(self->form, line);
}

static void setup(Rd6ParamScalingView *self)
{
    gtk_drop_down_set_selected(self->form_unit, get_form(self->context)->unit - RD6_LENGTH_MM);
    for (Field field = 0; field < N_FIELDS; field++)
        add_field(self, field);
    g_signal_connect_swapped(self->form_unit, "notify::selected", G_CALLBACK(on_edited), self);
    rd6_param_steps_set_first(self->steps, _("Write the scaling"), _("Write…"));
    rd6_param_view_watch(self->context, self);
}

static void rd6_param_scaling_view_init(Rd6ParamScalingView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}
