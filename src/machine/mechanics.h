/* An axis's travel per turn is kept both in the machine file and in its record on this computer.
 * The file counts, but the user must know when the two differ. */
#pragma once

#include "machine/machine.h"
#include "unit/unit.h"

/* A translated warning, or NULL if they do not differ. */
char *rd6_machine_explain_mechanics(const Rd6Machine *machine, guint axis,
                                    const Rd6Snapshot *snapshot);

/* On the unit's thread. If they differ, the record takes the file's name and mechanics. */
gboolean rd6_machine_impose_mechanics(const Rd6Machine *machine, guint axis, Rd6Unit *unit,
                                      GError **error);
