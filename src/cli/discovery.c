/* The commands that find things: ports and scan. */
#include "base/error.h"
#include "base/i18n.h"
#include "cli/cli.h"
#include "cli/describe.h"
#include "cli/output.h"
#include "cli/profibus/commands.h"
#include "cli/table.h"
#include "port/address.h"
#include "port/serial.h"
#include "unit/scan.h"

static void print_ports_json(GPtrArray *ports)
{
    g_autoptr(CliJson) json = cli_json_new();

    cli_json_begin_array(json, NULL);
    for (guint i = 0; i < ports->len; i++) {
        const Rd6PortInfo *port = ports->pdata[i];
        cli_json_begin_object(json, NULL);
        cli_json_string(json, "port", port->path);
        cli_json_string(json, "description", port->description);
        cli_json_string(json, "usb_identity", port->usb_identity);
        cli_json_end(json);
    }
    cli_json_print(json);
}

static void print_ports_text(GPtrArray *ports)
{
    g_autoptr(CliTable) table = cli_table_new("ll");

    for (guint i = 0; i < ports->len; i++) {
        const Rd6PortInfo *port = ports->pdata[i];
        cli_table_add(table, port->path, port->description, NULL);
    }
    cli_table_print(table);
}

static gboolean run_ports(Cli *cli, GError **error)
{
    g_autoptr(GPtrArray) ports = rd6_serial_list();

    if (cli_wants_json(cli))
        print_ports_json(ports);
    else
        print_ports_text(ports);
    if (ports->len == 0)
        cli_message("%s", _("No serial port was found. Is the adapter plugged in?"));
    return TRUE;
}

typedef struct {
    Cli *cli;
    GCancellable *cancellable; /* by an interrupt, or when nothing more is wanted */
    guint found, faulty;
} Scan;

static void print_found_json(const Rd6Found *found)
{
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_add_settings(json, &found->settings);
    cli_json_add_identity(json, found->has_identity ? &found->identity : NULL, found->fits_model);
    cli_json_print(json);
}

static void print_found_text(const Rd6Found *found)
{
    g_autofree char *line = rd6_settings_describe(&found->settings);
    g_autofree char *model = cli_model_text(&found->identity, found->fits_model);
    g_autofree char *firmware = rd6_identity_firmware(&found->identity);

    if (found->fits_model && !rd6_identity_has_hardware(&found->identity))
        cli_print(_("Node %s at %s: %s, firmware %s"), rd6_node_text(&found->settings).text, line,
                  model, firmware);
    else if (found->fits_model)
        cli_print(_("Node %u at %s: %s, hardware %u, firmware %s"), found->settings.node, line,
                  model, found->identity.hardware, firmware);
    else
        cli_print(_("Node %s at %s: %s"), rd6_node_text(&found->settings).text, line, model);
}

static void on_found(const Rd6Found *found, gpointer data)
{
    Scan *scan = data;

    if (found->fault != NULL) {
        g_autofree char *line = rd6_settings_describe(&found->settings);
        cli_message(_("Node %s at %s: %s"), rd6_node_text(&found->settings).text, line,
                    _(found->fault));
        scan->faulty++;
    }
    if (!found->answers)
        return;
    scan->found++;
    if (cli_wants_json(scan->cli))
        print_found_json(found);
    else
        print_found_text(found);
    if (found->fits_model && cli_flag(scan->cli, "first"))
        g_cancellable_cancel(scan->cancellable);
}

static void on_progress(const Rd6ScanProgress *progress, gpointer data)
{
    Scan *scan = data;
    g_autofree char *line = rd6_settings_describe(&progress->settings);

    cli_progress(_("Trying node %s at %s (%u of %u)"), rd6_node_text(&progress->settings).text,
                 line, progress->done, progress->total);
    if (cli_output_is_closed())
        g_cancellable_cancel(scan->cancellable);
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    Scan *scan = data;

    cli_record_frame(scan->cli, frame);
}

static gboolean fail_nothing_found(Cli *cli, GError **error)
{
    g_autofree char *line = rd6_settings_describe(cli_get_settings(cli));

    if (cli_flag(cli, "port") && rd6_port_is_network(cli_option(cli, "port")))
        return rd6_fail(error, RD6_ERROR_NO_ANSWER,
                        _("No unit answered behind the gateway. Check the unit's power, its cable "
                          "and the gateway's line settings."));
    if (cli_flag(cli, "all"))
        return rd6_fail(
            error, RD6_ERROR_NO_ANSWER, "%s %s",
            _("No unit answered at any baud rate or parity. Check the unit's power and the cable."),
            _(rd6_line_rules(cli_get_settings(cli))->wiring));
    return rd6_fail(error, RD6_ERROR_NO_ANSWER,
                    _("No unit answered at %s. Check the unit's power and the cable. To try other "
                      "baud rates and parities, use “scan --all”."),
                    line);
}

static void pass_on_interrupt(GCancellable *interrupt, gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
}

static gboolean run_scan(Cli *cli, GError **error)
{
    Rd6Connector *connector = cli_get_connector(cli, error);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) cause = NULL;
    Scan scan = {cli, cancellable};
    Rd6ScanObserver observer = {on_found, on_progress, on_frame, &scan};

    if (connector == NULL)
        return FALSE;
    if (rd6_line_rules(cli_get_settings(cli))->has_stations)
        return cli_profibus_scan(cli, error);

    gulong handler = g_cancellable_connect(cli_get_interrupt(cli), G_CALLBACK(pass_on_interrupt),
                                           cancellable, NULL);
    rd6_scan(connector, cli_get_settings(cli), cli_flag(cli, "all"), &observer, cancellable,
             &cause);
    g_cancellable_disconnect(cli_get_interrupt(cli), handler);
    if (cause != NULL && cause->code != RD6_ERROR_STOPPED)
        return rd6_fail_with(error, &cause);
    if (!cli_check_interrupt(cli, error))
        return FALSE;
    if (scan.found == 0 && scan.faulty > 0)
        return rd6_fail(error, RD6_ERROR_NO_ANSWER, _("No unit gave a usable reply."));
    return scan.found > 0 || fail_nothing_found(cli, error);
}

static const CliOption scan_options[] = {
    {"all", NULL,
     N_("Also try 9600, 19200 and 115200 baud with each parity; for a Unidrive, its three baud "
        "rates")},
    {"first", NULL, N_("End the scan when the first unit of the expected model is found")},
    {NULL},
};

const CliCommand cli_discovery_commands[] = {
    {
        .name = "ports",
        .summary = N_("List the serial ports"),
        .details = N_(
            "USB adapters are listed first. You can also give --port a port that is not listed."),
        .run = run_ports,
    },
    {
        .name = "scan",
        .options = scan_options,
        .summary = N_("Find the units on a line"),
        .details = N_("Tries the node addresses 1 to 247, or 1.1 to 9.9 for a Unidrive, starting "
                      "with the most likely ones. Each "
                      "unit is printed as soon as it is found. Nothing is written to any unit."),
        .example = "rd6ctl --port /dev/ttyUSB0 scan --all --first",
        .run = run_scan,
    },
    {NULL},
};
