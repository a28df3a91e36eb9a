#include "gui/widgets/position-entry.h"

#include "gui/context.h"
#include "gui/widgets/controls.h"

struct _Rd6PositionEntry {
    GtkBox parent_instance;
    Rd6Context *context;
    GtkEditable *entry;
    GtkLabel *unit;
    Rd6Scale scale; /* of the text in the field */
    gboolean setting;
};

G_DEFINE_FINAL_TYPE(Rd6PositionEntry, rd6_position_entry, GTK_TYPE_BOX)

static void on_scale_changed(Rd6PositionEntry *self)
{
    gint64 pulses = 0;
    gboolean valid = rd6_position_entry_get_pulses(self, &pulses, NULL);

    self->scale = rd6_context_get_scale(self->context);
    gtk_label_set_text(self->unit, rd6_length_unit_symbol(self->scale.unit));
    /* What was not a number in one unit, such as 1.5 pulses, must not become one in another. */
    if (valid)
        rd6_position_entry_set_pulses(self, pulses);
    else
        gtk_editable_set_text(self->entry, "");
}

static void on_text_changed(Rd6PositionEntry *self)
{
    rd6_widget_set_class(self->entry, "error", FALSE);
    if (!self->setting)
        g_signal_emit_by_name(self, "changed");
}

static void on_activate(Rd6PositionEntry *self)
{
    g_signal_emit_by_name(self, "activate");
}

static void set_label(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    rd6_control_set_name(RD6_POSITION_ENTRY(object)->entry, g_value_get_string(value));
}

static gboolean rd6_position_entry_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(RD6_POSITION_ENTRY(widget)->entry));
}

static void rd6_position_entry_class_init(Rd6PositionEntryClass *class)
{
    G_OBJECT_CLASS(class)->set_property = set_label;
    GTK_WIDGET_CLASS(class)->grab_focus = rd6_position_entry_grab_focus;
    g_object_class_install_property(
        G_OBJECT_CLASS(class), 1,
        g_param_spec_string("label", NULL, NULL, "", G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));
    rd6_signal_new(class, "activate", G_TYPE_NONE);
    rd6_signal_new(class, "changed", G_TYPE_NONE);
}

static void setup(Rd6PositionEntry *self)
{
    on_scale_changed(self);
    rd6_signal_connect(self->context, "scale-changed", on_scale_changed, self);
}

static void rd6_position_entry_init(Rd6PositionEntry *self)
{
    self->scale = RD6_SCALE_PULSES;
    self->entry =
        g_object_new(GTK_TYPE_ENTRY, "xalign", 1.0, "width-chars", 11, "max-width-chars", 11,
                     "hexpand", TRUE, "input-purpose", GTK_INPUT_PURPOSE_NUMBER, NULL);
    self->unit =
        GTK_LABEL(rd6_label_new(rd6_length_unit_symbol(self->scale.unit), "dim-label", 0.5F));
    gtk_widget_add_css_class(GTK_WIDGET(self->entry), "figure");
    gtk_widget_set_hexpand(GTK_WIDGET(self), FALSE);
    gtk_box_set_spacing(GTK_BOX(self), 6);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->entry));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->unit));

    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(on_text_changed), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(on_activate), self);
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}

gboolean rd6_position_entry_get_pulses(Rd6PositionEntry *self, gint64 *pulses, GError **error)
{
    return rd6_scale_parse(self->scale, gtk_editable_get_text(self->entry), pulses, error);
}

void rd6_position_entry_set_pulses(Rd6PositionEntry *self, gint64 pulses)
{
    self->setting = TRUE;
    gtk_editable_set_text(self->entry, rd6_scale_text(self->scale, pulses).text);
    self->setting = FALSE;
}

void rd6_position_entry_mark_wrong(Rd6PositionEntry *self)
{
    rd6_widget_set_class(self->entry, "error", TRUE);
}

GtkEntry *rd6_position_entry_get_entry(Rd6PositionEntry *self)
{
    return GTK_ENTRY(self->entry);
}
