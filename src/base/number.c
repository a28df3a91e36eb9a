#include "base/number.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"

#include <math.h>
#include <string.h>

#define MAX_DIGITS 18 /* fits 64 bits */
#define MINUS_SIGN "\u2212"

/* Writes `text` in C's spelling; FALSE if it is no plain decimal number. */
static gboolean normalize(const char *text, Rd6Number *plain)
{
    char *out = plain->text;
    int digits = 0;
    int points = 0;

    while (g_ascii_isspace(*text))
        text++;
    if (g_str_has_prefix(text, MINUS_SIGN)) {
        *out++ = '-';
        text += strlen(MINUS_SIGN);
    } else if (*text == '-' || *text == '+') {
        *out++ = *text++;
    }
    for (; *text != '\0' && !g_ascii_isspace(*text); text++) {
        if (g_ascii_isdigit(*text) && ++digits <= MAX_DIGITS)
            *out++ = *text;
        else if ((*text == '.' || *text == ',') && ++points == 1)
            *out++ = '.';
        else
            return FALSE;
    }
    *out = '\0';
    while (g_ascii_isspace(*text))
        text++;
    return digits > 0 && *text == '\0';
}

static gboolean fail_not_a_number(const char *text, GError **error)
{
    g_autofree char *typed = g_strstrip(g_strdup(text));

    if (*typed == '\0')
        return rd6_fail(error, RD6_ERROR_INVALID, _("A number is needed here."));
    return rd6_fail(error, RD6_ERROR_INVALID,
                    _("“%s” is not a number. Use at most 18 digits, with no unit and no "
                      "thousands separators."),
                    rd6_excerpt(typed).text);
}

gboolean rd6_parse_integer(const char *text, gint64 *value, GError **error)
{
    Rd6Number plain;

    if (!normalize(text, &plain))
        return fail_not_a_number(text, error);
    if (strchr(plain.text, '.') != NULL) {
        g_autofree char *typed = g_strstrip(g_strdup(text));
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("“%s” is not a whole number. Write it without a point or a comma."),
                        typed);
    }
    *value = g_ascii_strtoll(plain.text, NULL, 10);
    return TRUE;
}

gboolean rd6_parse_decimal(const char *text, double *value, GError **error)
{
    Rd6Number plain;

    if (!normalize(text, &plain))
        return fail_not_a_number(text, error);
    *value = g_ascii_strtod(plain.text, NULL);
    return TRUE;
}

Rd6Number rd6_integer_text(gint64 value)
{
    Rd6Number number;

    g_snprintf(number.text, sizeof number.text, "%" G_GINT64_FORMAT, value);
    return number;
}

Rd6Number rd6_fixed_text(double value, int decimals)
{
    Rd6Number number;
    char format[16];

    if (fabs(value) * pow(10, decimals) <= 0.5)
        value = 0;
    g_snprintf(format, sizeof format, "%%.%df", decimals);
    g_ascii_formatd(number.text, sizeof number.text, format, value);
    return number;
}

Rd6Number rd6_decimal_text(double value, int max_decimals)
{
    Rd6Number number = rd6_fixed_text(value, max_decimals);

    if (strchr(number.text, '.') == NULL)
        return number;

    char *end = number.text + strlen(number.text) - 1;
    while (*end == '0')
        *end-- = '\0';
    if (*end == '.')
        *end = '\0';
    return number;
}
