#include "cli/options.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"
#include "base/number.h"
#include "model/registry.h"
#include "unit/protocols.h"

#include <math.h>

#define MIN_SECONDS 0.001

static gboolean blame(const char *option, GError **error)
{
    g_prefix_error(error, "--%s: ", option);
    return FALSE;
}

gboolean cli_read_integer(const CliArguments *arguments, const char *option, gint64 min, gint64 max,
                          gint64 *value, GError **error)
{
    const char *text = cli_arguments_get(arguments, option);

    if (text == NULL)
        return TRUE;
    if (!rd6_parse_integer(text, value, error))
        return blame(option, error);
    if (*value < min || *value > max)
        return rd6_fail(error, RD6_ERROR_INVALID, _("--%s must be from %s to %s."), option,
                        rd6_integer_text(min).text, rd6_integer_text(max).text);
    return TRUE;
}

gboolean cli_read_seconds(const CliArguments *arguments, const char *option, double max_s,
                          gint64 *value_us, GError **error)
{
    const char *text = cli_arguments_get(arguments, option);
    double seconds;

    if (text == NULL)
        return TRUE;
    if (!rd6_parse_decimal(text, &seconds, error))
        return blame(option, error);
    if (seconds < MIN_SECONDS || seconds > max_s)
        return rd6_fail(error, RD6_ERROR_INVALID, _("--%s must be from %s to %s seconds."), option,
                        rd6_decimal_text(MIN_SECONDS, 3).text, rd6_decimal_text(max_s, 3).text);
    *value_us = llround(seconds * G_USEC_PER_SEC);
    return TRUE;
}

char *cli_list_models(void)
{
    GString *keys = g_string_new(NULL);

    for (gsize i = 0; rd6_models[i] != NULL; i++)
        g_string_append_printf(keys, "%s%s", i > 0 ? "|" : "", rd6_models[i]->key);
    return g_string_free(keys, FALSE);
}

char *cli_list_protocols(void)
{
    GString *keys = g_string_new(NULL);

    for (Rd6ProtocolId id = 0; id < RD6_N_PROTOCOLS; id++)
        g_string_append_printf(keys, "%s%s", id > 0 ? "|" : "", rd6_protocol(id)->key);
    return g_string_free(keys, FALSE);
}

static gboolean fail_unknown_key(const char *option, const char *key, char *(*list_keys)(void),
                                 GError **error)
{
    g_autofree char *keys = list_keys();

    return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not known. Use --%s %s."),
                    rd6_excerpt(key).text, option, keys);
}

gboolean cli_read_model(const CliArguments *arguments, const Rd6Model **model, GError **error)
{
    const char *key = cli_arguments_get(arguments, "model");
    const char *protocol = cli_arguments_get(arguments, "protocol");
    const Rd6Protocol *named = protocol != NULL ? rd6_protocol_by_key(protocol) : NULL;

    *model = key != NULL ? rd6_model_by_key(key) : rd6_model_default();
    if (key == NULL && named != NULL)
        *model = rd6_model_default_on(named->id);
    return *model != NULL || fail_unknown_key("model", key, cli_list_models, error);
}

gboolean cli_read_protocol(const CliArguments *arguments, const Rd6Model *model,
                           const Rd6Protocol **protocol, GError **error)
{
    const char *key = cli_arguments_get(arguments, "protocol");

    if (key != NULL && rd6_protocol_by_key(key) == NULL)
        return fail_unknown_key("protocol", key, cli_list_protocols, error);
    *protocol = rd6_protocol_for(model, key, error);
    return *protocol != NULL;
}

/* Settings are checked as each is read, so a fault belongs to this option. */
static gboolean read_setting(const CliArguments *arguments, const char *option,
                             Rd6Settings *settings, guint *setting, GError **error)
{
    const char *text = cli_arguments_get(arguments, option);
    gint64 value;

    if (text == NULL)
        return TRUE;
    if (!rd6_parse_integer(text, &value, error))
        return blame(option, error);
    *setting = (guint)CLAMP(value, 0, G_MAXINT);
    return rd6_settings_check(settings, error) || blame(option, error);
}

gboolean cli_read_settings(const CliArguments *arguments, const Rd6Protocol *protocol,
                           Rd6Settings *settings, GError **error)
{
    const char *parity = cli_arguments_get(arguments, "parity");
    gint64 interval_ms = 0;

    *settings = protocol->default_settings;
    if (cli_arguments_has(arguments, "port") && cli_arguments_has(arguments, "demo"))
        return rd6_fail(error, RD6_ERROR_INVALID, _("Use either --port or --demo, not both."));
    if (!rd6_line_rules(settings)->has_stations &&
        (cli_arguments_has(arguments, "gsd") || cli_arguments_has(arguments, "module")))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("--gsd and --module need --protocol profibus."));
    if (!cli_read_integer(arguments, "interval", 0, RD6_MAX_INTERVAL_MS, &interval_ms, error))
        return FALSE;
    settings->interval_ms = (guint)interval_ms;
    if (parity != NULL && (!rd6_parity_by_key(parity, &settings->parity, error) ||
                           !rd6_settings_check(settings, error)))
        return blame("parity", error);
    if (cli_arguments_has(arguments, "node") &&
        !rd6_node_parse(cli_arguments_get(arguments, "node"), settings, error))
        return blame("node", error);
    return read_setting(arguments, "baud", settings, &settings->baud, error) &&
           read_setting(arguments, "stop-bits", settings, &settings->stop_bits, error) &&
           read_setting(arguments, "timeout", settings, &settings->timeout_ms, error);
}

gboolean cli_check_abilities(const CliArguments *arguments, const Rd6Model *model, GError **error)
{
    const CliCommand *command = arguments->command;

    if (!rd6_model_can(model, command->abilities, error))
        return FALSE;
    for (const CliOption *own = command->options; own != NULL && own->name != NULL; own++) {
        if (cli_arguments_has(arguments, own->name) && !rd6_model_can(model, own->abilities, error))
            return blame(own->name, error);
    }
    return TRUE;
}
