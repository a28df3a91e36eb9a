/* Asking the person at the terminal. */
#pragma once

#include "cli/cli.h"

/* Asks `question`, a whole sentence, unless the command's --yes was given. Anything but yes fails
 * with RD6_ERROR_STOPPED. With no terminal to ask on it fails with RD6_ERROR_INVALID and names
 * --yes, so the command must have that option. A connected unit is polled meanwhile. */
/* The name of the connected axis, if it has one, comes before the question. */
gboolean cli_confirm(Cli *cli, const char *question, GError **error);
