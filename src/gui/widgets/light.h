/* An indicator light with a label. Each state has a sign of its own as well as a colour.
 * Property: "label". */
#pragma once

#include <gtk/gtk.h>

typedef enum {
    RD6_LIGHT_OFF,     /* an empty ring */
    RD6_LIGHT_ON,      /* green, with a tick */
    RD6_LIGHT_WARNING, /* yellow, with an exclamation mark */
    RD6_LIGHT_ALARM,   /* red, with a cross */
    RD6_LIGHT_UNKNOWN, /* a ring with a dash */
} Rd6LightState;

#define RD6_TYPE_LIGHT (rd6_light_get_type())
G_DECLARE_FINAL_TYPE(Rd6Light, rd6_light, RD6, LIGHT, GtkBox)

GtkWidget *rd6_light_new(const char *label);

/* A NULL `label` keeps the present one. */
void rd6_light_show(Rd6Light *self, Rd6LightState state, const char *label);
Rd6LightState rd6_light_get_state(Rd6Light *self);
