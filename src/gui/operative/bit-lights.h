/* A light for every state and every alarm. */
#pragma once

#include "unit/snapshot.h"

#include <gtk/gtk.h>

/* States that show a problem rather than normal work. */
#define RD6_WARNING_STATES                                                                         \
    (RD6_STATE_LIMIT_POSITIVE | RD6_STATE_LIMIT_NEGATIVE | RD6_STATE_PWM_SATURATION)

#define RD6_TYPE_BIT_LIGHTS (rd6_bit_lights_get_type())
G_DECLARE_FINAL_TYPE(Rd6BitLights, rd6_bit_lights, RD6, BIT_LIGHTS, GtkBox)

void rd6_bit_lights_update(Rd6BitLights *self, const Rd6Snapshot *snapshot);
