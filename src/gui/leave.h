/* Asking first, when leaving a unit or the application would lose something. */
#pragma once

#include "gui/feature.h"
#include "gui/widgets/dialogs.h"

typedef void (*Rd6LeaveFunc)(gboolean may_leave, gpointer data);

/* Asks for each feature in turn that would lose something. `func` is called once, and at once if
 * there is nothing to ask. */
void rd6_ask_before_leaving(Rd6Context *context, Rd6Leaving leaving, Rd6LeaveFunc func,
                            gpointer data);

/* The same for each of `units` (Rd6Context) in turn. */
void rd6_ask_before_leaving_all(const GPtrArray *units, Rd6Leaving leaving, Rd6LeaveFunc func,
                                gpointer data);
/* For a machine, which disconnects the units itself, while the application goes on. */
void rd6_ask_before_closing(const GPtrArray *units, Rd6Leaving leaving, Rd6LeaveFunc func,
                            gpointer data);

/* Shows the error of a disconnection; see rd6_alert(). */
void rd6_warn_control_not_returned(const GError *error, Rd6AnswerFunc func, gpointer data);
