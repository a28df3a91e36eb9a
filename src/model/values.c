#include "model/values.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"

Rd6Decimal rd6_params_exact(const Rd6Params *params, Rd6ParamId id)
{
    const Rd6Param *param = rd6_param(params->model, id);
    Rd6Decimal value = rd6_decimal_make(params->value[id], param->decimals);
    guint places = (guint)((int)param->decimals + params->more_decimals[id]);

    if (rd6_params_has(params->absent, id))
        return RD6_NO_VALUE;
    return rd6_decimal_fits(value, places)
               ? rd6_decimal_make(rd6_decimal_scale(value, places), places)
               : value;
}

Rd6Number rd6_params_text(const Rd6Params *params, Rd6ParamId id)
{
    const Rd6Param *param = rd6_param(params->model, id);

    if (params->model->menus == NULL ||
        ((param->flags & RD6_PARAM_IS_POINTER) && !rd6_params_has(params->absent, id)))
        return rd6_param_text(param, params->value[id]);
    return rd6_decimal_exact_text(rd6_params_exact(params, id));
}

static gboolean fail_decimals(const char *text, guint decimals, GError **error)
{
    return rd6_fail(
        error, RD6_ERROR_INVALID, _("“%s” has too many decimals. The smallest step is %s."),
        rd6_excerpt(text).text, rd6_decimal_exact_text(rd6_decimal_make(1, decimals)).text);
}

gboolean rd6_param_parse(const Rd6Param *param, const char *text, gint64 *value, GError **error)
{
    Rd6Decimal typed = 0;
    guint number = 0;

    if (param->decimals == 0)
        return rd6_parse_integer(text, value, error);
    if (!rd6_decimal_parse(text, &typed, error) ||
        ((param->flags & RD6_PARAM_IS_POINTER) && !rd6_decimal_equal(typed, 0) &&
         !rd6_menu_parse(text, &number, error)))
        return FALSE;
    if (!rd6_decimal_fits(typed, param->decimals))
        return fail_decimals(text, param->decimals, error);
    *value = rd6_decimal_scale(typed, param->decimals);
    return TRUE;
}

gboolean rd6_param_check_new(Rd6ParamId id, gint64 value, const Rd6Params *unit, GError **error)
{
    const Rd6Param *param = rd6_param(unit->model, id);
    guint places = (guint)((int)param->decimals + unit->more_decimals[id]);

    if (rd6_params_has(unit->absent, id))
        return rd6_fail(error, RD6_ERROR_REFUSED, _("The drive has no parameter %s."), param->key);
    if (unit->more_decimals[id] < 0 &&
        !rd6_decimal_fits(rd6_decimal_make(value, param->decimals), places)) {
        fail_decimals(rd6_param_text(param, value).text, places, error);
        g_prefix_error(error, "%s: ", param->key);
        return FALSE;
    }
    return value == unit->value[id] || unit->model->check_new_value == NULL ||
           unit->model->check_new_value(id, value, error);
}

char *rd6_param_title(const Rd6Model *model, Rd6ParamId id)
{
    const Rd6Param *param = rd6_param(model, id);

    return model->menus != NULL ? g_strjoin(" ", param->key, _(param->label), NULL)
                                : g_strdup(_(param->label));
}

char *rd6_param_key_title(const Rd6Model *model, Rd6ParamId id)
{
    return model->menus != NULL ? rd6_param_title(model, id) : g_strdup(rd6_param(model, id)->key);
}

Rd6Decimal rd6_quantity_exact(const Rd6Model *model, Rd6QuantityId id, const Rd6Reading *reading)
{
    gint64 value = rd6_reading_get(reading, id);

    return model->menus != NULL ? value : rd6_decimal_make(value, 0);
}

Rd6Number rd6_quantity_text(const Rd6Model *model, const Rd6Quantity *quantity,
                            const Rd6Reading *reading)
{
    gint64 value = rd6_reading_get(reading, quantity->id);

    return model->menus != NULL
               ? rd6_decimal_exact_text(value)
               : rd6_fixed_text((double)value / quantity->divisor, quantity->decimals);
}

guint rd6_param_number(const Rd6Model *model, Rd6ParamId id)
{
    return rd6_model_block(model, RD6_PROTOCOL_ANSI, RD6_BLOCK_PARAMETERS).locations[id].address;
}

Rd6ParamId rd6_param_by_number(const Rd6Model *model, guint number)
{
    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        if (rd6_param_number(model, id) == number)
            return id;
    }
    return RD6_NO_PARAM;
}

/* The empty end of the table if there is none. */
static const Rd6OtherParam *find_other(const Rd6Model *model, guint number)
{
    const Rd6OtherParam *other = model->menus->others;

    while (other->label != NULL && (number < other->first || number > other->last))
        other++;
    return other;
}

const char *rd6_number_label(const Rd6Model *model, guint number)
{
    Rd6ParamId id = rd6_param_by_number(model, number);

    return id != RD6_NO_PARAM ? rd6_param(model, id)->label : find_other(model, number)->label;
}

gboolean rd6_number_is_measured(const Rd6Model *model, guint number)
{
    Rd6ParamId id = rd6_param_by_number(model, number);

    return id != RD6_NO_PARAM ? (rd6_param(model, id)->flags & RD6_PARAM_IS_READ_ONLY) != 0
                              : find_other(model, number)->is_measured;
}

gboolean rd6_chosen_parse(const Rd6Model *model, const char *text, Rd6Chosen *chosen,
                          GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(text, ", ;", -1);

    *chosen = (Rd6Chosen){0};
    for (char **word = words; *word != NULL; word++) {
        guint number = 0;

        if (**word == '\0')
            continue;
        if (!rd6_menu_parse(*word, &number, error))
            return FALSE;
        if (chosen->count == RD6_MAX_CHOSEN)
            return rd6_fail(error, RD6_ERROR_INVALID, _("At most %d parameters can be watched."),
                            RD6_MAX_CHOSEN);
        for (const Rd6Quantity *each = model->quantities; each->key != NULL; each++) {
            if (g_str_equal(each->key, rd6_menu_text(number).text))
                return rd6_fail(error, RD6_ERROR_INVALID, _("%s is always watched."), each->key);
        }
        for (guint i = 0; i < chosen->count; i++) {
            if (chosen->numbers[i] == number)
                return rd6_fail(error, RD6_ERROR_INVALID, _("%s is given twice."),
                                rd6_menu_text(number).text);
        }
        chosen->numbers[chosen->count++] = (guint16)number;
    }
    return TRUE;
}
