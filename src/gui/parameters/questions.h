/* The page's dialogs. Each acts through the writer or the document once it is accepted. */
#pragma once

#include "gui/context.h"
#include "parameters/change.h"

/* Lists old and new values, and then writes. */
/* For `label`, which may be NULL, see rd6_param_writer_write(). */
void rd6_param_ask_to_write(Rd6Context *context, const char *heading, const char *body,
                            const char *accept_label, const Rd6ParamChange *change,
                            const Rd6AxisLabel *label);

/* Says what the present position will become; `preset` is the value that the field starts with. */
void rd6_param_ask_to_set_zero(Rd6Context *context, gint64 preset);

void rd6_param_ask_to_load_defaults(Rd6Context *context);
void rd6_param_ask_to_take_control(Rd6Context *context);
void rd6_param_ask_to_back_up(Rd6Context *context);
void rd6_param_ask_to_open(Rd6Context *context);
void rd6_param_ask_to_save_as(Rd6Context *context);
