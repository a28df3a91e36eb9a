#include "gui/operative/bit-lights.h"

#include "base/i18n.h"
#include "gui/context.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/light.h"

#define ROWS 5
#define REGISTER_BITS 16

struct _Rd6BitLights {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6Light *states[REGISTER_BITS]; /* in their tables' order */
    Rd6Light *alarms[REGISTER_BITS];
};

RD6_DEFINE_WIDGET(Rd6BitLights, rd6_bit_lights, GTK_TYPE_BOX)

static void show_bit(Rd6Light *light, gboolean known, gboolean set, Rd6LightState lit)
{
    Rd6LightState state = set ? lit : RD6_LIGHT_OFF;

    rd6_light_show(light, known ? state : RD6_LIGHT_UNKNOWN, NULL);
}

static Rd6LightState get_state_colour(const Rd6Model *model, guint mask)
{
    if (!rd6_model_can(model, RD6_CAN_MOVE, NULL))
        return RD6_LIGHT_ON;
    if (mask == RD6_STATE_ALARM)
        return RD6_LIGHT_ALARM;
    return mask & RD6_WARNING_STATES ? RD6_LIGHT_WARNING : RD6_LIGHT_ON;
}

void rd6_bit_lights_update(Rd6BitLights *self, const Rd6Snapshot *snapshot)
{
    gboolean known = rd6_is_fresh(snapshot);

    for (int i = 0; snapshot->model->states[i].mask != 0; i++) {
        guint mask = snapshot->model->states[i].mask;
        show_bit(self->states[i], known, (snapshot->reading.states & mask) != 0,
                 get_state_colour(snapshot->model, mask));
    }
    for (int i = 0; snapshot->model->alarms[i].mask != 0; i++) {
        show_bit(self->alarms[i], known,
                 (snapshot->reading.alarms & snapshot->model->alarms[i].mask) != 0,
                 RD6_LIGHT_ALARM);
    }
}

static GtkWidget *new_light(const Rd6Bit *bits, const Rd6Bit *bit, const char *id_prefix)
{
    GtkWidget *light = rd6_light_new(_(bit->label));
    g_autofree char *id = g_strconcat(id_prefix, bit->key, NULL);

    gtk_widget_set_name(light, id);
    gtk_widget_set_hexpand(light, TRUE);
    gtk_widget_set_tooltip_text(light, _(bit->label));
    if (bit->cause != NULL) {
        g_autofree char *help = rd6_alarms_explain(bits, bit->mask);
        gtk_widget_set_tooltip_text(light, help);
    }
    return light;
}

static GtkWidget *new_card(const char *title, const Rd6Bit *bits, const char *id_prefix,
                           Rd6Light **lights)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 14, "row-spacing", 3,
                                 "css-classes", (const char *[]){"card", "padded", NULL}, NULL);

    gtk_grid_attach(grid, rd6_label_new(title, "heading", 0), 0, 0, 1, 1);
    for (int i = 0; bits[i].mask != 0; i++) {
        lights[i] = RD6_LIGHT(new_light(bits, &bits[i], id_prefix));
        gtk_grid_attach(grid, GTK_WIDGET(lights[i]), i / ROWS, 1 + i % ROWS, 1, 1);
    }
    gtk_widget_set_visible(GTK_WIDGET(grid), bits->mask != 0);
    return GTK_WIDGET(grid);
}

static void rd6_bit_lights_class_init(Rd6BitLightsClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "bit-lights");
}

static void setup(Rd6BitLights *self)
{
    const Rd6Model *model = rd6_context_get_snapshot(self->context)->model;

    gtk_box_append(GTK_BOX(self), new_card(_("States"), model->states, "state_", self->states));
    gtk_box_append(GTK_BOX(self), new_card(_("Alarms"), model->alarms, "alarm_", self->alarms));
}
