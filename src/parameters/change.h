/* New values for some parameters: checking them together, and the order in which to write them. */
#pragma once

#include "model/parameters.h"

/* Start with rd6_change_new(). Of `to`, only the values in `keys` count. */
typedef struct {
    Rd6ParamSet keys;
    Rd6Params to;
} Rd6ParamChange;

static inline Rd6ParamChange rd6_change_new(const Rd6Model *model)
{
    return (Rd6ParamChange){.to.model = model};
}

/* "kp=80, ki=10". */
char *rd6_params_list(Rd6ParamSet set, const Rd6Params *values);
/* "Jog speed, Work speed". */
char *rd6_params_list_labels(const Rd6Model *model, Rd6ParamSet set);

/* Whether a change of these calls for setting the preset again. */
gboolean rd6_params_move_zero(const Rd6Model *model, Rd6ParamSet set);

void rd6_change_set(Rd6ParamChange *change, Rd6ParamId id, gint64 value);

/* Adds "KEY=VALUE". Refuses the preset, the offset and a key given twice (RD6_ERROR_INVALID).
 */
gboolean rd6_change_parse(Rd6ParamChange *change, const char *assignment, GError **error);

/* `base` with the change made. */
Rd6Params rd6_change_merge(const Rd6ParamChange *change, const Rd6Params *base);

/* Its keys whose value is not the unit's. A read-only one is never among them. */
Rd6ParamSet rd6_change_differences(const Rd6ParamChange *change, const Rd6Params *unit);

/* Whether the unit may be given all of it. Wrong values that it leaves alone do not count, except
 * deltas under a new scaling. A NULL `unit` checks what can be known without one. Fails with
 * RD6_ERROR_INVALID, key and range, and puts the key at fault in `culprit` (may be NULL). */
gboolean rd6_change_check(const Rd6ParamChange *change, const Rd6Params *unit, Rd6ParamId *culprit,
                          GError **error);

/* If it sets a scaling for which a delta of the unit's is too large, adds the deltas that it lacks,
 * at the same travel in turns, and returns TRUE. */
gboolean rd6_change_fit_deltas(Rd6ParamChange *change, const Rd6Params *unit);

/* The value of a length that means the same turn of the shaft at another scaling, within range. */
gint64 rd6_param_rescale(Rd6ParamId id, const Rd6Params *unit, gint64 distance_per_revolution);

/* For a checked change: the settings that differ, in an order in which no write puts a value out
 * of range. Returns their number. */
guint rd6_change_order(const Rd6ParamChange *change, const Rd6Params *unit,
                       Rd6ParamId order[RD6_MAX_PARAMS]);
