/* The commands that act on a rising edge of the control word. An edge is raised again only once the
 * unit is known not to have seen it. */
#pragma once

#include "unit/identifier.h"

typedef struct {
    Rd6Identifier *identifier;
    gboolean unit_keeps_edges; /* it has left an edge bit up until we lowered it */
} Rd6Edges;

/* Whether the readings and parameters show that a command was carried out. */
typedef gboolean (*Rd6Effect)(Rd6Tracker *tracker);

/* Raises `bit` at most once, and lowers it again whatever happens. `effect` decides if the unit
 * does not show the bit; it is NULL for Save, which has none that can be read. */
gboolean rd6_edge_pulse(Rd6Edges *self, guint bit, Rd6Effect effect, GError **error);

gboolean rd6_edge_reset_alarms(Rd6Edges *self, GError **error);
/* Resets alarms of our own doing, unless there are others. What remains is in the snapshot. */
void rd6_edge_clear_own_alarms(Rd6Edges *self);
