#include "gui/widgets/light.h"

#include "base/i18n.h"
#include "gui/widgets/controls.h"

struct _Rd6Light {
    GtkBox parent_instance;
    GtkImage *lamp;
    GtkLabel *label;
    Rd6LightState state;
};

G_DEFINE_FINAL_TYPE(Rd6Light, rd6_light, GTK_TYPE_BOX)

static const struct {
    const char *css_class, *icon_name, *name;
} looks[] = {
    [RD6_LIGHT_OFF] = {"light-off", NULL, N_("Off")},
    [RD6_LIGHT_ON] = {"light-on", "rd6-check-symbolic", N_("On")},
    [RD6_LIGHT_WARNING] = {"light-warning", "rd6-attention-symbolic", N_("Warning")},
    [RD6_LIGHT_ALARM] = {"light-alarm", "rd6-cross-symbolic", N_("Alarm")},
    [RD6_LIGHT_UNKNOWN] = {"light-unknown", "rd6-dash-symbolic", N_("Unknown")},
};

static void set_state(Rd6Light *self, Rd6LightState state)
{
    gtk_widget_remove_css_class(GTK_WIDGET(self), looks[self->state].css_class);
    gtk_widget_add_css_class(GTK_WIDGET(self), looks[state].css_class);
    gtk_image_set_from_icon_name(self->lamp, looks[state].icon_name);
    rd6_control_set_name(self->lamp, _(looks[state].name));
    self->state = state;
}

static void set_label(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    gtk_label_set_text(RD6_LIGHT(object)->label, g_value_get_string(value));
}

static void rd6_light_class_init(Rd6LightClass *class)
{
    G_OBJECT_CLASS(class)->set_property = set_label;
    g_object_class_install_property(
        G_OBJECT_CLASS(class), 1,
        g_param_spec_string("label", NULL, NULL, "", G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "light");
}

static void rd6_light_init(Rd6Light *self)
{
    self->lamp = g_object_new(GTK_TYPE_IMAGE, "valign", GTK_ALIGN_CENTER, NULL);
    self->label =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->lamp));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->label));
    set_state(self, RD6_LIGHT_OFF);
}

GtkWidget *rd6_light_new(const char *label)
{
    return g_object_new(RD6_TYPE_LIGHT, "label", label, NULL);
}

void rd6_light_show(Rd6Light *self, Rd6LightState state, const char *label)
{
    if (state != self->state)
        set_state(self, state);
    if (label != NULL)
        rd6_label_set(self->label, label);
}

Rd6LightState rd6_light_get_state(Rd6Light *self)
{
    return self->state;
}
