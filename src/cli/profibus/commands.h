/* What the common commands do on Profibus. */
#pragma once

#include "cli/cli.h"
#include "cli/json.h"
#include "profibus/stations.h"

gboolean cli_profibus_scan(Cli *cli, GError **error);
gboolean cli_profibus_listen(Cli *cli, GError **error);

/* Reads --gsd and --module, asks for consent, and allows the unit to become the slave's master. */
gboolean cli_profibus_ask_consent(Cli *cli, GError **error);

/* These add to an open object. `model` may be NULL. */
void cli_json_add_hex(CliJson *json, const char *key, const Rd6Bytes *bytes);
void cli_json_add_station(CliJson *json, const Rd6Station *station, const Rd6Model *model);

/* A line for the station, and an indented one for each thing that is known of it. */
void cli_print_station(const Rd6Station *station, const Rd6Model *model);
