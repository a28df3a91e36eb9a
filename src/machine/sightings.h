/* What was last seen of each visited axis, and when. It is kept in the user's data folder, so the
 * machine file does not change by looking. */
#pragma once

#include "machine/machine.h"

typedef struct {
    gint64 unix_us;
    gint64 position;
    Rd6Scale scale;
    guint alarms;
    gboolean needs_preset;
} Rd6Sighting;

/* FALSE if the axis was never seen. */
gboolean rd6_sighting_load(const Rd6Machine *machine, guint axis, Rd6Sighting *sighting);
/* From a snapshot with a reading, whose times are those of `clock`. It writes to the disk. */
gboolean rd6_sighting_save(const Rd6Machine *machine, guint axis, const Rd6Snapshot *snapshot,
                           Rd6Clock *clock, GError **error);
