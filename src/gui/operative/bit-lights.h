/* A light for every state and every alarm. */
#pragma once

#include "unit/snapshot.h"

#include <gtk/gtk.h>

#define RD6_TYPE_BIT_LIGHTS (rd6_bit_lights_get_type())
G_DECLARE_FINAL_TYPE(Rd6BitLights, rd6_bit_lights, RD6, BIT_LIGHTS, GtkBox)

void rd6_bit_lights_update(Rd6BitLights *self, const Rd6Snapshot *snapshot);
