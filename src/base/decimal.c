#include "base/decimal.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"

#define MAX_DIGITS 11
#define PLACES_ROOM 16

static gint64 power_of_ten(guint exponent)
{
    gint64 power = 1;

    while (exponent-- > 0)
        power *= 10;
    return power;
}

Rd6Decimal rd6_decimal_make(gint64 digits, guint decimals)
{
    return digits * PLACES_ROOM + decimals;
}

guint rd6_decimal_places(Rd6Decimal value)
{
    return (guint)((guint64)value % PLACES_ROOM);
}

static gint64 digits_of(Rd6Decimal value)
{
    return (value - rd6_decimal_places(value)) / PLACES_ROOM;
}

gint64 rd6_decimal_scale(Rd6Decimal value, guint decimals)
{
    guint places = rd6_decimal_places(value);
    gint64 digits = digits_of(value);

    if (places <= decimals)
        return digits * power_of_ten(decimals - places);

    gint64 divisor = power_of_ten(places - decimals);
    return (digits + (digits < 0 ? -divisor : divisor) / 2) / divisor;
}

gboolean rd6_decimal_fits(Rd6Decimal value, guint decimals)
{
    guint places = rd6_decimal_places(value);

    return places <= decimals || digits_of(value) % power_of_ten(places - decimals) == 0;
}

gboolean rd6_decimal_equal(Rd6Decimal a, Rd6Decimal b)
{
    if (a == RD6_NO_VALUE || b == RD6_NO_VALUE)
        return a == b;

    guint places = MIN(rd6_decimal_places(a), rd6_decimal_places(b));
    return rd6_decimal_fits(a, places) && rd6_decimal_fits(b, places) &&
           rd6_decimal_scale(a, places) == rd6_decimal_scale(b, places);
}

gboolean rd6_decimal_parse(const char *text, Rd6Decimal *value, GError **error)
{
    gint64 digits = 0;
    guint count = 0, decimals = 0;
    gboolean after_point = FALSE;
    double rounded = 0;

    if (!rd6_parse_decimal(text, &rounded, error))
        return FALSE;
    for (const char *at = text; *at != '\0'; at++) {
        after_point |= *at == '.' || *at == ',';
        if (!g_ascii_isdigit(*at))
            continue;
        digits = 10 * digits + g_ascii_digit_value(*at);
        decimals += after_point != FALSE;
        count++;
    }
    if (count > MAX_DIGITS)
        return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” has more than %d digits."),
                        rd6_excerpt(text).text, MAX_DIGITS);
    *value = rd6_decimal_make(rounded < 0 ? -digits : digits, decimals);
    return TRUE;
}

Rd6Number rd6_decimal_exact_text(Rd6Decimal value)
{
    Rd6Number number = {"-"};

    if (value == RD6_NO_VALUE)
        return number;

    guint places = rd6_decimal_places(value);
    gint64 digits = digits_of(value);
    gint64 whole = ABS(digits) / power_of_ten(places);
    if (places == 0)
        return rd6_integer_text(digits);
    g_snprintf(number.text, sizeof number.text, "%s%" G_GINT64_FORMAT ".%0*" G_GINT64_FORMAT,
               digits < 0 ? "-" : "", whole, (int)places, ABS(digits) % power_of_ten(places));
    return number;
}

gboolean rd6_menu_parse(const char *text, guint *number, GError **error)
{
    Rd6Decimal value = 0;

    if (!rd6_decimal_parse(text, &value, NULL) || rd6_decimal_places(value) != 2 || value < 0 ||
        digits_of(value) > RD6_MENU(99, 99))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("“%s” is not the number of a parameter. Write the menu, a point and two "
                          "digits, as in 7.01 or 7.10."),
                        rd6_excerpt(text).text);
    *number = (guint)digits_of(value);
    return TRUE;
}

Rd6Number rd6_menu_text(guint number)
{
    return rd6_decimal_exact_text(rd6_decimal_make(number, 2));
}
