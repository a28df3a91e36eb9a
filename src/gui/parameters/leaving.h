/* The questions before disconnecting or quitting with something unsaved, or without a valid zero.
 */
#pragma once

#include "gui/feature.h"

/* The hooks of Rd6Feature. */
char *rd6_param_would_lose(gpointer model, Rd6Leaving leaving);
void rd6_param_ask_first(gpointer model, Rd6Leaving leaving, GTask *task);
