#include "gui/parameters/file-row.h"

#include "base/i18n.h"
#include "gui/parameters/document.h"
#include "gui/widgets/notice.h"
#include "model/values.h"

#define VALUE_WIDTH 124
#define HELD_WIDTH 132
#define UNIT_WIDTH 50
#define REMARK_WIDTH 96

struct _Rd6ParamFileRow {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6ParamId id;
    const Rd6Param *param;
    GtkEditable *entry;
    GtkLabel *travel, *held, *remark;
    Rd6Notice *refusal;
    gboolean showing;
};

RD6_DEFINE_PLAIN_WIDGET(Rd6ParamFileRow, rd6_param_file_row, GTK_TYPE_BOX)

static void setup(Rd6ParamFileRow *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "parameter");
}

static void on_text_changed(Rd6ParamFileRow *self)
{
    if (!self->showing) {
        rd6_param_document_set_text(rd6_param_document_get(self->context), self->id,
                                    gtk_editable_get_text(self->entry));
    }
}

/* The field is filled only from another file, so typing is never disturbed. */
static void show_text(Rd6ParamFileRow *self)
{
    self->showing = TRUE;
    rd6_param_show_text(
        self->entry, rd6_param_document_get_text(rd6_param_document_get(self->context), self->id));
    self->showing = FALSE;
}

GtkWidget *rd6_param_file_row_new_heading(void)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);

    gtk_widget_add_css_class(line, "parameter-heading");
    rd6_param_add_column(line);
    rd6_param_add_label(line, _("In the file"), "heading fixed-value", VALUE_WIDTH, 1);
    rd6_param_add_label(line, _("In the unit"), "heading", HELD_WIDTH, 1);
    rd6_param_add_label(line, "", "", UNIT_WIDTH + 8 + REMARK_WIDTH, 0);
    return line;
}

Rd6ParamFileRow *rd6_param_file_row_new(Rd6Context *context, Rd6ParamId id)
{
    const Rd6Param *param = rd6_param(rd6_context_get_snapshot(context)->model, id);
    g_autofree char *name = g_strconcat("row-", param->key, NULL);
    g_autofree char *title = rd6_param_title(rd6_context_get_snapshot(context)->model, id);
    Rd6ParamFileRow *self = g_object_new(RD6_TYPE_PARAM_FILE_ROW, "name", name, NULL);
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *names = rd6_param_add_column(line);

    rd6_context_give(context, self);
    self->id = id;
    self->param = param;
    rd6_param_add_label(names, title, "", 0, 0);
    gtk_widget_set_tooltip_text(names, _(param->help));
    self->travel = rd6_param_add_label(line, "", "figure caption dim-label", 1, 1);
    self->entry = rd6_param_add_entry(line, param->key, _(param->label));
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->entry), _("not in the file"));
    if (param->flags & RD6_PARAM_IS_READ_ONLY)
        rd6_control_set_reason(
            self->entry, _("This value is read-only. It is in the file for information only."));
    self->held = rd6_param_add_label(line, "", "figure", HELD_WIDTH, 1);
    gtk_label_set_justify(self->held, GTK_JUSTIFY_RIGHT);
    rd6_param_add_label(line, param->unit != NULL ? _(param->unit) : "", "dim-label", UNIT_WIDTH,
                        0);
    self->remark = rd6_param_add_label(line, "", "caption", REMARK_WIDTH, 0);
    self->refusal = g_object_new(RD6_TYPE_NOTICE, "margin-top", 4, "margin-bottom", 4, NULL);
    gtk_box_append(GTK_BOX(self), line);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->refusal));

    show_text(self);
    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(on_text_changed), self);
    rd6_signal_connect(rd6_param_document_get(context), "replaced", show_text, self);
    return self;
}

/* The file's pulses in its own unit of length or else the axis's, at the scaling that a restore
 * would leave. */
static void show_travel(Rd6ParamFileRow *self, const Rd6ParamChange *values, const Rd6Params *unit)
{
    Rd6Params after = unit != NULL ? rd6_change_merge(values, unit)
                                   : rd6_change_merge(values, &(Rd6Params){values->to.model});
    Rd6Scale scale = rd6_param_scale(self->context, self->id, &after);
    Rd6Length travel =
        rd6_param_document_get_file(rd6_param_document_get(self->context))->axis.travel_per_turn;

    if (rd6_travel_is_known(travel) && rd6_param_is_on_axis(after.model, self->id))
        scale = rd6_travel_scale(travel, &after);
    gboolean shown = scale.unit != RD6_LENGTH_PULSES && rd6_params_has(values->keys, self->id);
    rd6_label_show(self->travel,
                   shown ? rd6_scale_format(scale, after.value[self->id]).text : NULL);
}

static void show_held(Rd6ParamFileRow *self, const Rd6Params *unit)
{
    if (unit == NULL) {
        rd6_label_set(self->held, "–");
        return;
    }

    Rd6Scale scale = rd6_param_scale(self->context, self->id, unit);
    g_autoptr(GString) text = g_string_new(rd6_params_text(unit, self->id).text);
    if (scale.unit != RD6_LENGTH_PULSES)
        g_string_append_printf(text, "\n(%s)", rd6_scale_format(scale, unit->value[self->id]).text);
    rd6_label_set(self->held, text->str);
}

void rd6_param_file_row_update(Rd6ParamFileRow *self)
{
    Rd6ParamDocument *document = rd6_param_document_get(self->context);
    const Rd6ParamChange *values = &rd6_param_document_get_file(document)->values;
    const Rd6Params *unit = rd6_param_unit_values(self->context);
    gboolean differs =
        unit != NULL && rd6_params_has(rd6_change_differences(values, unit), self->id);
    g_autoptr(GError) error = NULL;

    rd6_widget_set_class(self->entry, "error",
                         !rd6_param_document_check_value(document, self->id, &error));
    rd6_notice_show_error(self->refusal, error);
    show_travel(self, values, unit);
    show_held(self, unit);
    rd6_widget_set_stale(self->held,
                         unit != NULL &&
                             rd6_context_get_snapshot(self->context)->link != RD6_LINK_ONLINE);
    rd6_widget_set_class(self, "differs", differs);
    if (self->param->flags & RD6_PARAM_IS_READ_ONLY)
        rd6_label_set(self->remark, _("Not compared"));
    else if (self->param->flags & RD6_PARAM_IS_ACTION)
        rd6_label_set(self->remark, _("Not restored"));
    else
        rd6_label_set(self->remark, differs ? _("Differs") : "");
}
