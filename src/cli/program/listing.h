/* A program's steps on standard output. */
#pragma once

#include "cli/command.h"
#include "program/program.h"

/* As a table, or as JSON if the user asked for that. */
void cli_print_program(Cli *cli, const Rd6Program *program);
