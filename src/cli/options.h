/* The values of options, checked. Everything here fails with RD6_ERROR_INVALID. */
#pragma once

#include "bus/protocol.h"
#include "cli/arguments.h"

/* These leave the value alone if the option was not given. */
gboolean cli_read_integer(const CliArguments *arguments, const char *option, gint64 min, gint64 max,
                          gint64 *value, GError **error);
gboolean cli_read_seconds(const CliArguments *arguments, const char *option, double max_s,
                          gint64 *value_us, GError **error);

/* The keys that --model and --protocol take, joined by "|". */
char *cli_list_models(void);
char *cli_list_protocols(void);

gboolean cli_read_model(const CliArguments *arguments, const Rd6Model **model, GError **error);
/* Fails too if `model` does not have the protocol. */
gboolean cli_read_protocol(const CliArguments *arguments, const Rd6Model *model,
                           const Rd6Protocol **protocol, GError **error);

/* What is not given comes from the protocol's defaults. */
gboolean cli_read_settings(const CliArguments *arguments, const Rd6Protocol *protocol,
                           Rd6Settings *settings, GError **error);

/* Whether `model` can do what the command and its options ask for. */
gboolean cli_check_abilities(const CliArguments *arguments, const Rd6Model *model, GError **error);
