#include "cli/json.h"

#include "base/number.h"
#include "cli/output.h"

struct CliJson {
    GString *text;
    GString *closers; /* a bracket for each open object and array */
    gboolean needs_comma;
};

CliJson *cli_json_new(void)
{
    CliJson *json = g_new0(CliJson, 1);

    json->text = g_string_new(NULL);
    json->closers = g_string_new(NULL);
    return json;
}

CliJson *cli_json_new_object(void)
{
    CliJson *json = cli_json_new();

    cli_json_begin_object(json, NULL);
    return json;
}

void cli_json_free(CliJson *json)
{
    g_string_free(json->text, TRUE);
    g_string_free(json->closers, TRUE);
    g_free(json);
}

static void append_quoted(GString *text, const char *value)
{
    g_string_append_c(text, '"');
    for (const char *c = value; *c != '\0'; c++) {
        if (*c == '"' || *c == '\\')
            g_string_append_printf(text, "\\%c", *c);
        else if (g_ascii_iscntrl(*c))
            g_string_append_printf(text, "\\u%04x", (guint)*c);
        else
            g_string_append_c(text, *c);
    }
    g_string_append_c(text, '"');
}

static void add(CliJson *json, const char *key, const char *literal)
{
    if (json->needs_comma)
        g_string_append(json->text, ", ");
    if (key != NULL) {
        append_quoted(json->text, key);
        g_string_append(json->text, ": ");
    }
    g_string_append(json->text, literal);
    json->needs_comma = TRUE;
}

static void begin(CliJson *json, const char *key, const char *opener, char closer)
{
    add(json, key, opener);
    g_string_append_c(json->closers, closer);
    json->needs_comma = FALSE;
}

void cli_json_begin_object(CliJson *json, const char *key)
{
    begin(json, key, "{", '}');
}

void cli_json_begin_array(CliJson *json, const char *key)
{
    begin(json, key, "[", ']');
}

void cli_json_end(CliJson *json)
{
    g_return_if_fail(json->closers->len > 0);

    gsize last = json->closers->len - 1;
    g_string_append_c(json->text, json->closers->str[last]);
    g_string_truncate(json->closers, last);
    json->needs_comma = TRUE;
}

void cli_json_integer(CliJson *json, const char *key, gint64 value)
{
    add(json, key, rd6_integer_text(value).text);
}

void cli_json_decimal(CliJson *json, const char *key, double value, int max_decimals)
{
    if (value > -G_MAXDOUBLE && value < G_MAXDOUBLE)
        add(json, key, rd6_decimal_text(value, max_decimals).text);
    else
        cli_json_null(json, key);
}

void cli_json_exact(CliJson *json, const char *key, Rd6Decimal value)
{
    add(json, key, value != RD6_NO_VALUE ? rd6_decimal_exact_text(value).text : "null");
}

void cli_json_boolean(CliJson *json, const char *key, gboolean value)
{
    add(json, key, value ? "true" : "false");
}

void cli_json_string(CliJson *json, const char *key, const char *value)
{
    add(json, key, value == NULL ? "null" : "");
    if (value != NULL)
        append_quoted(json->text, value);
}

void cli_json_null(CliJson *json, const char *key)
{
    add(json, key, "null");
}

void cli_json_print(CliJson *json)
{
    while (json->closers->len > 0)
        cli_json_end(json);
    cli_print("%s", json->text->str);
}
