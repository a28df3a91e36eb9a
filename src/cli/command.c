#include "cli/command.h"

#include "base/i18n.h"
#include "cli/frame-log.h"

#include <string.h>

static const CliCommand *const command_tables[] = {
    cli_discovery_commands, cli_status_commands,  cli_watch_commands,    cli_motion_commands,
    cli_parameter_commands, cli_program_commands, cli_firmware_commands, cli_report_commands,
};

static const CliOption line_options[] = {
    {"port", "PATH", N_("The serial port, such as /dev/ttyUSB0 or COM3")},
    {"demo", NULL, N_("Use a simulated unit in place of a port")},
    {"node", "N", N_("The unit's address, from 1 to 247 (default 1)")},
    {"baud", "N", N_("The line's rate (default 9600)")},
    {"parity", "none|even|odd", N_("The line's parity (default even)")},
    {"stop-bits", "1|2", N_("The line's stop bits (default 1)")},
    {"timeout", "MS", N_("How long to wait for each reply (default 200)")},
    {"assume-rd6", NULL, N_("Allow writing to an RD6 that holds unexpected values")},
    {"json", NULL, N_("Print results as JSON")},
    {NULL},
};

static const CliOption help_options[] = {
    {"help", NULL, N_("Show this help, or that of a command")},
    {"version", NULL, N_("Show the version")},
    {NULL},
};

static const CliOption *const option_tables[] = {line_options, cli_frame_log_options, help_options};

const CliCommand *cli_command_at(guint index)
{
    for (gsize i = 0; i < G_N_ELEMENTS(command_tables); i++) {
        for (const CliCommand *command = command_tables[i]; command->name != NULL; command++) {
            if (index-- == 0)
                return command;
        }
    }
    return NULL;
}

const CliOption *cli_common_option_at(guint index)
{
    for (gsize i = 0; i < G_N_ELEMENTS(option_tables); i++) {
        for (const CliOption *option = option_tables[i]; option->name != NULL; option++) {
            if (index-- == 0)
                return option;
        }
    }
    return NULL;
}

const CliCommand *cli_command_by_name(const char *name)
{
    const CliCommand *command;

    for (guint i = 0; (command = cli_command_at(i)) != NULL; i++) {
        if (g_str_equal(command->name, name))
            return command;
    }
    return NULL;
}

static const CliOption *find_option(const CliOption *table, const char *name)
{
    for (const CliOption *option = table; option != NULL && option->name != NULL; option++) {
        if (g_str_equal(option->name, name))
            return option;
    }
    return NULL;
}

const CliOption *cli_command_find_option(const CliCommand *command, const char *name)
{
    return find_option(command->options, name);
}

const CliOption *cli_common_option_by_name(const char *name)
{
    const CliOption *option = NULL;

    for (gsize i = 0; option == NULL && i < G_N_ELEMENTS(option_tables); i++)
        option = find_option(option_tables[i], name);
    return option;
}

gboolean cli_command_is_in_group(const CliCommand *command, const char *group)
{
    return g_str_has_prefix(command->name, group) && command->name[strlen(group)] == ' ';
}

char *cli_command_usage(const CliCommand *command)
{
    return g_strjoin(" ", "rd6ctl", command->name, command->arguments, NULL);
}
