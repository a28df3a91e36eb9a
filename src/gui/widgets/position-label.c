#include "gui/widgets/position-label.h"

#include "gui/context.h"
#include "gui/widgets/controls.h"

struct _Rd6PositionLabel {
    GtkBox parent_instance;
    Rd6Context *context;
    GtkLabel *value;
    GtkLabel *unit;
    GtkLabel *in_pulses;
    gboolean with_pulses;
    gboolean known;
    gint64 pulses;
};

RD6_DEFINE_WIDGET(Rd6PositionLabel, rd6_position_label, GTK_TYPE_BOX)

static void update(Rd6PositionLabel *self)
{
    Rd6Scale scale = rd6_context_get_scale(self->context);
    gboolean both = self->with_pulses && self->known && scale.unit != RD6_LENGTH_PULSES;
    g_autofree char *pulses = both ? rd6_scale_describe(RD6_SCALE_PULSES, self->pulses) : NULL;
    Rd6Number number = rd6_scale_text(scale, self->pulses);

    rd6_label_set(self->value, self->known ? number.text : "—");
    rd6_label_set(self->unit, rd6_length_unit_symbol(scale.unit));
    rd6_label_show(self->in_pulses, both ? pulses : NULL);
}

static void set_with_pulses(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    RD6_POSITION_LABEL(object)->with_pulses = g_value_get_boolean(value);
}

static void rd6_position_label_class_init(Rd6PositionLabelClass *class)
{
    G_OBJECT_CLASS(class)->set_property = set_with_pulses;
    g_object_class_install_property(
        G_OBJECT_CLASS(class), 1,
        g_param_spec_boolean("with-pulses", NULL, NULL, FALSE,
                             G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "position-label");
}

static GtkLabel *append_label(GtkBox *box, const char *classes)
{
    GtkWidget *label = rd6_label_new("", classes, 1);

    gtk_widget_set_valign(label, GTK_ALIGN_END);
    gtk_box_append(box, label);
    return GTK_LABEL(label);
}

static void setup(Rd6PositionLabel *self)
{
    GtkBox *line = g_object_new(GTK_TYPE_BOX, "spacing", 6, "halign", GTK_ALIGN_END, NULL);

    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(line));
    self->value = append_label(line, "value");
    self->unit = append_label(line, "unit");
    self->in_pulses = append_label(GTK_BOX(self), "dim-label caption");
    rd6_signal_connect(self->context, "scale-changed", update, self);
    update(self);
}

void rd6_position_label_show_axis(Rd6PositionLabel *self, const Rd6Snapshot *snapshot)
{
    self->known = snapshot->has_reading;
    self->pulses = snapshot->reading.position;
    rd6_widget_set_stale(self, self->known && !rd6_is_fresh(snapshot));
    update(self);
}
