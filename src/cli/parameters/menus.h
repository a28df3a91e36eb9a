/* What the commands do for a drive whose parameters are numbered by menus. */
#pragma once

#include "cli/cli.h"
#include "parameters/listing.h"

/* `get` with arguments, which may be the numbers of any parameters. */
gboolean cli_menus_get(Cli *cli, GError **error);

/* Shows on a terminal how far the reading has come, and ends it at Ctrl+C. */
Rd6ListingProgress cli_listing_progress(Cli *cli);

/* Applies --parameters. */
gboolean cli_choose_numbers(Cli *cli, GError **error);
