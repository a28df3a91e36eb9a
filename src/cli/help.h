/* The text of --help, made from the tables of commands and options. */
#pragma once

#include "cli/command.h"

/* For the whole program if `command` is NULL. */
void cli_print_help(const CliCommand *command);
