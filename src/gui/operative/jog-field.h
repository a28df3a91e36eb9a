/* A speed or the step length beside the jog buttons. It shows the unit's value. What is typed over
 * that is marked as not written until Enter has written it, and is dropped with the page. */
#pragma once

#include "gui/context.h"

#include <gtk/gtk.h>

#define RD6_TYPE_JOG_FIELD (rd6_jog_field_get_type())
G_DECLARE_FINAL_TYPE(Rd6JogField, rd6_jog_field, RD6, JOG_FIELD, GtkBox)

/* `title` goes above the field; NULL gives the parameter's name. The text field is named `id`. */
Rd6JogField *rd6_jog_field_new(Rd6Context *context, Rd6ParamRole role, const char *id,
                               GtkWidget *title);
void rd6_jog_field_update(Rd6JogField *self);
