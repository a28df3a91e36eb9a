/* What the firmware commands print, as text or as JSON. */
#pragma once

#include "cli/cli.h"
#include "firmware/upgrade.h"

/* Path, size, SHA-256 and what the name says, as a table. */
char *cli_image_to_text(const Rd6Image *image);

/* The result of `firmware check`. `unit` is NULL if there is none. */
void cli_print_check(Cli *cli, const Rd6Image *image, const Rd6Identity *unit,
                     const GPtrArray *questions);

/* The parameters that differ from the backup, as a table. */
char *cli_differences_to_text(const Rd6Findings *findings, Rd6Length travel_per_turn);

/* The result of an upgrade after which the unit answered. */
void cli_print_findings(Cli *cli, const Rd6Upgrade *upgrade);
