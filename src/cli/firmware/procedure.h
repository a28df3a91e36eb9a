/* Leading the person at the terminal through the steps of firmware/upgrade.h. */
#pragma once

#include "cli/cli.h"
#include "firmware/upgrade.h"
#include "sim/sim.h"

/* From the review to the end. `demo`, unless NULL, is switched off and on at the right moment. */
gboolean cli_run_upgrade(Cli *cli, Rd6Upgrade *upgrade, Rd6Sim *demo, GError **error);

/* Only what follows a transfer: the version, and the parameters. */
gboolean cli_finish_upgrade(Cli *cli, Rd6Upgrade *upgrade, GError **error);
