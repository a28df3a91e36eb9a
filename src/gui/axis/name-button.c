#include "gui/axis/name-button.h"

#include "base/i18n.h"
#include "gui/context.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"

struct _Rd6AxisNameButton {
    GtkButton parent_instance;
    Rd6Context *context;
    GtkLabel *label;
};

G_DEFINE_FINAL_TYPE(Rd6AxisNameButton, rd6_axis_name_button, GTK_TYPE_BUTTON)

typedef struct {
    Rd6Context *context;
    AdwMessageDialog *dialog;
    GtkEditable *name, *travel;
    GtkLabel *remark;
    Rd6AxisLabel label;
} Form;

static void check_form(Form *form)
{
    g_autofree char *travel = g_strstrip(g_strdup(gtk_editable_get_text(form->travel)));
    g_autoptr(GError) error = NULL;

    form->label = (Rd6AxisLabel){0};
    gboolean valid =
        rd6_axis_label_set_name(&form->label, gtk_editable_get_text(form->name), &error) &&
        (*travel == '\0' || rd6_travel_parse(travel, &form->label.travel_per_turn, &error));
    rd6_label_set(form->remark, valid ? _("How far the axis travels in one turn of the unit's "
                                          "shaft. Leave it empty to work in pulses.")
                                      : error->message);
    rd6_widget_set_class(form->remark, "error", !valid);
    adw_message_dialog_set_response_enabled(form->dialog, "accept", valid);
}

static void on_answer(gboolean accepted, gpointer data)
{
    g_autofree Form *form = data;

    g_signal_handlers_disconnect_by_data(form->name, form);
    g_signal_handlers_disconnect_by_data(form->travel, form);
    if (accepted)
        rd6_context_label_axis(form->context, &form->label);
}

static GtkEditable *add_field(Form *form, GtkGrid *grid, int row, const char *id, const char *title,
                              const char *text, const char *example)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "name", id, "text", text, "placeholder-text",
                                    example, "hexpand", TRUE, "activates-default", TRUE, NULL);

    gtk_grid_attach(grid, g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, NULL), 0, row,
                    1, 1);
    gtk_grid_attach(grid, entry, 1, row, 1, 1);
    rd6_control_set_name(entry, title);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(check_form), form);
    return GTK_EDITABLE(entry);
}

static void open_form(GtkButton *button)
{
    Rd6Context *context = RD6_AXIS_NAME_BUTTON(button)->context;
    const Rd6AxisLabel *label = &rd6_context_get_snapshot(context)->axis.label;
    Rd6LengthText travel = rd6_length_text(label->travel_per_turn);
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 8, NULL);
    Form *form = g_new0(Form, 1);

    form->context = context;
    form->name = add_field(form, grid, 0, "axis_form_name", _("Name"), label->name, NULL);
    form->travel = add_field(form, grid, 1, "axis_form_travel", _("Travel per turn"),
                             rd6_travel_is_known(label->travel_per_turn) ? travel.text : "",
                             _("Such as 5 mm or 90 deg"));
    form->remark = g_object_new(GTK_TYPE_LABEL, "name", "axis_form_remark", "wrap", TRUE, "xalign",
                                0.0, "max-width-chars", 44, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(form->remark), "caption");
    gtk_grid_attach(grid, GTK_WIDGET(form->remark), 0, 2, 2, 1);
    form->dialog = rd6_confirm(_("Name and Mechanics"),
                               _("They are kept on this computer, for this axis only. Nothing is "
                                 "written to the unit."),
                               _("_Apply"), FALSE, on_answer, form);
    adw_message_dialog_set_extra_child(form->dialog, GTK_WIDGET(grid));
    adw_message_dialog_set_default_response(form->dialog, "accept");
    gtk_widget_grab_focus(GTK_WIDGET(form->name));
    check_form(form);
}

static void update(Rd6AxisNameButton *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    const char *name = rd6_context_get_axis_name(self->context);

    gtk_widget_set_visible(GTK_WIDGET(self),
                           name != NULL ||
                               (rd6_quantity(snapshot->model, RD6_QUANTITY_POSITION) != NULL &&
                                rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, NULL)));
    rd6_label_set(self->label, name != NULL ? name : _("Name This Axis…"));
    rd6_widget_set_class(self->label, "title-4", name != NULL);
    rd6_widget_set_class(self->label, "caption", name == NULL);
    rd6_widget_set_class(self->label, "accent", name == NULL);
    if (rd6_context_get_title(self->context) != NULL)
        gtk_widget_set_can_target(GTK_WIDGET(self), FALSE);
    else
        rd6_control_needs(self, snapshot, RD6_NEED_PARAMS);
    gtk_widget_set_focusable(GTK_WIDGET(self), gtk_widget_get_can_target(GTK_WIDGET(self)));
}

static void rd6_axis_name_button_class_init(Rd6AxisNameButtonClass *class)
{
    GTK_BUTTON_CLASS(class)->clicked = open_form;
}

static void setup(Rd6AxisNameButton *self)
{
    rd6_signal_connect(self->context, "changed", update, self);
    update(self);
}

static void rd6_axis_name_button_init(Rd6AxisNameButton *self)
{
    self->label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                               "max-width-chars", 1, NULL);
    g_object_set(self, "child", self->label, "has-frame", FALSE, "tooltip-text",
                 _("Change the name and the mechanics of this axis"), NULL);
    rd6_control_set_name(self, _("Name and Mechanics"));
    gtk_widget_add_css_class(GTK_WIDGET(self), "axis-name");
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}
