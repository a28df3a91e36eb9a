#include "gui/machine/differences.h"

#include "base/i18n.h"
#include "gui/machine/form.h"
#include "gui/parameters/view-support.h"

#define AXIS "rd6-axis"
#define KEYS "rd6-keys"

typedef struct {
    GtkCheckButton *check; /* NULL if nothing can be written to it */
    GtkWidget *values;
    Rd6ParamSet keys;
    const char *name; /* interned */
} Choice;

struct _Rd6Differences {
    GtkBox parent_instance;
    AdwMessageDialog *dialog;
    Rd6DifferencesMode mode;
    Choice choices[RD6_MACHINE_MAX_AXES];
    GtkCheckButton *save;
    GtkLabel *summary;
};

G_DEFINE_FINAL_TYPE(Rd6Differences, rd6_differences, GTK_TYPE_BOX)

static void rd6_differences_class_init(Rd6DifferencesClass *class)
{
}

static void rd6_differences_init(Rd6Differences *self)
{
}

Rd6ParamSet rd6_differences_get_ticked(Rd6Differences *self, guint axis)
{
    const Choice *choice = &self->choices[axis];

    return choice->check != NULL && gtk_check_button_get_active(choice->check) ? choice->keys : 0;
}

gboolean rd6_differences_wants_save(Rd6Differences *self)
{
    return gtk_check_button_get_active(self->save);
}

static void update(Rd6Differences *self)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint axis = 0; axis < RD6_MACHINE_MAX_AXES; axis++) {
        const Choice *choice = &self->choices[axis];
        if (choice->check != NULL)
            gtk_widget_set_sensitive(choice->values, gtk_check_button_get_active(choice->check));
        if (rd6_differences_get_ticked(self, axis) != 0)
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", choice->name);
    }

    /* The list may have scrolled the ticked axes out of view. */
    g_autofree char *summary = g_strdup_printf(_("Values are written to: %s."), names->str);
    gtk_label_set_label(self->summary, names->len > 0 ? summary : _("No axis is ticked."));
    adw_message_dialog_set_response_enabled(self->dialog, "accept", names->len > 0);
}

static void on_value_toggled(Rd6Differences *self, GObject *check)
{
    self->choices[GPOINTER_TO_UINT(g_object_get_data(check, AXIS))].keys ^=
        GPOINTER_TO_UINT(g_object_get_data(check, KEYS));
    update(self);
}

static GtkWidget *new_label(const char *text, const char *css_class)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                    "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

    gtk_widget_add_css_class(label, css_class);
    return label;
}

/* A check box with `text`, or only the text if there is no choice. */
static GtkWidget *add_line(gpointer box, const char *text, const char *css_class,
                           gboolean choosable, gboolean ticked)
{
    GtkWidget *line = new_label(text, css_class);

    if (choosable) {
        line = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", line, "active", ticked, NULL);
        rd6_control_set_name(line, text);
    }
    gtk_box_append(box, line);
    return line;
}

static char *describe_value(const Rd6Params *params, Rd6ParamId id, Rd6Length travel_per_turn)
{
    const Rd6Param *param = rd6_param(params->model, id);

    if (param->flags & RD6_PARAM_IS_LENGTH)
        return rd6_scale_describe(rd6_travel_scale(travel_per_turn, params), params->value[id]);
    return rd6_param_describe(param, params->value[id], RD6_SCALE_PULSES);
}

static void add_values(Rd6Differences *self, const Rd6AxisTransfer *transfer, Rd6Length travel)
{
    Choice *choice = &self->choices[transfer->axis];
    Rd6Params wanted = rd6_change_merge(&transfer->change, &transfer->held);

    for (Rd6ParamId id = 0; rd6_params_next(transfer->differences, &id); id++) {
        g_autofree char *held = describe_value(&transfer->held, id, travel);
        g_autofree char *other = describe_value(&wanted, id, travel);
        g_autofree char *text =
            g_strdup_printf("%s: %s → %s", _(rd6_param(wanted.model, id)->label), held, other);
        GtkWidget *line = add_line(choice->values, text, "figure", choice->check != NULL, TRUE);
        if (choice->check == NULL)
            continue;
        g_object_set_data(G_OBJECT(line), AXIS, GUINT_TO_POINTER(transfer->axis));
        g_object_set_data(G_OBJECT(line), KEYS, GUINT_TO_POINTER(RD6_PARAM_BIT(id)));
        rd6_signal_connect(line, "toggled", on_value_toggled, self);
    }
}

static void add_remarks(GtkWidget *box, const Rd6AxisTransfer *transfer)
{
    if (transfer->problem != NULL)
        add_line(box, transfer->problem->message, "error", FALSE, FALSE);
    if (transfer->caution != NULL)
        add_line(box, transfer->caution, "warning", FALSE, FALSE);
    if (transfer->moves_zero)
        add_line(
            box,
            _("After a change of the scaling or the code sequence, the zero is no longer valid."),
            "warning", FALSE, FALSE);
    if (transfer->zero_differs)
        add_line(box, _("The backup has a different zero. A zero is never restored or copied."),
                 "warning", FALSE, FALSE);
}

static void add_axis(Rd6Differences *self, GtkWidget *list, const char *name,
                     const Rd6AxisTransfer *transfer, Rd6Length travel)
{
    Choice *choice = &self->choices[transfer->axis];
    gboolean choosable = self->mode != RD6_DIFFERENCES_SHOWN && transfer->problem == NULL &&
                         transfer->differences != 0;
    gboolean equal =
        transfer->problem == NULL && transfer->differences == 0 && !transfer->zero_differs;
    /* Translators: an axis's name */
    g_autofree char *text = equal ? g_strdup_printf(_("%s: no difference"), name) : g_strdup(name);
    GtkWidget *line = add_line(list, text, equal ? "dim-label" : "heading", choosable,
                               self->mode == RD6_DIFFERENCES_TICKED);
    g_autofree char *id = g_strdup_printf("differences_%u", transfer->axis + 1);

    gtk_widget_set_name(line, id);
    *choice = (Choice){choosable ? GTK_CHECK_BUTTON(line) : NULL,
                       g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                    "margin-start", 26, "visible", !equal, NULL),
                       transfer->differences, g_intern_string(name)};
    if (choosable)
        rd6_signal_connect(line, "toggled", update, self);
    add_values(self, transfer, travel);
    add_remarks(choice->values, transfer);
    gtk_box_append(GTK_BOX(list), choice->values);
}

Rd6Differences *rd6_differences_add(AdwMessageDialog *dialog, Rd6MachineModel *model,
                                    const GPtrArray *transfers, Rd6DifferencesMode mode)
{
    const Rd6Machine *machine = rd6_machine_model_get_state(model)->machine;
    Rd6Differences *self = g_object_new(RD6_TYPE_DIFFERENCES, "name", "differences", "orientation",
                                        GTK_ORIENTATION_VERTICAL, "spacing", 8, NULL);
    GtkWidget *list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);

    self->dialog = dialog;
    self->mode = mode;
    for (guint i = 0; i < transfers->len; i++) {
        const Rd6AxisTransfer *transfer = transfers->pdata[i];
        const Rd6MachineAxis *axis = &machine->axes[transfer->axis];
        const Rd6Snapshot *snapshot =
            rd6_context_get_snapshot(rd6_machine_model_get_context(model, transfer->axis));
        add_axis(self, list, axis->name, transfer, snapshot->axis.label.travel_per_turn);
    }
    gtk_box_append(GTK_BOX(self), rd6_dialog_list_new(list));
    adw_message_dialog_set_extra_child(dialog, GTK_WIDGET(self));
    if (mode == RD6_DIFFERENCES_SHOWN)
        return self;
    self->summary = GTK_LABEL(add_line(self, "", "heading", FALSE, FALSE));
    gtk_label_set_lines(self->summary, 2);
    gtk_label_set_ellipsize(self->summary, PANGO_ELLIPSIZE_END);
    self->save = GTK_CHECK_BUTTON(
        add_line(self, _("Save the parameters in each unit’s flash memory"), "body", TRUE, TRUE));
    update(self);
    return self;
}
