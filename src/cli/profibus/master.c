/* What rd6ctl does as the only master of a Profibus: scanning, consent, and a new address. */
#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"
#include "cli/confirm.h"
#include "cli/describe.h"
#include "cli/output.h"
#include "cli/profibus/commands.h"
#include "monitor/profibus.h"
#include "parameters/gsd-plan.h"
#include "profibus/survey.h"

typedef struct {
    Cli *cli;
    GCancellable *enough;
    guint found;
} Scan;

static void on_found(const Rd6Station *station, gpointer data)
{
    Scan *scan = data;
    const Rd6Model *model =
        rd6_station_model(station, cli_flag(scan->cli, "model") ? cli_get_model(scan->cli) : NULL);
    Rd6Settings settings = *cli_get_settings(scan->cli);

    scan->found++;
    settings.node = station->address;
    if (cli_wants_json(scan->cli)) {
        g_autoptr(CliJson) json = cli_json_new_object();
        cli_json_add_settings(json, &settings);
        cli_json_add_station(json, station, model);
        cli_json_print(json);
    } else {
        cli_print_station(station, model);
    }
    if (cli_flag(scan->cli, "first"))
        g_cancellable_cancel(scan->enough);
}

static void on_progress(guint address, guint done, guint total, gpointer data)
{
    Scan *scan = data;
    g_autofree char *line = rd6_settings_describe(cli_get_settings(scan->cli));

    if (done == 0)
        cli_progress("%s", _("Listening for other masters"));
    else
        cli_progress(_("Trying node %u at %s (%u of %u)"), address, line, done, total);
    if (!cli_check_interrupt(scan->cli, NULL) || cli_output_is_closed())
        g_cancellable_cancel(scan->enough);
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    cli_record_frame(((Scan *)data)->cli, frame);
}

gboolean cli_profibus_scan(Cli *cli, GError **error)
{
    Rd6Connector *connector = cli_get_connector(cli, error);
    g_autoptr(GCancellable) enough = g_cancellable_new();
    g_autoptr(GError) cause = NULL;
    Scan scan = {cli, enough};
    Rd6DpScanObserver observer = {on_found, on_progress, on_frame, &scan};

    if (connector == NULL)
        return FALSE;
    if (!rd6_dp_scan(connector, cli_get_settings(cli), &observer, enough, &cause) &&
        cause->code != RD6_ERROR_STOPPED)
        return rd6_fail_with(error, &cause);
    return cli_check_interrupt(cli, error) &&
           (scan.found > 0 ||
            rd6_fail(error, RD6_ERROR_NO_ANSWER,
                     _("No Profibus unit answered. Check its power, the termination, and that the "
                       "wires A and B are not swapped.")));
}

gboolean cli_profibus_ask_consent(Cli *cli, GError **error)
{
    const Rd6Settings *settings = cli_get_settings(cli);
    Rd6DpPlan plan;

    if (!rd6_gsd_plan_from_file(cli_get_model(cli), cli_option(cli, "gsd"),
                                cli_option(cli, "module"), settings->baud, &plan, error))
        return FALSE;

    g_autofree char *explanation = rd6_plan_explain(&plan, settings->node);
    g_autofree char *question =
        g_strconcat(explanation, "\n", _("Do you want to become its master?"), NULL);
    if (!cli_flag(cli, "demo") && !cli_confirm(cli, question, error))
        return FALSE;
    cli_progress("%s", _("Listening for other masters"));
    rd6_unit_set_plan(cli_get_unit(cli), &plan);
    return TRUE;
}

static gboolean run_address(Cli *cli, GError **error)
{
    const Rd6Settings *settings = cli_get_settings(cli);
    Scan scan = {cli};
    gint64 address = 0;

    if (!rd6_parse_integer(cli_argument(cli, 0), &address, error))
        return FALSE;
    if (address < 0 || address >= RD6_DP_UNASSIGNED)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The new address must be from 0 to %d."),
                        RD6_DP_UNASSIGNED - 1);

    Rd6Connector *connector = cli_get_connector(cli, error);
    g_autofree char *question = g_strdup_printf(
        _("Change the address of node %u to %u? The PLC's project must have the same address."),
        settings->node, (guint)address);
    Rd6DpPlan plan = rd6_model_plan(cli_get_model(cli));
    if (connector == NULL || (!cli_flag(cli, "demo") && !cli_confirm(cli, question, error)) ||
        !rd6_dp_move_slave(connector, settings, &plan, (guint)address,
                           &(Rd6DpScanObserver){.frame = on_frame, .data = &scan},
                           cli_get_interrupt(cli), error))
        return FALSE;
    if (!cli_wants_json(cli)) {
        cli_message(_("The unit now answers at node address %u."), (guint)address);
        return TRUE;
    }

    g_autoptr(CliJson) json = cli_json_new_object();
    cli_json_integer(json, "node", address);
    cli_json_print(json);
    return TRUE;
}

const CliCommand cli_address_commands[] = {
    {
        .name = "address",
        .arguments = "NEW",
        .abilities = RD6_CAN_SET_ADDRESS,
        .summary = N_("Give an Hx58 encoder a new Profibus address"),
        .details = N_("The encoder's address switches must be set to 126. It then answers at its "
                      "stored address, which is 125 at first. Give that with --node."),
        .example = "rd6ctl --port /dev/ttyUSB0 --model hx58 --node 125 address 12",
        .run = run_address,
    },
    {NULL},
};
