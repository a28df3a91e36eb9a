/* How far the commissioning of one axis has come. It holds what the user confirmed, and a step
 * counts as done only while the unit still shows that. */
#pragma once

#include "commissioning/limits.h"

typedef enum {
    RD6_STAGE_NAME,
    RD6_STAGE_SLOW,
    RD6_STAGE_DIRECTION,
    RD6_STAGE_SCALING,
    RD6_STAGE_ZERO,
    RD6_STAGE_LIMITS,
    RD6_STAGE_APPROACH,
    RD6_STAGE_SPEEDS,
    RD6_STAGE_SAVE,
    RD6_STAGE_REPORT,
    RD6_N_STAGES,
} Rd6Stage;

/* What gives a position its meaning. A scaling of 0 means "not yet". */
typedef struct {
    gint64 scaling, direction, offset;
    gint64 travel; /* per turn, in millionths of a millimetre or of a degree */
} Rd6Coordinates;

/* A plain value; zeroed, nothing is done. The flags are as wide as the rest, for the file. */
typedef struct {
    /* Of the actuator that is being replaced. Its deltas are dropped once limits are confirmed. */
    Rd6ParamChange backup;
    /* These two are not kept in the file. */
    gboolean jogged; /* in the present direction */
    gboolean slowed; /* under the present PC control, so a higher speed is the user's own choice */
    Rd6Coordinates direction_checked, scaled, zeroed;

    Rd6Limits limits; /* as confirmed, or as remembered while the unit has others */
    Rd6Coordinates limits_in;
    gint64 limits_confirmed, reached_negative, reached_positive;

    gint64 jog_speed, work_speed; /* as confirmed, or from before slowing down; else 0 */
    gint64 speeds_confirmed;
    Rd6ParamChange saved; /* in the unit and in a backup */
    gint64 reported;
} Rd6Progress;

const char *rd6_stage_title(Rd6Stage stage); /* translated */

Rd6Coordinates rd6_coordinates_of(const Rd6Snapshot *snapshot);

gboolean rd6_progress_is_done(const Rd6Progress *self, const Rd6Snapshot *snapshot, Rd6Stage stage);
/* The first step that is not done; RD6_N_STAGES if there is none. */
Rd6Stage rd6_progress_next(const Rd6Progress *self, const Rd6Snapshot *snapshot);
/* Fails with RD6_ERROR_REFUSED if a step before `stage` is not done. */
gboolean rd6_progress_allows(const Rd6Progress *self, const Rd6Snapshot *snapshot, Rd6Stage stage,
                             GError **error);

/* Call it with each reading. It notes a jog, and each limit switch that the axis has reached. TRUE
 * if that changed something. */
gboolean rd6_progress_observe(Rd6Progress *self, const Rd6Snapshot *snapshot);

/* Whether the path has put limits into the unit that the axis has not yet reached. */
gboolean rd6_progress_has_untried_limits(const Rd6Progress *self, const Rd6Snapshot *snapshot);

/* Whether the limits still come from the backup, where they are positions on the machine's own
 * scale. They then keep their values when the zero is set. */
gboolean rd6_progress_uses_backup_limits(const Rd6Progress *self);
/* The best knowledge of where the limits belong, which the unit may not hold. */
Rd6Limits rd6_progress_get_limits(const Rd6Progress *self, const Rd6Snapshot *snapshot);
/* The unit's values, with running speeds and with lengths that suit the travel. */
Rd6Params rd6_progress_suggest_running(const Rd6Progress *self, const Rd6Snapshot *snapshot);
