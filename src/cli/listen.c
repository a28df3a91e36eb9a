/* The command that shows the traffic of another master. */
#include "base/error.h"
#include "base/i18n.h"
#include "cli/listen-modbus.h"
#include "cli/output.h"
#include "cli/profibus/commands.h"

static gboolean run_listen(Cli *cli, GError **error)
{
    cli_output_gather();
    if (rd6_line_rules(cli_get_settings(cli))->has_stations)
        return cli_profibus_listen(cli, error);
    if (rd6_line_rules(cli_get_settings(cli))->has_listener)
        return cli_modbus_listen(cli, error);
    return rd6_fail(error, RD6_ERROR_INVALID, _("“listen” works on Modbus and on Profibus only."));
}

static const CliOption listen_options[] = {
    {"duration", "SECONDS", N_("End after this time")},
    {"count", "N", N_("End after this many frames")},
    {"stations", NULL, N_("Show what changes in each node, not each frame")},
    {"compare", "FILE", N_("Profibus: compare the PLC's parameters with this backup")},
    {NULL},
};

const CliCommand cli_listen_commands[] = {
    {
        .name = "listen",
        .options = listen_options,
        .summary = N_("Show the traffic of a PLC, without sending anything"),
        .details = N_("Each frame is printed in words, until you press Ctrl+C. A list of the nodes "
                      "follows. On Profibus, if the PLC is already running, name the unit with "
                      "--model and --node. The exit status is 1 if --compare finds differences."),
        .example = "rd6ctl --demo listen --duration 3",
        .run = run_listen,
    },
    {NULL},
};
