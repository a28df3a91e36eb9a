/* The commands for firmware. */
#include "cli/command.h"

const CliCommand cli_firmware_commands[] = {
    {NULL},
};
