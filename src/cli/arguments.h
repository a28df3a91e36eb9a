/* The command line, split into its command, options and arguments. */
#pragma once

#include "cli/command.h"

typedef struct {
    const CliCommand *command; /* NULL only with --help or --version */
    GPtrArray *words;          /* the command's arguments */
    GHashTable *options;       /* name to value; "" for a switch. The last one given counts */
} CliArguments;

CliArguments *cli_arguments_new(void);
void cli_arguments_free(CliArguments *arguments);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CliArguments, cli_arguments_free)

gboolean cli_arguments_has(const CliArguments *arguments, const char *option);
/* NULL if it was not given. */
const char *cli_arguments_get(const CliArguments *arguments, const char *option);
