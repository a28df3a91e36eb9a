#include "commissioning/limits.h"

#include "base/error.h"
#include "base/i18n.h"

#include <math.h>

#define SLACK 1e-6

/* A delta that was converted to another scaling may end a little below the maximum. */
static gboolean is_widest(const Rd6Params *params, Rd6ParamRole delta)
{
    return rd6_params_get(params, delta) + rd6_params_get(params, RD6_ROLE_SCALING) >=
           rd6_param_max(rd6_param_id(params->model, delta), params);
}

Rd6Limits rd6_limits_of(const Rd6Params *params)
{
    Rd6Limits limits = rd6_params_limits(params);

    return (Rd6Limits){is_widest(params, RD6_ROLE_NEGATIVE_DELTA) ? G_MININT64 : limits.negative,
                       is_widest(params, RD6_ROLE_POSITIVE_DELTA) ? G_MAXINT64 : limits.positive};
}

const char *rd6_limits_explain_distrust(const Rd6Snapshot *snapshot)
{
    Rd6Limits limits = rd6_limits_of(&snapshot->params);
    gint64 turn = rd6_params_get(&snapshot->params, RD6_ROLE_SCALING);
    gint64 position = snapshot->reading.position;

    if (snapshot->axis.needs_preset)
        return _("The zero is no longer valid, so the limit switches do not protect the machine.");
    if (!rd6_limit_is_set(limits.negative) || !rd6_limit_is_set(limits.positive))
        return _("The limit switches are not set, so they do not protect the machine.");
    if (position < limits.negative - turn || position > limits.positive + turn)
        return _("The axis is outside its limit switches, so they may be wrong.");
    return NULL;
}

Rd6Limits rd6_limits_carry(Rd6Limits limits, gint64 from, gint64 to, double factor)
{
    gint64 low = factor > 0 ? limits.negative : limits.positive;
    gint64 high = factor > 0 ? limits.positive : limits.negative;
    Rd6Limits carried = RD6_NO_LIMITS;

    if (rd6_limit_is_set(low))
        carried.negative = to + llround(ceil((double)(low - from) * factor - SLACK));
    if (rd6_limit_is_set(high))
        carried.positive = to + llround(floor((double)(high - from) * factor + SLACK));
    return carried;
}

static gboolean set_delta(Rd6ParamChange *change, const Rd6Snapshot *snapshot, Rd6ParamRole role,
                          gint64 limit, GError **error)
{
    Rd6Params after = rd6_change_merge(change, &snapshot->params);
    Rd6ParamId id = rd6_param_id(snapshot->model, role);
    gint64 preset = rd6_params_get(&after, RD6_ROLE_PRESET);
    gint64 max = rd6_param_max(id, &after);

    if (!rd6_limit_is_set(limit)) {
        rd6_change_set(change, id, max);
        return TRUE;
    }
    if (limit < preset - max || limit > preset + max) {
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("A limit switch can be at most %s from the reference position."),
                        rd6_snapshot_format(snapshot, max).text);
    }
    gint64 delta = role == RD6_ROLE_POSITIVE_DELTA ? limit - preset : preset - limit;
    rd6_change_set(change, id, MAX(delta, 0));
    return TRUE;
}

gboolean rd6_change_set_limits(Rd6ParamChange *change, const Rd6Snapshot *snapshot,
                               Rd6Limits limits, GError **error)
{
    return set_delta(change, snapshot, RD6_ROLE_NEGATIVE_DELTA, limits.negative, error) &&
           set_delta(change, snapshot, RD6_ROLE_POSITIVE_DELTA, limits.positive, error);
}

Rd6LengthText rd6_limit_format(const Rd6Snapshot *snapshot, gint64 limit)
{
    Rd6LengthText none;

    g_strlcpy(none.text, C_("limit switch", "not set"), sizeof none.text);
    return rd6_limit_is_set(limit) ? rd6_snapshot_format(snapshot, limit) : none;
}
