#include "gui/operative/jog-field.h"

#include "base/error.h"
#include "base/i18n.h"
#include "commissioning/speeds.h"
#include "gui/operative/operation.h"
#include "gui/operative/speed-check.h"
#include "gui/widgets/controls.h"

struct _Rd6JogField {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6ParamId id;
    const Rd6Param *param;
    GtkEditable *entry;
    GtkLabel *unit, *remark;

    gboolean showing, typed;
    guint epoch;    /* of the axis that it was typed for */
    Rd6Scale scale; /* of the text in the field */
};

G_DEFINE_FINAL_TYPE(Rd6JogField, rd6_jog_field, GTK_TYPE_BOX)

static gboolean is_length(Rd6JogField *self)
{
    return (self->param->flags & RD6_PARAM_IS_LENGTH) != 0;
}

static gboolean read_value(Rd6JogField *self, gint64 *value, GError **error)
{
    const Rd6Params *params = &rd6_context_get_snapshot(self->context)->params;
    const char *text = gtk_editable_get_text(self->entry);
    gint64 max = rd6_param_max(self->id, params);

    if (!(is_length(self) ? rd6_scale_parse(self->scale, text, value, error)
                          : rd6_parse_integer(text, value, error)))
        return FALSE;
    return (*value >= self->param->min && *value <= max) ||
           rd6_fail(error, RD6_ERROR_INVALID, _("The range is %s to %s %s."),
                    rd6_scale_text(self->scale, self->param->min).text,
                    rd6_scale_text(self->scale, max).text, gtk_label_get_text(self->unit));
}

static void set_typed(Rd6JogField *self, gboolean typed)
{
    if (typed != self->typed)
        rd6_speed_check_set_unwritten(self->context, self->param->role, typed);
    self->typed = typed;
}

static char *describe(Rd6JogField *self, const Rd6Snapshot *snapshot, gint64 held)
{
    if (!snapshot->has_params)
        return g_strdup("");
    if (self->typed)
        return g_strdup_printf(_("Not written. Now: %s"), rd6_scale_text(self->scale, held).text);
    if (!is_length(self))
        return g_strdup(rd6_speed_on_axis(snapshot, held).text);
    return g_strdup(
        self->scale.unit != RD6_LENGTH_PULSES ? rd6_scale_format(RD6_SCALE_PULSES, held).text : "");
}

void rd6_jog_field_update(Rd6JogField *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    Rd6Scale scale = is_length(self) ? rd6_context_get_scale(self->context) : RD6_SCALE_PULSES;
    gint64 held = snapshot->params.value[self->id], value = 0;
    gboolean editable = rd6_control_needs(self->entry, snapshot, RD6_NEED_CONTROL);
    gboolean has_cursor = gtk_widget_get_focus_child(GTK_WIDGET(self->entry)) != NULL;
    gboolean is_held = read_value(self, &value, NULL) && value == held;
    gboolean is_outdated = !editable || self->epoch != snapshot->axis.epoch ||
                           scale.unit != self->scale.unit ||
                           scale.per_pulse != self->scale.per_pulse;

    if (is_held || is_outdated)
        set_typed(self, FALSE);
    self->epoch = snapshot->axis.epoch;
    self->scale = scale;

    /* "1." on the way to "1.5" may equal the unit's value, and must stay as it is typed. */
    Rd6Number text = snapshot->has_params ? rd6_scale_text(scale, held) : (Rd6Number){""};
    if (!self->typed && (is_outdated || !is_held || !has_cursor) &&
        !g_str_equal(text.text, gtk_editable_get_text(self->entry))) {
        self->showing = TRUE;
        gtk_editable_set_text(self->entry, text.text);
        self->showing = FALSE;
    }

    g_autofree char *remark = describe(self, snapshot, held);
    rd6_label_set(self->unit,
                  is_length(self) ? rd6_length_unit_symbol(scale.unit) : _(self->param->unit));
    rd6_label_set(self->remark, remark);
    rd6_widget_set_class(self, "unwritten", self->typed);
}

static void on_text_changed(Rd6JogField *self)
{
    if (self->showing)
        return;
    set_typed(self, TRUE);
    rd6_operation_set_error(rd6_operation_get(self->context), NULL);
}

/* A moving axis would take the new speed at once, and so without the speed check. */
static void on_activate(Rd6JogField *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    Rd6ParamChange change = rd6_change_new(snapshot->model);
    g_autoptr(GError) error = NULL;
    gint64 value = 0;

    if (!read_value(self, &value, &error) ||
        !rd6_snapshot_allows(snapshot, RD6_NEED_STANDSTILL, &error)) {
        g_prefix_error(&error, "%s: ", _(self->param->label));
        rd6_operation_set_error(rd6_operation_get(self->context), error);
        return;
    }
    rd6_change_set(&change, self->id, value);
    rd6_operation_write(rd6_operation_get(self->context), &change);
}

static void rd6_jog_field_unmap(GtkWidget *widget)
{
    set_typed(RD6_JOG_FIELD(widget), FALSE);
    GTK_WIDGET_CLASS(rd6_jog_field_parent_class)->unmap(widget);
}

static void rd6_jog_field_class_init(Rd6JogFieldClass *class)
{
    GTK_WIDGET_CLASS(class)->unmap = rd6_jog_field_unmap;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "jog-field");
}

static GtkLabel *new_label(const char *text, const char *css_class)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                        PANGO_ELLIPSIZE_END, "css-classes", (const char *[]){css_class, NULL},
                        NULL);
}

static void rd6_jog_field_init(Rd6JogField *self)
{
    GtkBox *line = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4));

    self->scale = RD6_SCALE_PULSES;
    self->entry = g_object_new(GTK_TYPE_ENTRY, "xalign", 1.0, "width-chars", 5, "max-width-chars",
                               7, "input-purpose", GTK_INPUT_PURPOSE_NUMBER, "tooltip-text",
                               _("Enter writes the value to the unit"), NULL);
    self->unit = new_label("", "dim-label");
    self->remark = new_label("", "remark");
    gtk_label_set_max_width_chars(self->remark, 1);
    gtk_box_append(line, GTK_WIDGET(self->entry));
    gtk_box_append(line, GTK_WIDGET(self->unit));
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(line));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->remark));
    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(on_text_changed), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(on_activate), self);
}

Rd6JogField *rd6_jog_field_new(Rd6Context *context, Rd6ParamRole role, const char *id,
                               GtkWidget *title)
{
    const Rd6Model *model = rd6_context_get_snapshot(context)->model;
    Rd6JogField *self = g_object_new(RD6_TYPE_JOG_FIELD, NULL);

    self->context = context;
    self->id = rd6_param_id(model, role);
    self->param = rd6_param(model, self->id);
    gtk_widget_set_name(GTK_WIDGET(self->entry), id);
    rd6_control_set_name(self->entry, _(self->param->label));
    gtk_box_prepend(GTK_BOX(self),
                    title != NULL ? title : GTK_WIDGET(new_label(_(self->param->label), "name")));
    return self;
}
