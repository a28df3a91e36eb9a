/* The commands for parameters and their files. */
#include "cli/command.h"

const CliCommand cli_parameter_commands[] = {
    {NULL},
};
