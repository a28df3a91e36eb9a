/* The values of options, checked. Everything here fails with RD6_ERROR_INVALID. */
#pragma once

#include "cli/arguments.h"
#include "port/settings.h"

/* These leave the value alone if the option was not given. */
gboolean cli_read_integer(const CliArguments *arguments, const char *option, gint64 min, gint64 max,
                          gint64 *value, GError **error);
gboolean cli_read_seconds(const CliArguments *arguments, const char *option, double max_s,
                          gint64 *value_us, GError **error);

gboolean cli_read_settings(const CliArguments *arguments, Rd6Settings *settings, GError **error);

/* Whether `model` can do what the command and its options ask for. */
gboolean cli_check_abilities(const CliArguments *arguments, const Rd6Model *model, GError **error);
