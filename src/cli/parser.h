/* Reading the command line. GOptionContext cannot do this, because it takes `-500` for an option.
 */
#pragma once

#include "cli/arguments.h"

/* `argv` comes without the program's name, and must outlive the result. Fails with
 * RD6_ERROR_INVALID. */
CliArguments *cli_parse(char **argv, GError **error);
