#include "files/ini-write.h"

#include "base/number.h"
#include "files/text.h"

#include <string.h>

void rd6_ini_add_comment(GString *ini, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    g_string_append(ini, "# ");
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (character == '\n')
            g_string_append(ini, "\n# ");
        else
            g_string_append_unichar(ini, rd6_text_keeps(character) ? character : ' ');
    }
    g_string_append_c(ini, '\n');
}

void rd6_ini_add_section(GString *ini, const char *format, ...)
{
    va_list arguments;

    g_string_append(ini, ini->len > 0 ? "\n[" : "[");
    va_start(arguments, format);
    g_string_append_vprintf(ini, format, arguments);
    va_end(arguments);
    g_string_append(ini, "]\n");
}

static GString *escape(const char *text)
{
    GString *escaped = g_string_new(NULL);

    for (; *text != '\0'; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        if (character == '\\' || character == '"')
            g_string_append_printf(escaped, "\\%c", *text);
        else if (character == '\n' || character == '\t')
            g_string_append(escaped, character == '\n' ? "\\n" : "\\t");
        else if (!rd6_text_keeps(character))
            g_string_append_printf(escaped, "\\u%04X", character);
        else
            g_string_append_unichar(escaped, character);
    }
    return escaped;
}

void rd6_ini_add_text(GString *ini, const char *key, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GString) escaped = escape(valid);
    gboolean plain = strpbrk(escaped->str, "\\#;") == NULL && *valid != ' ' && *valid != '\'' &&
                     !g_str_has_prefix(valid, "“") && !g_str_has_prefix(valid, "‘") &&
                     !g_str_has_suffix(valid, " ");

    g_string_append_printf(ini, plain ? "%s=%s\n" : "%s=\"%s\"\n", key, escaped->str);
}

void rd6_ini_add_integer(GString *ini, const char *key, gint64 value)
{
    rd6_ini_add_text(ini, key, rd6_integer_text(value).text);
}

void rd6_ini_add_decimal(GString *ini, const char *key, double value, int max_decimals)
{
    rd6_ini_add_text(ini, key, rd6_decimal_text(value, max_decimals).text);
}

void rd6_ini_add_boolean(GString *ini, const char *key, gboolean value)
{
    rd6_ini_add_text(ini, key, value ? "true" : "false");
}
