/* What an action will do to the unit, in sentences. `change` is its plan. */
#pragma once

#include "commissioning/actions.h"

/* To be shown beforehand; NULL if the step's own text says it all. */
char *rd6_outcome_describe(const Rd6StageAction *action, const Rd6Progress *progress,
                           const Rd6Snapshot *snapshot, const Rd6ParamChange *change);

/* What the user must confirm first; NULL if nothing is lost or doubtful. */
char *rd6_outcome_warn(const Rd6StageAction *action, const Rd6Snapshot *snapshot,
                       const Rd6ParamChange *change);

/* Which limit switch the axis has still to reach, and how. */
char *rd6_outcome_explain_approach(const Rd6Progress *progress, const Rd6Snapshot *snapshot);
