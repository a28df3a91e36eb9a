/* From a machine's mechanics to distance per revolution, preset and travel limits. */
#pragma once

#include "model/scale.h"
#include "parameters/change.h"

/* Lengths are in `unit`. */
typedef struct {
    Rd6LengthUnit unit;
    double pitch;      /* travel in one turn of the screw, pulley or table */
    double gear_ratio; /* turns of the unit's shaft for that one turn */
    double resolution; /* the wanted travel of one pulse */
    double reference;  /* the position at which the zero will be set */
    /* The ends of travel. Without one, the limit is the widest that the unit can count. */
    gboolean has_lowest, has_highest;
    double lowest, highest;
} Rd6Mechanics;

typedef struct {
    double travel_per_turn; /* of the unit's shaft */
    double wanted_pulses;   /* a turn; the proposal is the nearest that the unit can do */
    Rd6Scale scale;         /* what a pulse really is */
    gboolean exact;
    gboolean out_of_reach; /* the wanted pulses lie outside the scaling's range */
    double error;          /* real travel over wanted travel, less 1 */
    gboolean power_of_two;
    /* The scaling, the deltas, and the other lengths at their present turn of the shaft. */
    Rd6ParamChange change;
    gint64 preset;
    Rd6Limits limits;
} Rd6Proposal;

/* "5", "7,5", "5:1" or "50/3". Fails with RD6_ERROR_INVALID. */
gboolean rd6_gear_ratio_parse(const char *text, double *ratio, GError **error);

/* `unit` holds the present values. Fails with RD6_ERROR_INVALID and what to change. */
gboolean rd6_scaling_propose(const Rd6Mechanics *mechanics, const Rd6Params *unit,
                             Rd6Proposal *proposal, GError **error);

/* Whether the resolution is met, and by how much not, in sentences. */
char *rd6_proposal_explain(const Rd6Proposal *proposal);
