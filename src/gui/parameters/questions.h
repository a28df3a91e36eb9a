/* The page's dialogs. Each acts through the writer or the document once it is accepted. */
#pragma once

#include "gui/feature.h"
#include "parameters/change.h"

/* Lists old and new values, and then writes. `accepted` may be NULL; it is called before. */
void rd6_param_ask_to_write(const char *heading, const char *body, const char *accept_label,
                            const Rd6ParamChange *change, void (*accepted)(void));

/* Says what the present position will become; `preset` is the value that the field starts with. */
void rd6_param_ask_to_set_zero(gint64 preset);

void rd6_param_ask_to_load_defaults(void);
void rd6_param_ask_to_take_control(void);
void rd6_param_ask_to_back_up(void);
void rd6_param_ask_to_open(void);
void rd6_param_ask_to_save_as(void);

/* The hooks of gui/feature.h, in leaving.c. */
char *rd6_param_would_lose(gpointer model, Rd6Leaving leaving);
void rd6_param_ask_first(gpointer model, Rd6Leaving leaving, GTask *task);
