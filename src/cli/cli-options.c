/* A run's arguments and options as checked values. */
#include "cli/cli-private.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"

#include <math.h>

#define MIN_SECONDS 0.001

guint cli_argument_count(Cli *cli)
{
    return cli->arguments->words->len;
}

const char *cli_argument(Cli *cli, guint index)
{
    return index < cli_argument_count(cli) ? cli->arguments->words->pdata[index] : NULL;
}

gboolean cli_flag(Cli *cli, const char *option)
{
    return cli_arguments_has(cli->arguments, option);
}

const char *cli_option(Cli *cli, const char *option)
{
    return g_hash_table_lookup(cli->arguments->options, option);
}

static gboolean blame(const char *option, GError **error)
{
    g_prefix_error(error, "--%s: ", option);
    return FALSE;
}

gboolean cli_option_integer(Cli *cli, const char *option, gint64 min, gint64 max, gint64 *value,
                            GError **error)
{
    const char *text = cli_option(cli, option);

    if (text == NULL)
        return TRUE;
    if (!rd6_parse_integer(text, value, error))
        return blame(option, error);
    if (*value < min || *value > max)
        return rd6_fail(error, RD6_ERROR_INVALID, _("--%s must be from %s to %s."), option,
                        rd6_integer_text(min).text, rd6_integer_text(max).text);
    return TRUE;
}

gboolean cli_option_seconds(Cli *cli, const char *option, double max_s, gint64 *value_us,
                            GError **error)
{
    const char *text = cli_option(cli, option);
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

gboolean cli_wants_json(Cli *cli)
{
    return cli_flag(cli, "json");
}

const Rd6Settings *cli_get_settings(Cli *cli)
{
    return &cli->settings;
}

/* Settings are checked as each is read, so a fault belongs to this option. */
static gboolean read_setting(Cli *cli, const char *option, guint *setting, GError **error)
{
    const char *text = cli_option(cli, option);
    gint64 value;

    if (text == NULL)
        return TRUE;
    if (!rd6_parse_integer(text, &value, error))
        return blame(option, error);
    *setting = (guint)CLAMP(value, 0, G_MAXINT);
    return rd6_settings_check(&cli->settings, error) || blame(option, error);
}

gboolean cli_read_settings(Cli *cli, GError **error)
{
    Rd6Settings *settings = &cli->settings;
    const char *parity = cli_option(cli, "parity");

    *settings = RD6_SETTINGS_FACTORY;
    if (cli_flag(cli, "port") && cli_flag(cli, "demo"))
        return rd6_fail(error, RD6_ERROR_INVALID, _("Use either --port or --demo, not both."));
    if (parity != NULL && !rd6_parity_by_key(parity, &settings->parity, error))
        return blame("parity", error);
    return read_setting(cli, "node", &settings->node, error) &&
           read_setting(cli, "baud", &settings->baud, error) &&
           read_setting(cli, "stop-bits", &settings->stop_bits, error) &&
           read_setting(cli, "timeout", &settings->timeout_ms, error);
}
