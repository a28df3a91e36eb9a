/* From a machine's mechanics and the wanted resolution to the distance per revolution. */
#pragma once

#include "model/length.h"
#include "parameters/change.h"

typedef struct {
    double wanted_pulses; /* a turn; the proposal is the nearest that the unit can do */
    Rd6Scale scale;       /* what a pulse really is */
    gboolean exact;
    gboolean out_of_reach; /* the wanted pulses lie outside the scaling's range */
    double error;          /* real travel over wanted travel, less 1 */
    gboolean power_of_two;
    /* The scaling, and the other values in pulses at their present turn of the shaft. */
    Rd6ParamChange change;
} Rd6Proposal;

/* "5", "7,5", "5:1" or "50/3". Fails with RD6_ERROR_INVALID. */
gboolean rd6_gear_ratio_parse(const char *text, double *ratio, GError **error);

/* `resolution` is the wanted travel of one pulse, in the unit of `travel_per_turn`. `unit` holds
 * the present values. Fails with RD6_ERROR_INVALID and what to change. */
gboolean rd6_scaling_propose(Rd6Length travel_per_turn, double resolution, const Rd6Params *unit,
                             Rd6Proposal *proposal, GError **error);

/* Whether the resolution is met, and by how much not, in sentences. */
char *rd6_proposal_explain(const Rd6Proposal *proposal);
