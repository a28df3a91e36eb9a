/* The meaning of INI entries: numbers, booleans, the format, and keys that must or may be there. */
#include "files/ini.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "base/number.h"

#include <string.h>

/* After a number a comment needs no space before it. "1;5" is left whole to be refused, since ';'
 * shares its key with the decimal comma. */
static char *bare_value(const Rd6IniEntry *entry)
{
    const char *text = entry->value;
    gsize end = strcspn(text, "#;");

    if (end > 0 && text[end] != '\0' && text[end - 1] != ' ' && g_ascii_isdigit(text[end + 1]))
        return g_strdup(text);
    return g_strndup(text, end);
}

static gboolean fail_at(const Rd6IniEntry *entry, const GError *cause, GError **error)
{
    return rd6_file_fail(error, entry->path, entry->line, "%s: %s", entry->key, cause->message);
}

static gboolean fail_range(const Rd6IniEntry *entry, Rd6Number value, Rd6Number min, Rd6Number max,
                           GError **error)
{
    return rd6_file_fail(error, entry->path, entry->line,
                         _("%s cannot be %s: the range is %s to %s."), entry->key, value.text,
                         min.text, max.text);
}

gboolean rd6_ini_integer(const Rd6IniEntry *entry, gint64 min, gint64 max, gint64 *value,
                         GError **error)
{
    if (entry == NULL)
        return TRUE;

    g_autofree char *text = bare_value(entry);
    g_autoptr(GError) cause = NULL;
    gint64 number = 0;
    if (!rd6_parse_integer(text, &number, &cause))
        return fail_at(entry, cause, error);
    if (number < min || number > max) {
        return fail_range(entry, rd6_integer_text(number), rd6_integer_text(min),
                          rd6_integer_text(max), error);
    }
    *value = number;
    return TRUE;
}

gboolean rd6_ini_decimal(const Rd6IniEntry *entry, double min, double max, double *value,
                         GError **error)
{
    const int decimals = 9;

    if (entry == NULL)
        return TRUE;

    g_autofree char *text = bare_value(entry);
    g_autoptr(GError) cause = NULL;
    double number = 0;
    if (!rd6_parse_decimal(text, &number, &cause))
        return fail_at(entry, cause, error);
    if (number < min || number > max) {
        return fail_range(entry, rd6_decimal_text(number, decimals),
                          rd6_decimal_text(min, decimals), rd6_decimal_text(max, decimals), error);
    }
    *value = number;
    return TRUE;
}

gboolean rd6_parse_boolean(const char *text, gboolean *value, GError **error)
{
    static const char *const yes[] = {"true", "yes", "on",   "1",  "vero",
                                      "sì",   "si",  "wahr", "ja", NULL};
    static const char *const no[] = {"false", "no", "off", "0", "falso", "falsch", "nein", NULL};
    g_autofree char *word = g_strstrip(g_utf8_casefold(text, -1));

    if (!g_strv_contains(yes, word) && !g_strv_contains(no, word))
        return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is neither true nor false."),
                        rd6_excerpt(text).text);
    *value = g_strv_contains(yes, word);
    return TRUE;
}

gboolean rd6_ini_boolean(const Rd6IniEntry *entry, gboolean *value, GError **error)
{
    if (entry == NULL)
        return TRUE;

    g_autofree char *text = bare_value(entry);
    g_autoptr(GError) cause = NULL;
    return rd6_parse_boolean(text, value, &cause) || fail_at(entry, cause, error);
}

const Rd6IniEntry *rd6_ini_require(const Rd6IniSection *section, const char *key, GError **error)
{
    const Rd6IniEntry *entry = rd6_ini_entry(section, key);

    if (entry == NULL) {
        rd6_file_set_error(error, section->path, section->line, _("[%s] needs a line %s=…"),
                           section->name, key);
    }
    return entry;
}

gboolean rd6_ini_check_keys(const Rd6IniSection *section, const char *const *keys, GError **error)
{
    for (guint i = 0; section != NULL && i < section->count; i++) {
        const Rd6IniEntry *entry = &section->entries[i];
        if (g_strv_contains(keys, entry->key))
            continue;

        g_autofree char *list = g_strjoinv(", ", (char **)keys);
        return rd6_file_fail(error, entry->path, entry->line,
                             _("“%s” is not a key of [%s]. Use one of %s."),
                             rd6_excerpt(entry->key).text, section->name, list);
    }
    return TRUE;
}

gboolean rd6_ini_check_format(const Rd6IniSection *section, guint newest, guint *format,
                              GError **error)
{
    const Rd6IniEntry *entry = rd6_ini_entry(section, "format");
    gint64 number = 1;

    if (entry != NULL && rd6_ini_integer(entry, (gint64)newest + 1, G_MAXINT64, &number, NULL)) {
        return rd6_file_fail(error, entry->path, entry->line,
                             _("The file has format %s, and this version reads up to format %u. "
                               "Open it with a newer RD6 Setup."),
                             rd6_integer_text(number).text, newest);
    }
    if (!rd6_ini_integer(entry, 1, newest, &number, error))
        return FALSE;
    if (format != NULL)
        *format = (guint)number;
    return TRUE;
}
