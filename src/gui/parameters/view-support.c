#include "gui/parameters/view-support.h"

#include "base/i18n.h"
#include "gui/parameters/document.h"
#include "gui/parameters/writer.h"

void rd6_param_view_watch(Rd6Context *context, gpointer view)
{
    rd6_signal_connect(rd6_param_writer_get(context), "changed", rd6_page_update, view);
    rd6_signal_connect(rd6_param_document_get(context), "changed", rd6_page_update, view);
}

const Rd6Params *rd6_param_unit_values(Rd6Context *context)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(context);

    return snapshot->link != RD6_LINK_CLOSED && snapshot->has_params ? &snapshot->params : NULL;
}

gboolean rd6_param_has_profibus_values(const Rd6Model *model)
{
    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        if (rd6_param(model, id)->profibus_bytes != 0)
            return TRUE;
    }
    return FALSE;
}

GtkLabel *rd6_param_add_label(gpointer box, const char *text, const char *classes, int width,
                              float xalign)
{
    GtkLabel *label = GTK_LABEL(rd6_label_new(text, classes, xalign));

    gtk_label_set_wrap(label, width == 0);
    if (width > 0)
        gtk_widget_set_size_request(GTK_WIDGET(label), width, -1);
    gtk_box_append(box, GTK_WIDGET(label));
    return label;
}

GtkWidget *rd6_param_add_column(gpointer box)
{
    GtkWidget *column = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                     "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);

    gtk_box_append(box, column);
    return column;
}

GtkEditable *rd6_param_add_entry(gpointer box, const char *id, const char *label)
{
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "name", id, "xalign", 1.0, "width-chars", 4, "max-width-chars",
                     4, "width-request", 124, "valign", GTK_ALIGN_CENTER, "input-purpose",
                     GTK_INPUT_PURPOSE_NUMBER, NULL);

    gtk_widget_add_css_class(entry, "figure");
    rd6_control_set_name(entry, label);
    gtk_box_append(box, entry);
    return GTK_EDITABLE(entry);
}

void rd6_param_show_text(GtkEditable *entry, const char *text)
{
    if (g_str_equal(gtk_editable_get_text(entry), text))
        return;
    gtk_editable_set_text(entry, text);
    gtk_editable_set_position(entry, -1);
}

gboolean rd6_param_is_on_axis(const Rd6Model *model, Rd6ParamId id)
{
    return (rd6_param(model, id)->flags & RD6_PARAM_IS_LENGTH) &&
           id != rd6_param_id(model, RD6_ROLE_OFFSET);
}

Rd6Scale rd6_param_scale(Rd6Context *context, Rd6ParamId id, const Rd6Params *params)
{
    if (!rd6_param_is_on_axis(params->model, id))
        return RD6_SCALE_PULSES;
    return rd6_context_get_scale_at(context, rd6_params_get(params, RD6_ROLE_SCALING));
}

char *rd6_param_describe(const Rd6Param *param, gint64 value, Rd6Scale scale)
{
    if (param->flags & RD6_PARAM_IS_LENGTH)
        return rd6_scale_describe(scale, value);
    return g_strjoin(" ", rd6_param_text(param, value).text,
                     param->unit != NULL ? _(param->unit) : NULL, NULL);
}

Rd6Number rd6_param_figure(const Rd6Param *param, gint64 value, Rd6Scale scale)
{
    return param->decimals > 0 ? rd6_param_text(param, value) : rd6_scale_text(scale, value);
}
