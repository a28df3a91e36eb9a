/* The command that makes a step program of a spreadsheet. */
#pragma once

#include "cli/command.h"

extern const CliOption cli_program_import_options[];

gboolean cli_program_import(Cli *cli, GError **error);
