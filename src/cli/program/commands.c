/* The commands for step programs. */
#include "cli/command.h"

const CliCommand cli_program_commands[] = {
    {NULL},
};
