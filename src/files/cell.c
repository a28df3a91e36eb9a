#include "files/cell.h"

#include "files/ini.h"
#include "files/words.h"

#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
#define GROUP_DIGITS 3
#define MAX_LENGTH 64

static gboolean skip(const char **at, const char *prefix)
{
    if (!g_str_has_prefix(*at, prefix))
        return FALSE;
    *at += strlen(prefix);
    return TRUE;
}

static gsize copy_digits(const char **at, char **out)
{
    gsize count = strspn(*at, DIGITS);

    memcpy(*out, *at, count);
    *out += count;
    *at += count;
    return count;
}

/* Copies the groups of three digits that follow the first one, and gives their separator. A single
 * point or comma is left, because it may be the decimal mark. */
static char copy_groups(const char **at, char **out)
{
    static const char *const separators[] = {" ", "'", "\u2019", "\u2009", ".", ","};

    for (gsize i = 0; i < G_N_ELEMENTS(separators); i++) {
        const char *next = *at;
        if (!skip(&next, separators[i]) || strspn(next, DIGITS) != GROUP_DIGITS)
            continue;
        if (strchr(".,", **at) != NULL && strspn(next + GROUP_DIGITS, ".,") == 0)
            return 0;
        for (next = *at; skip(&next, separators[i]) && strspn(next, DIGITS) == GROUP_DIGITS;) {
            copy_digits(&next, out);
            *at = next;
        }
        return *separators[i];
    }
    return 0;
}

static gboolean copy_exponent(const char **at, char **out)
{
    if (g_ascii_tolower(**at) != 'e')
        return FALSE;

    gsize head = (*at)[1] == '+' || (*at)[1] == '-' ? 2 : 1;
    if (!g_ascii_isdigit((*at)[head]))
        return FALSE;
    for (; head > 0; head--)
        *(*out)++ = *(*at)++;
    copy_digits(at, out);
    return TRUE;
}

static gboolean is_unit(const char *text)
{
    return strpbrk(text, DIGITS " ()[]+-,;/") == NULL && rd6_words_are_only(text, "") &&
           (rd6_words_length_unit(text) != RD6_N_LENGTH_UNITS || rd6_words_time_unit_s(text) > 0);
}

gboolean rd6_cell_number(const char *cell, Rd6CellNumber *number)
{
    char plain[MAX_LENGTH + 1];
    char *out = plain;
    const char *at = cell;

    if (strnlen(cell, MAX_LENGTH) == MAX_LENGTH)
        return FALSE;
    if (skip(&at, "-") || skip(&at, "\u2212") || skip(&at, "\u2013"))
        *out++ = '-';
    else
        skip(&at, "+");

    gboolean leading_zero = *at == '0';
    gsize digits = copy_digits(&at, &out);
    gboolean may_group = digits > 0 && digits <= GROUP_DIGITS && !leading_zero;
    char group = may_group ? copy_groups(&at, &out) : '\0';

    *number = (Rd6CellNumber){0};
    if ((*at == '.' || *at == ',') && *at != group) {
        number->mark = *at++;
        *out++ = '.';
        gsize decimals = copy_digits(&at, &out);
        number->two_way = may_group && group == 0 && decimals == GROUP_DIGITS;
        number->mark = decimals > 0 ? number->mark : '\0';
        digits += decimals;
    }
    if (copy_exponent(&at, &out))
        number->two_way = FALSE;
    *out = '\0';
    number->value = g_ascii_strtod(plain, NULL);
    number->unit = at + strspn(at, " ");
    return digits > 0 && isfinite(number->value) &&
           (*number->unit == '\0' || is_unit(number->unit));
}

double rd6_cell_value(const Rd6CellNumber *number, char decimal_mark)
{
    gboolean groups = number->two_way && decimal_mark != 0 && number->mark != decimal_mark;

    return groups ? round(number->value * 1000) : number->value;
}

gboolean rd6_cell_is_numeric(const char *cell)
{
    Rd6CellNumber number;
    gsize digits = 0;

    for (const char *at = cell; *at != '\0'; at++)
        digits += g_ascii_isdigit(*at);
    if (*cell == '#' && (g_ascii_isupper(cell[1]) || cell[1] == '#'))
        return strchr(cell, ' ') == NULL;
    return digits > 0 && (2 * digits > strlen(cell) || rd6_cell_number(cell, &number));
}

Rd6Flag rd6_cell_flag(const char *cell)
{
    static const char *const words[RD6_N_FLAGS] = {
        [RD6_FLAG_YES] = " y j s si' sí ein ☑ ☒ ",
        [RD6_FLAG_NO] = " n aus ☐ ✗ ✘ ❌ ",
        [RD6_FLAG_CROSS] = " x ",
        [RD6_FLAG_TICK] = " ✓ ✔ ✅ ",
        [RD6_FLAG_ENABLED] = RD6_ENABLED_WORDS,
        [RD6_FLAG_DISABLED] = RD6_DISABLED_WORDS,
    };
    Rd6CellNumber number;
    gboolean yes = FALSE;

    if (*cell == '\0' || strchr(cell, ' ') != NULL)
        return RD6_FLAG_NONE;
    if (rd6_cell_number(cell, &number)) {
        if (*number.unit != '\0' || (number.value != 0 && number.value != 1))
            return RD6_FLAG_NONE;
        return number.value == 1 ? RD6_FLAG_YES : RD6_FLAG_NO;
    }
    if (rd6_parse_boolean(cell, &yes, NULL))
        return yes ? RD6_FLAG_YES : RD6_FLAG_NO;

    g_autofree char *folded = g_utf8_casefold(cell, -1);
    g_autofree char *word = g_strconcat(" ", folded, " ", NULL);
    for (Rd6Flag flag = RD6_FLAG_YES; flag < RD6_N_FLAGS; flag++) {
        if (strstr(words[flag], word) != NULL)
            return flag;
    }
    return RD6_FLAG_NONE;
}
