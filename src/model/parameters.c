#include "model/parameters.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"

#include <string.h>

Rd6Params rd6_params_factory(const Rd6Model *model)
{
    Rd6Params params = {model};

    for (Rd6ParamId id = 0; id < model->n_params; id++)
        params.value[id] = model->params[id].factory;
    return params;
}

Rd6Params rd6_params_decode(const Rd6Model *model, const gint64 *values)
{
    Rd6Params params = {model};

    memcpy(params.value, values, model->n_params * sizeof *values);
    for (Rd6ParamId id = 0; model->menus != NULL && id < model->n_params; id++) {
        const Rd6Param *param = rd6_param(model, id);

        if (values[id] == RD6_NO_VALUE) {
            params.absent |= RD6_PARAM_BIT(id);
            params.value[id] = param->factory;
        } else {
            params.value[id] = rd6_decimal_scale(values[id], param->decimals);
            params.more_decimals[id] =
                (gint8)((int)rd6_decimal_places(values[id]) - (int)param->decimals);
        }
    }
    return params;
}

Rd6Number rd6_param_text(const Rd6Param *param, gint64 value)
{
    return param->decimals == 0 ? rd6_integer_text(value)
                                : rd6_decimal_exact_text(rd6_decimal_make(value, param->decimals));
}

gint64 rd6_params_get(const Rd6Params *params, Rd6ParamRole role)
{
    Rd6ParamId id = rd6_param_id(params->model, role);

    return id != RD6_NO_PARAM ? params->value[id] : 0;
}

void rd6_params_set(Rd6Params *params, Rd6ParamRole role, gint64 value)
{
    Rd6ParamId id = rd6_param_id(params->model, role);

    if (id != RD6_NO_PARAM)
        params->value[id] = value;
}

gint64 rd6_param_max(Rd6ParamId id, const Rd6Params *params)
{
    const Rd6Param *param = rd6_param(params->model, id);

    return param->scaled_max != NULL ? param->scaled_max(params) : param->max;
}

static gboolean in_range(Rd6ParamId id, gint64 value, const Rd6Params *params)
{
    return value >= rd6_param(params->model, id)->min && value <= rd6_param_max(id, params);
}

gboolean rd6_param_check(Rd6ParamId id, gint64 value, const Rd6Params *params, GError **error)
{
    const Rd6Param *param = rd6_param(params->model, id);

    if (param->flags & RD6_PARAM_IS_READ_ONLY)
        return rd6_fail(error, RD6_ERROR_INVALID, _("%s is read-only: the unit sets it."),
                        param->key);
    if (in_range(id, value, params))
        return TRUE;

    Rd6Number min = rd6_param_text(param, param->min);
    Rd6Number max = rd6_param_text(param, rd6_param_max(id, params));
    if (param->scaled_max != NULL && param->role != RD6_ROLE_NONE &&
        param->role != RD6_ROLE_SCALING) {
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("%s cannot be %s: at %s pulses per revolution the range is %s to %s."),
                        param->key, rd6_integer_text(value).text,
                        rd6_integer_text(rd6_params_get(params, RD6_ROLE_SCALING)).text, min.text,
                        max.text);
    }
    return rd6_fail(error, RD6_ERROR_INVALID, _("%s cannot be %s: the range is %s to %s."),
                    param->key, rd6_param_text(param, value).text, min.text, max.text);
}

gboolean rd6_params_next(Rd6ParamSet set, Rd6ParamId *id)
{
    while (*id < RD6_MAX_PARAMS && !rd6_params_has(set, *id))
        (*id)++;
    return *id < RD6_MAX_PARAMS;
}

Rd6ParamSet rd6_params_all(const Rd6Model *model)
{
    return RD6_PARAM_BIT(model->n_params) - 1;
}

Rd6ParamSet rd6_params_with_role(const Rd6Model *model, Rd6ParamRole role)
{
    return RD6_PARAM_BIT(rd6_param_id(model, role));
}

Rd6ParamSet rd6_params_with_flag(const Rd6Model *model, Rd6ParamFlags flag)
{
    Rd6ParamSet set = 0;

    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        if (model->params[id].flags & flag)
            set |= RD6_PARAM_BIT(id);
    }
    return set;
}

Rd6ParamSet rd6_params_settings(const Rd6Model *model)
{
    return rd6_params_all(model) &
           ~rd6_params_with_flag(model, RD6_PARAM_IS_READ_ONLY | RD6_PARAM_IS_ACTION) &
           ~rd6_params_with_role(model, RD6_ROLE_PRESET);
}

Rd6ParamSet rd6_params_deltas(const Rd6Model *model)
{
    return rd6_params_with_role(model, RD6_ROLE_POSITIVE_DELTA) |
           rd6_params_with_role(model, RD6_ROLE_NEGATIVE_DELTA);
}

Rd6ParamSet rd6_params_from_wrong_list(const Rd6Model *model, guint32 list)
{
    Rd6ParamSet set = 0;

    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        guint bit = model->params[id].wrong_bit;
        if (bit != 0 && (list & 1U << bit))
            set |= RD6_PARAM_BIT(id);
    }
    return set;
}

Rd6ParamSet rd6_params_invalid(const Rd6Params *params)
{
    Rd6ParamSet set = 0;

    for (Rd6ParamId id = 0; id < params->model->n_params; id++) {
        if (!in_range(id, params->value[id], params))
            set |= RD6_PARAM_BIT(id);
    }
    return set;
}

Rd6ParamSet rd6_params_differences(const Rd6Params *a, const Rd6Params *b)
{
    Rd6ParamSet set = 0;

    for (Rd6ParamId id = 0; id < RD6_MAX_PARAMS; id++) {
        if (a->value[id] != b->value[id])
            set |= RD6_PARAM_BIT(id);
    }
    return set;
}

Rd6Limits rd6_params_limits(const Rd6Params *params)
{
    gint64 preset = rd6_params_get(params, RD6_ROLE_PRESET);

    return (Rd6Limits){preset - rd6_params_get(params, RD6_ROLE_NEGATIVE_DELTA),
                       preset + rd6_params_get(params, RD6_ROLE_POSITIVE_DELTA)};
}

gboolean rd6_params_check_target(const Rd6Params *params, Rd6Scale scale, gint64 target,
                                 GError **error)
{
    Rd6Limits limits = rd6_params_limits(params);

    /* A unit with wrong parameters can have limits that the target register cannot hold. */
    if (target >= MAX(limits.negative, G_MININT32) && target <= MIN(limits.positive, G_MAXINT32))
        return TRUE;
    return rd6_fail(error, RD6_ERROR_INVALID,
                    _("The target %s is beyond a limit switch. Choose a position from %s to %s."),
                    rd6_scale_brief(scale, target).text,
                    rd6_scale_text(scale, limits.negative).text,
                    rd6_scale_format(scale, limits.positive).text);
}

char *rd6_params_describe_caution(const Rd6Params *params)
{
    return params->model->describe_caution != NULL ? params->model->describe_caution(params) : NULL;
}

gint64 rd6_params_shortest_way(const Rd6Params *params, gint64 change)
{
    gint64 total = rd6_params_get(params, RD6_ROLE_TOTAL);

    if (total == 0 || ABS(change) <= total / 2)
        return change;
    return change > 0 ? change - total : change + total;
}
