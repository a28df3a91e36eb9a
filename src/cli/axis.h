/* Lengths on the command line, and what rd6ctl says about the axis before it moves. */
#pragma once

#include "cli/cli.h"

/* For a connected unit. Without known mechanics a length fails with RD6_ERROR_INVALID, and the
 * error says how to give them. `params` has the scaling; NULL takes the unit's. */
gboolean cli_length_to_pulses(Cli *cli, Rd6Length length, const Rd6Params *params, gint64 *pulses,
                              GError **error);

/* Warns on standard error if the zero is no longer valid. */
void cli_warn_about_zero(Cli *cli);
/* The same, and if the speed with this role is high while the limit switches protect nothing. */
void cli_warn_before_motion(Cli *cli, Rd6ParamRole role);

/* A warning about one axis of a machine. */
void cli_warn_about_axis(const char *name, const char *warning);
