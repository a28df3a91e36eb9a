/* Asking first, when leaving a unit or the application would lose something. */
#pragma once

#include "gui/feature.h"

typedef void (*Rd6LeaveFunc)(gboolean may_leave, gpointer data);

/* Asks for each feature in turn that would lose something. `func` is called once, and at once if
 * there is nothing to ask. */
void rd6_ask_before_leaving(Rd6Leaving leaving, Rd6LeaveFunc func, gpointer data);
