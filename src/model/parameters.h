/* The values of a unit's parameters: their ranges, and the limit switches that follow from them. */
#pragma once

#include "base/decimal.h"
#include "model/model.h"
#include "model/scale.h"

/* Indexed by Rd6ParamId. Walk it with `for (id = 0; id < params->model->n_params; id++)`. */
struct Rd6Params {
    const Rd6Model *model;
    gint64 value[RD6_MAX_PARAMS];
    /* Only of a unit with `menus`; see model/values.h. */
    guint32 absent;                      /* the set of those that it lacks */
    gint8 more_decimals[RD6_MAX_PARAMS]; /* that it gave, beyond those of the table */
};

Rd6Params rd6_params_factory(const Rd6Model *model);
/* From the values of RD6_BLOCK_PARAMETERS. */
Rd6Params rd6_params_decode(const Rd6Model *model, const gint64 *values);

/* With the decimals of the table. */
Rd6Number rd6_param_text(const Rd6Param *param, gint64 value);

/* By role. Where the model has no such parameter, the value is 0 and setting it does nothing. */
gint64 rd6_params_get(const Rd6Params *params, Rd6ParamRole role);
void rd6_params_set(Rd6Params *params, Rd6ParamRole role, gint64 value);

/* The maximum under the scaling in `params`. */
gint64 rd6_param_max(Rd6ParamId id, const Rd6Params *params);

/* Whether `value` may be written beside `params`; the error gives the key and the range. */
gboolean rd6_param_check(Rd6ParamId id, gint64 value, const Rd6Params *params, GError **error);

/* Sentences about values that are allowed but unwise, such as a red zone; or NULL. */
char *rd6_params_describe_caution(const Rd6Params *params);

/* A change of position, the short way round for an encoder whose position returns to 0. */
gint64 rd6_params_shortest_way(const Rd6Params *params, gint64 change);

/* --- Sets of one model's parameters. RD6_NO_PARAM is in no set. --- */

typedef guint32 Rd6ParamSet;
#define RD6_PARAM_BIT(id) ((Rd6ParamSet)((guint64)1 << (id)))

static inline gboolean rd6_params_has(Rd6ParamSet set, Rd6ParamId id)
{
    return (set & RD6_PARAM_BIT(id)) != 0;
}

/* Walks a set: `for (Rd6ParamId id = 0; rd6_params_next(set, &id); id++)`. */
gboolean rd6_params_next(Rd6ParamSet set, Rd6ParamId *id);

Rd6ParamSet rd6_params_all(const Rd6Model *model);
Rd6ParamSet rd6_params_with_role(const Rd6Model *model, Rd6ParamRole role);
Rd6ParamSet rd6_params_with_flag(const Rd6Model *model, Rd6ParamFlags flag);
/* What a backup restores: all but the read-only ones, the actions, and the preset, which sets the
 * zero. */
Rd6ParamSet rd6_params_settings(const Rd6Model *model);
Rd6ParamSet rd6_params_deltas(const Rd6Model *model);
Rd6ParamSet rd6_params_from_wrong_list(const Rd6Model *model, guint32 list);

/* Those outside their range. */
Rd6ParamSet rd6_params_invalid(const Rd6Params *params);
Rd6ParamSet rd6_params_differences(const Rd6Params *a, const Rd6Params *b);

/* --- Limit switches --- */

typedef struct {
    gint64 negative, positive;
} Rd6Limits;

Rd6Limits rd6_params_limits(const Rd6Params *params);

/* Whether `target` lies within the limit switches; the error gives them in `scale`. */
gboolean rd6_params_check_target(const Rd6Params *params, Rd6Scale scale, gint64 target,
                                 GError **error);
