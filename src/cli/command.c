#include "cli/command.h"

#include <string.h>

const CliOption *cli_find_option(const CliOption *table, const char *name)
{
    for (const CliOption *option = table; option != NULL && option->name != NULL; option++) {
        if (g_str_equal(option->name, name))
            return option;
    }
    return NULL;
}

gboolean cli_command_is_in_group(const CliCommand *command, const char *group)
{
    return g_str_has_prefix(command->name, group) && command->name[strlen(group)] == ' ';
}

char *cli_command_usage(const CliCommand *command)
{
    return g_strjoin(" ", "rd6ctl", command->name, command->arguments, NULL);
}
