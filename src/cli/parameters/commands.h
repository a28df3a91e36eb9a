/* What the parameter commands share with each other. */
#pragma once

#include "cli/cli.h"
#include "cli/json.h"
#include "parameters/apply.h"

#define SAVE_OPTION                                                                                \
    "save", NULL,                                                                                  \
        N_("Also save the values in the unit, so that they are kept when it is switched off"),     \
        RD6_CAN_SAVE

/* Writes a checked change to the connected unit, saves it with --save, and tells what was done.
 * It takes PC control only if there is something to do. */
gboolean cli_parameters_write(Cli *cli, const Rd6ParamChange *change, Rd6ApplyFlags flags,
                              GError **error);
Rd6ApplyFlags cli_parameters_flags(Cli *cli);

/* An object of keys and numbers. `key` is as in cli/json.h. */
void cli_json_add_params(CliJson *json, const char *key, Rd6ParamSet set, const Rd6Params *params);

/* The unit's value as "12.500 mm". Empty if it is not a length, or the mechanics are not known. */
Rd6LengthText cli_parameter_length(const Rd6Snapshot *now, Rd6ParamId id);
/* Begins the object "differences" in an open object, and leaves it open. */
void cli_json_begin_differences(CliJson *json, const Rd6ParamChange *values, const Rd6Params *unit);
