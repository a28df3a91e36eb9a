/* The table of the commands for parameters and their files. */
#include "cli/parameters/commands.h"

#include "base/i18n.h"
#include "cli/command.h"
#include "cli/parameters/menus.h"

#define SAVE_OPTION                                                                                \
    "save", NULL,                                                                                  \
        N_("Also save the values in the unit, so that they are kept when it is switched off"),     \
        RD6_CAN_SAVE

static const CliOption save_options[] = {
    {SAVE_OPTION},
    {NULL},
};

static const CliOption defaults_options[] = {
    {SAVE_OPTION},
    {"backup", "FILE", N_("Save the backup as FILE")},
    {NULL},
};

static const CliOption restore_options[] = {
    {SAVE_OPTION},
    {"with-preset", NULL,
     N_("Also set the zero: the present position gets the value of the file's preset"),
     RD6_CAN_PRESET},
    {NULL},
};

const CliCommand cli_parameter_commands[] = {
    {
        .name = "get",
        .arguments = "[KEY...]",
        .max_arguments = CLI_ANY_NUMBER,
        .summary = N_("Show parameters"),
        .details = N_("If you give no key, all parameters are shown with their ranges and "
                      "defaults, followed by the limit switches. For a Unidrive, a key is the "
                      "number of any parameter, such as 7.10."),
        .example = "rd6ctl --port /dev/ttyUSB0 get work-speed",
        .run = cli_parameters_get,
        .variant = &cli_menus_get,
    },
    {
        .name = "set",
        .arguments = "KEY=VALUE... [--save]",
        .min_arguments = 1,
        .max_arguments = CLI_ANY_NUMBER,
        .options = save_options,
        .summary = N_("Write parameters"),
        .details =
            N_("Checks all values first. If one of them is not valid, nothing is written. "
               "Otherwise it takes PC control, writes the values in a safe order, reads them back "
               "and returns control to the PLC. Taking PC control stops the axis. A new scaling or "
               "code sequence is refused while the axis is moving, and so is --save. A Unidrive is "
               "never stopped, and is written to only while it is not running."),
        .example = "rd6ctl --port /dev/ttyUSB0 set work-speed=1200 acceleration=20 --save",
        .run = cli_parameters_set,
    },
    {
        .name = "save",
        .abilities = RD6_CAN_SAVE,
        .summary = N_("Save the parameters in the unit"),
        .details =
            N_("Takes PC control, saves the parameters in the unit's flash memory and returns "
               "control to the PLC. The zero does not change. The axis must be stopped."),
        .run = cli_parameters_save,
    },
    {
        .name = "defaults",
        .abilities = RD6_CAN_LOAD_DEFAULTS,
        .options = defaults_options,
        .summary = N_("Load the default parameters"),
        .details = N_(
            "Saves a backup first, and prints its name. The preset and the limit switches return "
            "to their defaults, so the zero is no longer valid. The axis must be stopped."),
        .run = cli_parameters_defaults,
    },
    {
        .name = "preset",
        .arguments = "VALUE",
        .min_arguments = 1,
        .max_arguments = 1,
        .abilities = RD6_CAN_PRESET,
        .options = save_options,
        .summary = N_("Set the zero of the axis"),
        .details = N_("The present position gets the value VALUE, in pulses or as a length. Both "
                      "limit switches "
                      "are measured from it. The axis must be stopped, and it does not move."),
        .example = "rd6ctl --port /dev/ttyUSB0 preset -500 --save",
        .run = cli_parameters_preset,
    },
    {
        .name = "backup",
        .arguments = "FILE",
        .min_arguments = 1,
        .max_arguments = 1,
        .summary = N_("Save the unit's parameters to a file"),
        .example = "rd6ctl --port /dev/ttyUSB0 backup infeed-guide.rd6",
        .run = cli_parameters_backup,
    },
    {
        .name = "diff",
        .arguments = "FILE",
        .min_arguments = 1,
        .max_arguments = 1,
        .summary = N_("Compare a parameter file with the unit"),
        .details = N_("The exit status is 1 if there are differences. The offset is not compared."),
        .run = cli_parameters_diff,
    },
    {
        .name = "restore",
        .arguments = "FILE [--save] [--with-preset]",
        .min_arguments = 1,
        .max_arguments = 1,
        .options = restore_options,
        .summary = N_("Write a parameter file to the unit"),
        .details = N_("Shows the differences, and writes them in the same way as “set”. The preset "
                      "is written only if you add --with-preset."),
        .example = "rd6ctl --port /dev/ttyUSB0 restore infeed-guide.rd6 --save",
        .run = cli_parameters_restore,
    },
    {
        .name = "profibus",
        .arguments = "[FILE]",
        .max_arguments = 1,
        .summary = N_("Show the values for a Profibus PLC project"),
        .details = N_("Lists the values by Profibus index and as Set_Prm bytes. If you give FILE, "
                      "the values come from that file and no unit is needed."),
        .run = cli_parameters_profibus,
    },
    {NULL},
};
