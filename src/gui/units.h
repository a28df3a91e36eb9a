/* All units of the window together. There are several while a machine is open. */
#pragma once

#include "gui/context.h"

gboolean rd6_units_any_connected(Rd6Workspace *workspace);
gboolean rd6_units_any_in_control(Rd6Workspace *workspace);

/* Whether another unit than `context`, which is the subject, has the chosen port open. */
gboolean rd6_units_share_port(Rd6Context *context);

/* `error` has a line for each unit that could not be returned to the PLC, or that keeps an alarm of
 * our own doing; else it is NULL. With only the latter, it is RD6_ERROR_ALARM. */
typedef void (*Rd6DisconnectedFunc)(const GError *error, gpointer data);

/* Stops all of `units` (Rd6Context, at least one) at once, then returns and disconnects each. */
void rd6_units_disconnect(const GPtrArray *units, Rd6DisconnectedFunc func, gpointer data);

/* Whether Stop and Emergency mean anything to a unit. Where they do not, no button offers them. */
gboolean rd6_units_any_axis(Rd6Workspace *workspace);
