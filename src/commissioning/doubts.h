/* Values that the unit accepts, but that make no sense for the travel between the limit switches.
 */
#pragma once

#include "unit/snapshot.h"

/* A translated sentence for each such value of `params`, a line each; NULL if there is none. */
char *rd6_doubts_explain(const Rd6Snapshot *snapshot, const Rd6Params *params);

/* Replaces each such length by one that suits the travel. */
void rd6_doubts_correct_lengths(Rd6Params *params);
/* Sets speeds from which Stop needs a small part of the travel. It needs both limit switches, and
 * leaves the speeds otherwise. */
void rd6_doubts_suggest_speeds(Rd6Params *params);
