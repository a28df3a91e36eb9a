/* The order of work in guide 6.3: write the values, set the zero, check the limits, save.
 * Signal: "write" () when the first step's button is pressed. */
#pragma once

#include "gui/parameters/view-support.h"

#define RD6_TYPE_PARAM_STEPS (rd6_param_steps_get_type())
G_DECLARE_FINAL_TYPE(Rd6ParamSteps, rd6_param_steps, RD6, PARAM_STEPS, GtkBox)

/* The texts of the first step. */
void rd6_param_steps_set_first(Rd6ParamSteps *self, const char *title, const char *button);

/* `change` holds the values, and the preset to offer if there is one. With `problem` it cannot be
 * written and may be NULL. A zero or a save from before `since_us` does not count. */
void rd6_param_steps_update(Rd6ParamSteps *self, const Rd6ParamChange *change, const char *problem,
                            gint64 since_us);
