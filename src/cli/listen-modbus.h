/* `listen` on a Modbus line: every frame in words, or the values of each node. */
#pragma once

#include "cli/cli.h"

gboolean cli_modbus_listen(Cli *cli, GError **error);
