#include "parameters/change.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"
#include "base/number.h"
#include "model/values.h"

#include <string.h>

char *rd6_params_list(Rd6ParamSet set, const Rd6Params *values)
{
    GString *list = g_string_new(NULL);

    for (Rd6ParamId id = 0; rd6_params_next(set, &id); id++)
        g_string_append_printf(list, "%s%s=%s", list->len > 0 ? ", " : "",
                               rd6_param(values->model, id)->key, rd6_params_text(values, id).text);
    return g_string_free(list, FALSE);
}

char *rd6_params_list_labels(const Rd6Model *model, Rd6ParamSet set)
{
    GString *list = g_string_new(NULL);

    for (Rd6ParamId id = 0; rd6_params_next(set, &id); id++)
        g_string_append_printf(list, "%s%s", list->len > 0 ? ", " : "",
                               _(rd6_param(model, id)->label));
    return g_string_free(list, FALSE);
}

gboolean rd6_params_move_zero(const Rd6Model *model, Rd6ParamSet set)
{
    return (set & rd6_params_with_flag(model, RD6_PARAM_MOVES_ZERO)) != 0;
}

void rd6_change_set(Rd6ParamChange *change, Rd6ParamId id, gint64 value)
{
    change->keys |= RD6_PARAM_BIT(id);
    change->to.value[id] = value;
}

static gboolean check_settable(const Rd6ParamChange *change, Rd6ParamId id, GError **error)
{
    const Rd6Param *param = rd6_param(change->to.model, id);

    if (param->role == RD6_ROLE_PRESET) {
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("Writing the preset sets the zero of the axis, so it has its own "
                          "command: rd6ctl preset VALUE"));
    }
    if (param->role == RD6_ROLE_OFFSET) {
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The offset is read-only. The unit calculates it when you set the zero: "
                          "rd6ctl preset VALUE"));
    }
    if (param->flags & RD6_PARAM_IS_ACTION) {
        return rd6_fail(
            error, RD6_ERROR_INVALID,
            _("%s must be set separately, after a confirmation. Use this command: rd6ctl %s"),
            param->key, param->role == RD6_ROLE_CALIBRATION ? "calibrate" : "set-port KEY=VALUE");
    }
    if (rd6_params_has(change->keys, id))
        return rd6_fail(error, RD6_ERROR_INVALID, _("%s is given twice."), param->key);
    return TRUE;
}

gboolean rd6_change_parse(Rd6ParamChange *change, const char *assignment, GError **error)
{
    const char *equals = strchr(assignment, '=');
    g_autoptr(GError) cause = NULL;
    Rd6ParamId id;
    gint64 value = 0;

    if (equals == NULL) {
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("“%s” is not of the form KEY=VALUE, as in work-speed=1200."),
                        rd6_excerpt(assignment).text);
    }
    g_autofree char *key = g_strndup(assignment, (gsize)(equals - assignment));
    if (!rd6_param_by_key(change->to.model, key, &id, error) || !check_settable(change, id, error))
        return FALSE;
    if (!rd6_param_parse(rd6_param(change->to.model, id), equals + 1, &value, &cause)) {
        const Rd6Param *param = rd6_param(change->to.model, id);
        return rd6_fail(error, RD6_ERROR_INVALID, _("%s: %s The range is %s to %s."), param->key,
                        cause->message, rd6_param_text(param, param->min).text,
                        rd6_param_text(param, param->max).text);
    }
    rd6_change_set(change, id, value);
    return TRUE;
}

Rd6Params rd6_change_merge(const Rd6ParamChange *change, const Rd6Params *base)
{
    Rd6Params merged = *base;

    for (Rd6ParamId id = 0; rd6_params_next(change->keys, &id); id++)
        merged.value[id] = change->to.value[id];
    return merged;
}

Rd6ParamSet rd6_change_differences(const Rd6ParamChange *change, const Rd6Params *unit)
{
    return (rd6_params_differences(&change->to, unit) | unit->absent) & change->keys &
           ~rd6_params_with_flag(unit->model, RD6_PARAM_IS_READ_ONLY) &
           ~rd6_params_with_role(unit->model, RD6_ROLE_CALIBRATION);
}

/* The settings whose maximum follows the scaling: the deltas, and some speeds and totals. */
static Rd6ParamSet scaled_settings(const Rd6Model *model)
{
    Rd6ParamSet set = 0;

    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        const Rd6Param *param = rd6_param(model, id);
        if (param->scaled_max != NULL && param->role != RD6_ROLE_NONE &&
            param->role != RD6_ROLE_SCALING)
            set |= RD6_PARAM_BIT(id);
    }
    return set & rd6_params_settings(model);
}

gint64 rd6_param_rescale(Rd6ParamId id, const Rd6Params *unit, gint64 distance_per_revolution)
{
    const Rd6Param *scaling = rd6_param(unit->model, rd6_param_id(unit->model, RD6_ROLE_SCALING));
    Rd6Params after = *unit;
    gint64 from = CLAMP(rd6_params_get(unit, RD6_ROLE_SCALING), scaling->min, scaling->max);

    /* Rounded down, so that a limit switch never moves outwards. A tolerance of 0 could never be
     * met, so none becomes 0. */
    rd6_params_set(&after, RD6_ROLE_SCALING, distance_per_revolution);
    gint64 value = MAX(unit->value[id] * distance_per_revolution / from,
                       unit->value[id] > 0 && !rd6_params_has(rd6_params_deltas(unit->model), id));
    return CLAMP(value, rd6_param(unit->model, id)->min, rd6_param_max(id, &after));
}

/* The unit's own deltas that a new, valid scaling has no room for. */
static Rd6ParamSet stranded_deltas(const Rd6ParamChange *change, const Rd6Params *unit)
{
    Rd6Params after = rd6_change_merge(change, unit);
    Rd6ParamSet invalid = rd6_params_invalid(&after);

    if (rd6_params_has(invalid, rd6_param_id(unit->model, RD6_ROLE_SCALING)) ||
        rd6_params_get(&after, RD6_ROLE_SCALING) == rd6_params_get(unit, RD6_ROLE_SCALING))
        return 0;
    return invalid & scaled_settings(unit->model) & ~change->keys;
}

gboolean rd6_change_fit_deltas(Rd6ParamChange *change, const Rd6Params *unit)
{
    Rd6Params after = rd6_change_merge(change, unit);
    gint64 scaling = rd6_params_get(&after, RD6_ROLE_SCALING);

    if (stranded_deltas(change, unit) == 0)
        return FALSE;
    for (Rd6ParamId id = 0; rd6_params_next(scaled_settings(unit->model) & ~change->keys, &id);
         id++)
        rd6_change_set(change, id, rd6_param_rescale(id, unit, scaling));
    return TRUE;
}

static gboolean check_deltas_fit(const Rd6ParamChange *change, const Rd6Params *unit,
                                 GError **error)
{
    Rd6ParamChange fitted = {change->keys, rd6_change_merge(change, unit)};
    Rd6ParamId delta = rd6_param_id(unit->model, RD6_ROLE_POSITIVE_DELTA);

    if (!rd6_change_fit_deltas(&fitted, unit))
        return TRUE;

    g_autofree char *held = rd6_params_list(stranded_deltas(change, unit), unit);
    g_autofree char *remedy = rd6_params_list(fitted.keys & ~change->keys, &fitted.to);
    g_auto(GStrv) assignments = g_strsplit(remedy, ", ", -1);
    g_autofree char *words = g_strjoinv(" ", assignments);
    if (scaled_settings(unit->model) != rd6_params_deltas(unit->model))
        return rd6_fail(
            error, RD6_ERROR_INVALID,
            _("At distance-per-revolution=%s the unit's %s would be out of range. Set these "
              "values too. They keep the same turns of the shaft: %s"),
            rd6_integer_text(rd6_params_get(&change->to, RD6_ROLE_SCALING)).text, held, words);
    return rd6_fail(
        error, RD6_ERROR_INVALID,
        _("At distance-per-revolution=%s the range of the deltas is 0 to %s, but the unit holds "
          "%s. Set the deltas together with the scaling. These values keep the same travel: %s"),
        rd6_integer_text(rd6_params_get(&fitted.to, RD6_ROLE_SCALING)).text,
        rd6_integer_text(rd6_param_max(delta, &fitted.to)).text, held, words);
}

gboolean rd6_change_check(const Rd6ParamChange *change, const Rd6Params *unit, Rd6ParamId *culprit,
                          GError **error)
{
    const Rd6Model *model = unit != NULL ? unit->model : change->to.model;
    /* The factory's scaling is the highest, so it refuses no delta that some unit would take. */
    Rd6Params factory = rd6_params_factory(model);
    Rd6Params after = rd6_change_merge(change, unit != NULL ? unit : &factory);
    Rd6ParamId unused;

    if (culprit == NULL)
        culprit = &unused;
    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        *culprit = id;
        if (rd6_params_has(change->keys, id) &&
            (!rd6_param_check(id, after.value[id], &after, error) ||
             (unit != NULL && !rd6_param_check_new(id, after.value[id], unit, error))))
            return FALSE;
    }
    if (unit == NULL || (check_deltas_fit(change, unit, error) &&
                         (model->check_params == NULL || model->check_params(&after, error))))
        return TRUE;
    *culprit = rd6_param_id(model, RD6_ROLE_SCALING);
    return FALSE;
}

static gboolean can_write(Rd6ParamId id, gint64 value, const Rd6Params *now)
{
    Rd6Params after = *now;

    after.value[id] = value;
    return (rd6_params_invalid(&after) & (RD6_PARAM_BIT(id) | ~rd6_params_invalid(now))) == 0;
}

/* Lower goes first. Wrong values are corrected first. The deltas come before a lower scaling and
 * after a higher one, which also means that the travel is never wider on the way than at either
 * end, should the connection fail in between. */
static int rank(Rd6ParamId id, const Rd6ParamChange *change, const Rd6Params *now)
{
    if (rd6_params_has(rd6_params_invalid(now), id))
        return 0;
    if (rd6_param(now->model, id)->role == RD6_ROLE_SCALING)
        return change->to.value[id] > now->value[id] ? 1 : 3;
    return rd6_params_has(scaled_settings(now->model), id) ? 2 : 4;
}

guint rd6_change_order(const Rd6ParamChange *change, const Rd6Params *unit,
                       Rd6ParamId order[RD6_MAX_PARAMS])
{
    Rd6Params now = *unit;
    Rd6ParamSet left = rd6_change_differences(change, unit) & rd6_params_settings(unit->model);
    guint count = 0;

    while (left != 0) {
        Rd6ParamId best = (Rd6ParamId)g_bit_nth_lsf(left, -1);
        int best_rank = G_MAXINT;

        for (Rd6ParamId id = 0; id < unit->model->n_params; id++) {
            if (rd6_params_has(left, id) && can_write(id, change->to.value[id], &now) &&
                rank(id, change, &now) < best_rank) {
                best = id;
                best_rank = rank(id, change, &now);
            }
        }
        order[count++] = best;
        now.value[best] = change->to.value[best];
        left &= ~RD6_PARAM_BIT(best);
    }
    return count;
}
