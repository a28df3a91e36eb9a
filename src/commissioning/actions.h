/* What the user can do in each step of the commissioning. None of it moves the axis.
 *
 * Until the limits have been tried, every write also keeps the speeds slow. A write that makes the
 * zero invalid also removes the limits, which the progress remembers at their places. */
#pragma once

#include "commissioning/progress.h"
#include "parameters/file.h"
#include "unit/unit.h"

typedef enum {
    RD6_ACTION_NAME,
    RD6_ACTION_SLOW_DOWN, /* and then make the unit ready */
    RD6_ACTION_REVERSE,
    RD6_ACTION_CONFIRM_DIRECTION,
    RD6_ACTION_SCALE, /* with a backup: all its values but speeds, direction and limits */
    RD6_ACTION_SET_ZERO,
    RD6_ACTION_KEEP_ZERO,
    RD6_ACTION_REMOVE_LIMITS,
    RD6_ACTION_SET_LIMITS,
    RD6_ACTION_SET_SPEEDS,
    RD6_ACTION_SAVE, /* and back up */
} Rd6StageActionKind;

typedef struct {
    Rd6StageActionKind kind;
    guint epoch; /* of the axis that it is meant for */
    Rd6AxisLabel label;
    /* The running values; or, beside a name, the backup. Another backup begins the path anew. */
    Rd6ParamChange values;
    double resolution; /* in the unit of the axis's travel per turn */
    gint64 position;   /* that the present position becomes */
    Rd6Limits limits;
    const char *backup_path;
} Rd6StageAction;

/* What the action would write to the unit now, or why it cannot be done. */
gboolean rd6_stage_action_plan(const Rd6StageAction *action, const Rd6Progress *progress,
                               const Rd6Snapshot *snapshot, Rd6ParamChange *change, GError **error);

/* Whether it takes PC control, as it does by itself if need be. */
gboolean rd6_stage_action_needs_control(const Rd6StageAction *action);

/* Plans again from fresh values, writes and reads back. `progress` changes on a failure too. */
gboolean rd6_stage_action_run(const Rd6StageAction *action, Rd6Progress *progress, Rd6Unit *unit,
                              GError **error);

/* Whether the unit has a zero that somebody set, which a new scaling or direction would destroy. */
gboolean rd6_zero_is_set(const Rd6Snapshot *snapshot);
/* Whether the change gives the unit a new scaling or direction. */
gboolean rd6_change_alters_counting(const Rd6ParamChange *change, const Rd6Params *unit);

/* Whether a backup holds all that a new unit of `model` needs. Fails with RD6_ERROR_INVALID. */
gboolean rd6_backup_check_for_replacing(const Rd6ParamFile *file, const Rd6Model *model,
                                        GError **error);
