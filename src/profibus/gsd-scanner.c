#include "profibus/gsd-scanner.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "base/number.h"
#include "files/file.h"

#include <string.h>

/* Copies a line without its comment to `out`, and returns the end of the copy. */
static char *take_line(Rd6GsdScanner *scanner, char *out, gboolean *quoted)
{
    char *in = scanner->rest;

    for (; *in != '\0' && *in != '\n' && (*in != ';' || *quoted); in++) {
        *quoted ^= *in == '"';
        *out++ = *in;
    }
    in += strcspn(in, "\n");
    scanner->rest = in + (*in == '\n');
    scanner->lines_read++;
    return out;
}

gboolean rd6_gsd_scan_statement(Rd6GsdScanner *scanner)
{
    while (*scanner->rest != '\0') {
        char *start = scanner->rest, *end = start;
        gboolean quoted = FALSE, continued = TRUE;

        scanner->line = scanner->lines_read + 1;
        while (continued) {
            char *piece = end;
            end = take_line(scanner, piece, &quoted);
            while (end > piece && g_ascii_isspace(end[-1]))
                end--;
            continued = end > piece && end[-1] == '\\';
            end -= continued;
        }
        *end = '\0';
        scanner->statement = scanner->at = start + strspn(start, " \t");
        if (*scanner->at != '\0')
            return TRUE;
    }
    return FALSE;
}

static const char *skip_spaces(Rd6GsdScanner *scanner)
{
    return scanner->at += strspn(scanner->at, " \t");
}

gboolean rd6_gsd_scan_fail(Rd6GsdScanner *scanner, const char *problem, GError **error)
{
    return rd6_file_fail(error, scanner->path, scanner->line, _("%s The line is “%s”."), problem,
                         rd6_excerpt(scanner->statement).text);
}

gboolean rd6_gsd_scan_keyword(Rd6GsdScanner *scanner, const char *keyword)
{
    const char *at = skip_spaces(scanner);

    for (; *keyword != '\0'; keyword++, at++) {
        if (g_ascii_tolower(*at) != g_ascii_tolower(*keyword))
            return FALSE;
    }
    if (g_ascii_isalnum(*at) || *at == '_')
        return FALSE;
    scanner->at = at;
    return TRUE;
}

gboolean rd6_gsd_scan_optional(Rd6GsdScanner *scanner, char character)
{
    gboolean found = *skip_spaces(scanner) == character;

    scanner->at += found;
    return found;
}

gboolean rd6_gsd_scan_character(Rd6GsdScanner *scanner, char character, GError **error)
{
    if (rd6_gsd_scan_optional(scanner, character))
        return TRUE;

    g_autofree char *problem = g_strdup_printf(_("The character %c is missing."), character);
    return rd6_gsd_scan_fail(scanner, problem, error);
}

gboolean rd6_gsd_scan_number(Rd6GsdScanner *scanner, gint64 min, gint64 max, gint64 *value,
                             GError **error)
{
    const char *start = skip_spaces(scanner);
    gboolean is_hex = g_ascii_strncasecmp(start + (*start == '-'), "0x", 2) == 0;
    char *end;

    *value = g_ascii_strtoll(start, &end, is_hex ? 16 : 10);
    scanner->at = end;
    if (end > start && !g_ascii_isalnum(*end) && *end != '.' && *value >= min && *value <= max)
        return TRUE;

    g_autofree char *problem =
        g_strdup_printf(_("A whole number from %s to %s is expected."), rd6_integer_text(min).text,
                        rd6_integer_text(max).text);
    return rd6_gsd_scan_fail(scanner, problem, error);
}

gboolean rd6_gsd_scan_string(Rd6GsdScanner *scanner, char **text, GError **error)
{
    if (!rd6_gsd_scan_character(scanner, '"', error))
        return FALSE;

    gsize length = strcspn(scanner->at, "\"");
    g_free(*text);
    *text = g_strstrip(g_strndup(scanner->at, length));
    scanner->at += length;
    return rd6_gsd_scan_character(scanner, '"', error);
}

gboolean rd6_gsd_scan_bytes(Rd6GsdScanner *scanner, guint max_count, Rd6Bytes *data, GError **error)
{
    data->length = 0;
    while (*skip_spaces(scanner) != '\0') {
        gint64 byte;

        if (data->length >= max_count)
            return rd6_gsd_scan_fail(scanner, _("There are more bytes than a telegram holds."),
                                     error);
        if (!rd6_gsd_scan_number(scanner, 0, G_MAXUINT8, &byte, error))
            return FALSE;
        data->bytes[data->length++] = (guint8)byte;
        /* A comma at the end means that the rest of the list was lost. */
        if (rd6_gsd_scan_optional(scanner, ',') && *skip_spaces(scanner) == '\0')
            return rd6_gsd_scan_fail(scanner, _("A byte is missing after the last comma."), error);
    }
    return TRUE;
}

gboolean rd6_gsd_scan_end(Rd6GsdScanner *scanner, GError **error)
{
    return *skip_spaces(scanner) == '\0' ||
           rd6_gsd_scan_fail(scanner, _("There is unexpected text after the value."), error);
}

gboolean rd6_gsd_scan_value(Rd6GsdScanner *scanner, gint64 max, gint64 *value, GError **error)
{
    return rd6_gsd_scan_character(scanner, '=', error) &&
           rd6_gsd_scan_number(scanner, 0, max, value, error) && rd6_gsd_scan_end(scanner, error);
}
