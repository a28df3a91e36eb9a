/* The command for the commissioning report. */
#include "cli/command.h"

const CliCommand cli_report_commands[] = {
    {NULL},
};
