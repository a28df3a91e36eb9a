#include "model/length.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"
#include "model/values.h"

#include <math.h>
#include <string.h>

#define MM_PER_INCH 25.4
#define MAX_PULSES 1e15 /* far past any register, and exact in a double */
#define TEXT_DECIMALS 12

/* The first of each unit is the one that we write. */
static const struct {
    const char *suffix;
    Rd6LengthUnit unit;
} suffixes[] = {
    {"", RD6_LENGTH_PULSES},      {"pulses", RD6_LENGTH_PULSES},  {"impulsi", RD6_LENGTH_PULSES},
    {"pulse", RD6_LENGTH_PULSES}, {"impulso", RD6_LENGTH_PULSES}, {"mm", RD6_LENGTH_MM},
    {"in", RD6_LENGTH_INCH},      {"inch", RD6_LENGTH_INCH},      {"inches", RD6_LENGTH_INCH},
    {"\"", RD6_LENGTH_INCH},      {"pollici", RD6_LENGTH_INCH},   {"deg", RD6_LENGTH_DEGREE},
    {"°", RD6_LENGTH_DEGREE},     {"degree", RD6_LENGTH_DEGREE},  {"degrees", RD6_LENGTH_DEGREE},
    {"gradi", RD6_LENGTH_DEGREE},
};

gboolean rd6_length_parse(const char *text, Rd6Length *length, GError **error)
{
    const char *end = text + strlen(text);
    gint64 pulses;

    while (end > text && !g_ascii_isdigit(end[-1]) && end[-1] != '.' && end[-1] != ',')
        end--;
    g_autofree char *number = g_strndup(text, (gsize)(end - text));
    if (g_str_has_prefix(end, "\u00a0"))
        end += strlen("\u00a0");
    g_autofree char *suffix = g_strstrip(g_strdup(end));

    for (gsize i = 0; i < G_N_ELEMENTS(suffixes); i++) {
        if (g_ascii_strcasecmp(suffix, suffixes[i].suffix) != 0)
            continue;
        if (!rd6_parse_decimal(number, &length->value, NULL) && *number != '\0')
            return rd6_fail(error, RD6_ERROR_INVALID,
                            _("“%s” is not a number of pulses or a length. Write it like 1250 or "
                              "12.5mm, with at most 18 digits, and with no exponent and no "
                              "thousands separators."),
                            rd6_excerpt(text).text);
        length->unit = suffixes[i].unit;
        if (length->unit != RD6_LENGTH_PULSES)
            return rd6_parse_decimal(number, &length->value, error);
        if (!rd6_parse_integer(number, &pulses, error))
            return FALSE;
        length->value = (double)pulses;
        return TRUE;
    }
    return rd6_fail(error, RD6_ERROR_INVALID,
                    _("“%s” is not a number of pulses or a length. Write it like 1250, 12.5mm, "
                      "0.5in or 90deg."),
                    rd6_excerpt(text).text);
}

gboolean rd6_travel_check(Rd6Length travel_per_turn, GError **error)
{
    if (travel_per_turn.value >= RD6_MIN_TRAVEL && travel_per_turn.value <= RD6_MAX_TRAVEL)
        return TRUE;
    return rd6_fail(error, RD6_ERROR_INVALID, _("The travel per turn must be from %s to %s."),
                    rd6_decimal_text(RD6_MIN_TRAVEL, TEXT_DECIMALS).text,
                    rd6_decimal_text(RD6_MAX_TRAVEL, 0).text);
}

gboolean rd6_travel_parse(const char *text, Rd6Length *travel_per_turn, GError **error)
{
    Rd6Length parsed;

    if (!rd6_length_parse(text, &parsed, NULL) || !rd6_travel_is_known(parsed))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("“%s” is not a travel per turn. Write a number with its unit, like 5mm, "
                          "0.2in or 90deg."),
                        rd6_excerpt(text).text);
    if (!rd6_travel_check(parsed, error))
        return FALSE;
    *travel_per_turn = parsed;
    return TRUE;
}

Rd6Length rd6_length_in(Rd6Length length, Rd6LengthUnit unit)
{
    if (length.unit == RD6_LENGTH_INCH && unit == RD6_LENGTH_MM)
        return (Rd6Length){unit, length.value * MM_PER_INCH};
    if (length.unit == RD6_LENGTH_MM && unit == RD6_LENGTH_INCH)
        return (Rd6Length){unit, length.value / MM_PER_INCH};
    return length;
}

gboolean rd6_length_to_pulses(Rd6Length length, Rd6Scale scale, gint64 *pulses, GError **error)
{
    Rd6Length wanted = rd6_length_in(length, RD6_LENGTH_MM);
    Rd6Length pulse = rd6_length_in((Rd6Length){scale.unit, scale.per_pulse}, RD6_LENGTH_MM);

    if (length.unit == RD6_LENGTH_PULSES) {
        *pulses = llround(length.value);
        return TRUE;
    }
    if (scale.unit == RD6_LENGTH_PULSES)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("%s cannot be converted to pulses, because the travel per turn of this "
                          "axis is not known."),
                        rd6_length_text(length).text);
    if (wanted.unit != pulse.unit)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("%s does not fit this axis, whose travel is measured in %s."),
                        rd6_length_text(length).text, rd6_length_unit_symbol(scale.unit));
    if (fabs(wanted.value / pulse.value) > MAX_PULSES)
        return rd6_fail(error, RD6_ERROR_INVALID, _("%s is far outside the travel of the axis."),
                        rd6_length_text(length).text);
    *pulses = llround(wanted.value / pulse.value);
    return TRUE;
}

Rd6Length rd6_length_from_pulses(Rd6Scale scale, gint64 pulses)
{
    return (Rd6Length){scale.unit, g_ascii_strtod(rd6_scale_text(scale, pulses).text, NULL)};
}

Rd6LengthText rd6_length_text(Rd6Length length)
{
    /* A double holds 15 digits; more would show the noise of its binary form. */
    int whole_digits = (int)log10(MAX(fabs(length.value), 1)) + 1;
    Rd6LengthText result;
    gsize i = 0;

    while (suffixes[i].unit != length.unit)
        i++;
    g_snprintf(result.text, sizeof result.text, "%s%s%s",
               rd6_decimal_text(length.value, CLAMP(15 - whole_digits, 0, TEXT_DECIMALS)).text,
               i > 0 ? " " : "", suffixes[i].suffix);
    return result;
}

gboolean rd6_travel_equal(Rd6Length a, Rd6Length b)
{
    a = rd6_length_in(a, RD6_LENGTH_MM);
    b = rd6_length_in(b, RD6_LENGTH_MM);
    return a.unit == b.unit &&
           (!rd6_travel_is_known(a) || fabs(a.value - b.value) <= a.value * 1e-9);
}

gboolean rd6_travels_conflict(Rd6Length a, Rd6Length b)
{
    return rd6_travel_is_known(a) && rd6_travel_is_known(b) && !rd6_travel_equal(a, b);
}

Rd6Scale rd6_travel_scale(Rd6Length travel_per_turn, const Rd6Params *params)
{
    return rd6_scale_make(travel_per_turn.unit, travel_per_turn.value,
                          rd6_params_get(params, RD6_ROLE_SCALING));
}

Rd6LengthText rd6_travel_param_text(Rd6Length travel_per_turn, const Rd6Params *params,
                                    Rd6ParamId id)
{
    const Rd6Param *param = rd6_param(params->model, id);
    Rd6Scale scale = rd6_travel_scale(travel_per_turn, params);
    gboolean is_scaled = scale.unit != RD6_LENGTH_PULSES && (param->flags & RD6_PARAM_IS_LENGTH) &&
                         param->role != RD6_ROLE_OFFSET;
    Rd6LengthText result;

    if (is_scaled)
        g_snprintf(result.text, sizeof result.text, "%s (%s)", rd6_params_text(params, id).text,
                   rd6_scale_format(scale, params->value[id]).text);
    else
        g_strlcpy(result.text, rd6_params_text(params, id).text, sizeof result.text);
    return result;
}
