#include "model/scale.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"

#include <math.h>

#define MAX_DECIMALS 12
#define MAX_PULSES 1e15 /* far past any register, and exact in a double */

static const struct {
    const char *key, *symbol;
} units[RD6_N_LENGTH_UNITS] = {
    [RD6_LENGTH_PULSES] = {"pulses", N_("pulses")},
    [RD6_LENGTH_MM] = {"mm", N_("mm")},
    /* Translators: the symbol for inches */
    [RD6_LENGTH_INCH] = {"inch", N_("in")},
    [RD6_LENGTH_DEGREE] = {"degree", N_("°")},
};

Rd6Scale rd6_scale_make(Rd6LengthUnit unit, double travel_per_turn, gint64 distance_per_revolution)
{
    if (unit == RD6_LENGTH_PULSES || !(travel_per_turn > 0) || distance_per_revolution <= 0)
        return RD6_SCALE_PULSES;
    return (Rd6Scale){unit, travel_per_turn / (double)distance_per_revolution};
}

const char *rd6_length_unit_key(Rd6LengthUnit unit)
{
    return units[unit].key;
}

const char *rd6_length_unit_symbol(Rd6LengthUnit unit)
{
    return _(units[unit].symbol);
}

const char *rd6_symbol_for(gint64 value, const char *symbol)
{
    return ABS(value) == 1 && g_strcmp0(symbol, "pulses") == 0 ? N_("pulse") : symbol;
}

int rd6_scale_decimals(Rd6Scale scale)
{
    /* The margin keeps 0.01 at two decimals although it is not exact in binary. */
    int decimals = (int)ceil(-log10(scale.per_pulse) - 1e-9);

    return CLAMP(decimals, 0, MAX_DECIMALS);
}

Rd6Number rd6_scale_text(Rd6Scale scale, gint64 pulses)
{
    if (scale.unit == RD6_LENGTH_PULSES)
        return rd6_integer_text(pulses);
    return rd6_fixed_text((double)pulses * scale.per_pulse, rd6_scale_decimals(scale));
}

Rd6LengthText rd6_scale_format(Rd6Scale scale, gint64 pulses)
{
    Rd6LengthText result;

    g_snprintf(result.text, sizeof result.text, "%s %s", rd6_scale_text(scale, pulses).text,
               _(rd6_symbol_for(pulses, units[scale.unit].symbol)));
    return result;
}

Rd6LengthText rd6_scale_brief(Rd6Scale scale, gint64 pulses)
{
    Rd6LengthText result = rd6_scale_format(scale, pulses);

    if (scale.unit == RD6_LENGTH_PULSES)
        g_strlcpy(result.text, rd6_integer_text(pulses).text, sizeof result.text);
    return result;
}

char *rd6_scale_describe(Rd6Scale scale, gint64 pulses)
{
    Rd6LengthText plain = rd6_scale_format(RD6_SCALE_PULSES, pulses);

    if (scale.unit == RD6_LENGTH_PULSES)
        return g_strdup(plain.text);
    return g_strdup_printf("%s (%s)", rd6_scale_format(scale, pulses).text, plain.text);
}

gboolean rd6_scale_parse(Rd6Scale scale, const char *text, gint64 *pulses, GError **error)
{
    double value;

    if (scale.unit == RD6_LENGTH_PULSES)
        return rd6_parse_integer(text, pulses, error);
    if (!rd6_parse_decimal(text, &value, error))
        return FALSE;
    if (fabs(value / scale.per_pulse) > MAX_PULSES)
        return rd6_fail(error, RD6_ERROR_INVALID, _("%s is far outside the travel of the axis."),
                        rd6_excerpt(text).text);
    *pulses = llround(value / scale.per_pulse);
    return TRUE;
}
