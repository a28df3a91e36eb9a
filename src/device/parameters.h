/* The RD6's parameters: their table, their ranges, and the limit switches that follow from them. */
#pragma once

#include "device/registers.h"

/* In register order. */
typedef enum {
    RD6_PARAM_DISTANCE_PER_REVOLUTION,
    RD6_PARAM_POSITION_WINDOW,
    RD6_PARAM_POSITION_WINDOW_TIME,
    RD6_PARAM_MAX_FOLLOWING_ERROR,
    RD6_PARAM_KP,
    RD6_PARAM_KI,
    RD6_PARAM_ACCELERATION,
    RD6_PARAM_DECELERATION,
    RD6_PARAM_POSITIVE_DELTA,
    RD6_PARAM_NEGATIVE_DELTA,
    RD6_PARAM_JOG_SPEED,
    RD6_PARAM_WORK_SPEED,
    RD6_PARAM_CODE_SEQUENCE,
    RD6_PARAM_OFFSET,
    RD6_PARAM_PRESET,
    RD6_PARAM_JOG_STEP_LENGTH,
    RD6_N_PARAMS,
} Rd6ParamId;

/* A set of parameters. */
typedef guint32 Rd6ParamSet;
#define RD6_PARAM_BIT(id) ((Rd6ParamSet)1 << (id))
#define RD6_PARAMS_ALL (RD6_PARAM_BIT(RD6_N_PARAMS) - 1)

typedef enum {
    RD6_GROUP_SCALING,
    RD6_GROUP_TRAVEL,
    RD6_GROUP_MOTION,
    RD6_GROUP_POSITION_LOOP,
    RD6_N_GROUPS,
} Rd6ParamGroup;

typedef enum {
    RD6_PARAM_IS_READ_ONLY = 1 << 0,
    RD6_PARAM_IS_LENGTH = 1 << 1,  /* in pulses: its physical meaning follows the scaling */
    RD6_PARAM_IS_DELTA = 1 << 2,   /* its maximum follows the scaling */
    RD6_PARAM_MOVES_ZERO = 1 << 3, /* changes the position's value; needs a standing axis */
} Rd6ParamFlags;

/* The texts are untranslated: pass them through _(). */
typedef struct {
    const char *key;
    const char *label;
    const char *unit; /* NULL for a plain number */
    const char *help;
    guint16 address;
    Rd6Type type;
    gint64 min, max; /* for a delta, see rd6_param_max() */
    gint64 factory;  /* the default */
    Rd6ParamGroup group;
    Rd6ParamFlags flags;
    guint wrong_bit;      /* its bit in the wrong-parameter list; 0 if it has none */
    guint profibus_bytes; /* its width in Set_Prm, which keeps this table's order; 0 if absent */
} Rd6Param;

typedef struct {
    gint64 value[RD6_N_PARAMS];
} Rd6Params;

typedef struct {
    gint64 negative, positive;
} Rd6Limits;

const Rd6Param *rd6_param(Rd6ParamId id);
const char *rd6_param_group_label(Rd6ParamGroup group); /* translated */

/* Takes any letter case, and '_' or a space for '-'. Fails with RD6_ERROR_INVALID. */
gboolean rd6_param_by_key(const char *key, Rd6ParamId *id, GError **error);

/* The maximum under the scaling in `params`. */
gint64 rd6_param_max(Rd6ParamId id, const Rd6Params *params);

/* Whether `value` may be written beside `params`; the error gives the key and the range. */
gboolean rd6_param_check(Rd6ParamId id, gint64 value, const Rd6Params *params, GError **error);

Rd6Params rd6_params_factory(void);
Rd6Params rd6_params_decode(const guint16 words[RD6_PARAMETER_REGISTERS]);

/* Those outside their range. */
Rd6ParamSet rd6_params_invalid(const Rd6Params *params);
Rd6ParamSet rd6_params_differences(const Rd6Params *a, const Rd6Params *b);
Rd6ParamSet rd6_params_from_wrong_list(guint32 list);

Rd6Limits rd6_params_limits(const Rd6Params *params);

/* Whether `target` lies within the limit switches; the error gives them. */
gboolean rd6_params_check_target(const Rd6Params *params, gint64 target, GError **error);
