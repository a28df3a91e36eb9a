/* The stations of a machine: making them, finding them by axis, and giving them up. */
#pragma once

#include "gui/machine/station.h"

/* An Rd6Station for each axis of `machine`; visited axes share one. Those of `old` that still serve
 * are kept with their connections. The others are new and not yet connected. */
GPtrArray *rd6_stations_new(Rd6Workspace *workspace, const Rd6Machine *machine,
                            const GPtrArray *old, gboolean adopt);

/* Whether `axis` is the first of those that share its station. */
gboolean rd6_stations_is_first(const GPtrArray *stations, guint axis);
/* The contexts, not counted, of the stations that `machine` has no use for; of all if it is NULL.
 */
GPtrArray *rd6_stations_list_unused(const GPtrArray *stations, const Rd6Machine *machine);

/* The first axis whose station has `context`, and the one that answers there; or RD6_NO_AXIS. */
guint rd6_stations_find(const GPtrArray *stations, Rd6Context *context);
guint rd6_stations_find_present(const GPtrArray *stations, Rd6Context *context);
/* An Rd6MachineState, to be freed with g_free(). */
const Rd6Snapshot **rd6_stations_look(const GPtrArray *stations);
void rd6_stations_end_visits(const GPtrArray *stations, const Rd6Machine *machine);
