/* The command line, split into its command, options and arguments.
 *
 * GOptionContext cannot do this: it takes `-500` for an option. */
#pragma once

#include "cli/command.h"

typedef struct {
    const CliCommand *command; /* NULL only with --help or --version */
    GPtrArray *words;          /* the command's arguments */
    GHashTable *options;       /* name to value; "" for a switch. The last one given counts */
} CliArguments;

/* `argv` comes without the program's name, and must outlive the result. Fails with
 * RD6_ERROR_INVALID. */
CliArguments *cli_arguments_parse(char **argv, GError **error);
void cli_arguments_free(CliArguments *arguments);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CliArguments, cli_arguments_free)

gboolean cli_arguments_has(const CliArguments *arguments, const char *option);
