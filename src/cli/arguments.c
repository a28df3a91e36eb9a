#include "cli/arguments.h"

CliArguments *cli_arguments_new(void)
{
    CliArguments *arguments = g_new0(CliArguments, 1);

    arguments->words = g_ptr_array_new();
    arguments->options = g_hash_table_new(g_str_hash, g_str_equal);
    return arguments;
}

void cli_arguments_free(CliArguments *arguments)
{
    g_ptr_array_unref(arguments->words);
    g_hash_table_unref(arguments->options);
    g_free(arguments);
}

gboolean cli_arguments_has(const CliArguments *arguments, const char *option)
{
    return g_hash_table_contains(arguments->options, option);
}

const char *cli_arguments_get(const CliArguments *arguments, const char *option)
{
    return g_hash_table_lookup(arguments->options, option);
}
