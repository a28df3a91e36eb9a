/* All commands of rd6ctl, and the options that they share. */
#pragma once

#include "cli/command.h"

extern const CliOption cli_common_options[];

/* In the order of the help; NULL past the last. */
const CliCommand *cli_command_at(guint index);

/* NULL if there is none. */
const CliCommand *cli_command_by_name(const char *name);
