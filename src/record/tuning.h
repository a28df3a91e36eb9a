/* The test move, and the parameters that are tuned with it. */
#pragma once

#include "unit/unit.h"

#define RD6_N_TUNING_PARAMS 5
extern const Rd6ParamRole rd6_tuning_roles[RD6_N_TUNING_PARAMS];

typedef struct {
    /* Written first, with the unit's checks; only those that differ from the unit's. */
    Rd6ParamSet changes;
    Rd6Params params;

    gint64 distance; /* from the present position, in pulses */
    gboolean there_and_back;

    /* The job's own; start them at 0. */
    int stage;
    gint64 origin, rest_until_us;
} Rd6Tuning;

/* Rd6Jobs on an Rd6Tuning. The first only writes. The second checks everything, writes, and moves.
 * Stop, an alarm or a lost connection ends it, also while it rests before the way back. */
Rd6JobResult rd6_tuning_write(Rd6Unit *unit, gpointer tuning, GError **error);
Rd6JobResult rd6_tuning_move(Rd6Unit *unit, gpointer tuning, GError **error);
