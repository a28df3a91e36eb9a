/* Making and changing a machine. Only the lines concerned change; the rest of the text stays as the
 * user typed it. Each call replaces `*machine` on success and leaves it on failure. None saves. */
#pragma once

#include "machine/machine.h"
#include "unit/scan.h"

/* An axis "axis-NODE" for each unit of a scan that fits its model. `name` may be NULL. Fails if
 * there is none. Follow it with rd6_machine_accept_unit() for each axis, once connected. */
Rd6Machine *rd6_machine_new_from_scan(const char *path, const char *name, const char *port,
                                      const Rd6Protocol *protocol, const Rd6Found *found,
                                      guint count, GError **error);

/* A key of the axis ("node", "port", "order", "travel-per-turn"…), or with RD6_NO_AXIS of the
 * machine ("name", "port", "backups"…). A NULL value removes it. */
gboolean rd6_machine_set(Rd6Machine **machine, guint axis, const char *key, const char *value,
                         GError **error);
/* The text of such a key as its own section has it; NULL if it is not there. */
char *rd6_machine_get(const Rd6Machine *machine, guint axis, const char *key);
/* `port` may be NULL for the machine's. The new axis is the last. */
gboolean rd6_machine_add_axis(Rd6Machine **machine, const char *name, const char *port, guint node,
                              GError **error);
/* Both also change the recipes. */
gboolean rd6_machine_rename_axis(Rd6Machine **machine, guint axis, const char *name,
                                 GError **error);
gboolean rd6_machine_remove_axis(Rd6Machine **machine, guint axis, GError **error);

/* The user confirms that this unit is the axis and that its zero is in the right place. Targets in
 * pulses for another scaling stay refused until they are taught or typed again. */
gboolean rd6_machine_accept_unit(Rd6Machine **machine, guint axis, const Rd6Snapshot *snapshot,
                                 GError **error);
/* We have ourselves changed the zero, scaling or direction of the axis's unit. Positions that were
 * taught before stay refused until the user accepts the unit or teaches them again. */
gboolean rd6_machine_follow_unit(Rd6Machine **machine, guint axis, const Rd6Snapshot *snapshot,
                                 GError **error);

/* --- Recipes. The first two create the recipe if need be. --- */

/* Stores the position of each axis in `state` that can move, in its own unit, and keeps the
 * recipe's other targets. Refuses an axis that is offline or moving, or has no valid zero. */
gboolean rd6_machine_teach(Rd6Machine **machine, const char *recipe, Rd6MachineState state,
                           GError **error);
/* `text` is "120,5 mm", or a bare number of pulses. NULL or "" leaves the axis out. */
gboolean rd6_machine_set_target(Rd6Machine **machine, const char *recipe, guint axis,
                                const char *text, GError **error);
gboolean rd6_machine_rename_recipe(Rd6Machine **machine, const char *recipe, const char *name,
                                   GError **error);
gboolean rd6_machine_remove_recipe(Rd6Machine **machine, const char *recipe, GError **error);
