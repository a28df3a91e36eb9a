/* The table of the commands for parameters and their files. */
#include "cli/parameters/commands.h"

#include "base/i18n.h"
#include "cli/command.h"

#define SAVE_OPTION                                                                                \
    "save", NULL, N_("Also save, so that the values outlast a power-off"), RD6_CAN_SAVE

static const CliOption save_options[] = {
    {SAVE_OPTION},
    {NULL},
};

static const CliOption defaults_options[] = {
    {SAVE_OPTION},
    {"backup", "FILE", N_("Keep the backup in FILE")},
    {NULL},
};

static const CliOption restore_options[] = {
    {SAVE_OPTION},
    {"with-preset", NULL, N_("Also re-zero: the present position becomes the file's preset"),
     RD6_CAN_PRESET},
    {NULL},
};

const CliCommand cli_parameter_commands[] = {
    {
        .name = "get",
        .arguments = "[KEY...]",
        .max_arguments = CLI_ANY_NUMBER,
        .summary = N_("Show parameters"),
        .details = N_("Without a key it shows them all, with range, default and limit switches."),
        .example = "rd6ctl --port /dev/ttyUSB0 get work-speed",
        .run = cli_parameters_get,
    },
    {
        .name = "set",
        .arguments = "KEY=VALUE... [--save]",
        .min_arguments = 1,
        .max_arguments = CLI_ANY_NUMBER,
        .options = save_options,
        .summary = N_("Write parameters"),
        .details = N_("Checks all values together, takes the axis from the PLC, writes them in a "
                      "safe order, reads them back and hands the axis back. One bad value means "
                      "that nothing is written."),
        .example = "rd6ctl --port /dev/ttyUSB0 set work-speed=1200 acceleration=20 --save",
        .run = cli_parameters_set,
    },
    {
        .name = "save",
        .abilities = RD6_CAN_SAVE,
        .summary = N_("Save the parameters in the unit"),
        .details = N_("Takes the axis from the PLC, saves and hands it back. The zero stays."),
        .run = cli_parameters_save,
    },
    {
        .name = "defaults",
        .abilities = RD6_CAN_LOAD_DEFAULTS,
        .options = defaults_options,
        .summary = N_("Load the factory's parameters"),
        .details = N_("Keeps a backup first and says where. This resets the preset and the travel "
                      "limits, so the machine's zero is lost."),
        .run = cli_parameters_defaults,
    },
    {
        .name = "preset",
        .arguments = "VALUE",
        .min_arguments = 1,
        .max_arguments = 1,
        .abilities = RD6_CAN_PRESET,
        .options = save_options,
        .summary = N_("Re-zero the axis"),
        .details = N_("The present position becomes VALUE, in pulses, and both limit switches "
                      "count from it. The axis does not move."),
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
        .details = N_("Exits with 1 if they differ. The offset is never compared."),
        .run = cli_parameters_diff,
    },
    {
        .name = "restore",
        .arguments = "FILE [--save] [--with-preset]",
        .min_arguments = 1,
        .max_arguments = 1,
        .options = restore_options,
        .summary = N_("Write a parameter file to the unit"),
        .details = N_("Shows the differences and writes them as set does. The zero stays unless "
                      "you add --with-preset."),
        .example = "rd6ctl --port /dev/ttyUSB0 restore infeed-guide.rd6 --save",
        .run = cli_parameters_restore,
    },
    {
        .name = "profibus",
        .arguments = "[FILE]",
        .max_arguments = 1,
        .summary = N_("Show the values for a Profibus PLC project"),
        .details = N_("By index and as Set_Prm bytes. With FILE it needs no unit."),
        .run = cli_parameters_profibus,
    },
    {NULL},
};
