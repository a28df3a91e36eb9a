/* Writing a change to a unit, and recording what became of each value. */
#pragma once

#include "parameters/change.h"
#include "unit/unit.h"

typedef enum {
    RD6_APPLY_SAVE = 1 << 0, /* save to flash afterwards, also if nothing differed */
} Rd6ApplyFlags;

/* A value that the unit already held is in none of the three sets. */
typedef struct {
    Rd6Params before, wanted;
    Rd6ParamSet written;  /* and read back; with the preset, the axis was re-zeroed */
    Rd6ParamSet in_doubt; /* the unit may hold either value */
    Rd6ParamSet not_written;
    gboolean saved;
} Rd6Applied;

/* Needs PC control. Reads the unit afresh, checks the change as a whole, and writes what differs in
 * a safe order. If the change holds the preset, it then RE-ZEROES the axis, also at an unchanged
 * value. `applied` is filled in whatever happens, and the error of a failure half way ends by
 * saying what was written. */
gboolean rd6_change_apply(Rd6Unit *unit, const Rd6ParamChange *change, Rd6ApplyFlags flags,
                          Rd6Applied *applied, GError **error);

/* What rd6_snapshot_allows() must allow for these keys to be written. */
Rd6Need rd6_change_need(const Rd6Model *model, Rd6ParamSet keys, Rd6ApplyFlags flags);

/* Whether scaling or direction may have changed without the preset being set afterwards. */
gboolean rd6_applied_needs_preset(const Rd6Applied *applied);

/* The change that takes back what was written. A zero cannot be taken back. */
Rd6ParamChange rd6_applied_undo(const Rd6Applied *applied);

/* Those that the unit reports as wrong, or holds out of range. */
Rd6ParamSet rd6_snapshot_wrong_params(const Rd6Snapshot *snapshot);
