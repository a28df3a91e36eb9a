#include "cli/registry.h"

#include "base/i18n.h"
#include "cli/options.h"

static const CliCommand *const command_tables[] = {
    cli_discovery_commands, cli_status_commands,
    cli_watch_commands,     cli_listen_commands,
    cli_axis_commands,      cli_motion_commands,
    cli_parameter_commands, cli_parameter_file_commands,
    cli_program_commands,   cli_firmware_commands,
    cli_report_commands,    cli_machine_commands,
    cli_journal_commands,   cli_gsd_commands,
    cli_address_commands,   cli_drive_commands,
};

const CliOption cli_common_options[] = {
    {"port", "PATH",
     N_("The port, such as /dev/ttyUSB0, COM3, tcp://HOST[:PORT] or rtu+tcp://HOST:PORT")},
    {"demo", NULL, N_("Use a simulated unit instead of a port")},
    {"machine", "FILE", N_("The machine file from which --axis takes its settings")},
    {"axis", "NAME", N_("One axis of a machine: its port, node and mechanics")},
    {"model", "NAME", N_("The type of unit that you expect (default rd6)"),
     .list_values = cli_list_models},
    {"protocol", "NAME", N_("The protocol on the line (default modbus)"),
     .list_values = cli_list_protocols},
    {"node", "N",
     N_("The node address, from 1 to 247 (default 1). For a Unidrive: GROUP.UNIT (default 1.1)")},
    {"baud", "N", N_("The baud rate (default 9600; on Profibus 19200, on ANSI 4800)")},
    {"parity", "none|even|odd", N_("The parity (default even)")},
    {"stop-bits", "1|2", N_("The number of stop bits (default 1)")},
    {"timeout", "MS",
     N_("How long to wait for each reply, in milliseconds (default 200; on Profibus 50, on ANSI "
        "500)")},
    {"interval", "MS",
     N_("The time from one reading to the next, in milliseconds (default 0: as fast as possible)")},
    {"travel-per-turn", "LENGTH", N_("The travel for one turn of the shaft, such as 5mm or 90deg")},
    {"assume-rd6", NULL, N_("Allow writing to an RD6 that holds unexpected values")},
    {"gsd", "FILE", N_("Profibus: the maker's description of the unit")},
    {"module", "NAME", N_("Profibus: the module of the GSD file to use")},
    {"yes", NULL, N_("Agree without being asked, such as to become a Profibus master")},
    {"json", NULL, N_("Print results as JSON")},
    {"log", "FILE", N_("Record every frame on the line in a text file")},
    {"help", NULL, N_("Show this help, or the help for one command")},
    {"version", NULL, N_("Show the version")},
    {NULL},
};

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

const CliCommand *cli_command_by_name(const char *name)
{
    const CliCommand *command;

    for (guint i = 0; (command = cli_command_at(i)) != NULL; i++) {
        if (g_str_equal(command->name, name))
            return command;
    }
    return NULL;
}
