/* The commands that describe a machine: create, rename and confirm. */
#include "cli/machine/commands.h"

#include "base/i18n.h"
#include "cli/json.h"
#include "cli/machine/units.h"
#include "cli/output.h"
#include "files/writer.h"
#include "machine/edit.h"
#include "machine/mechanics.h"
#include "monitor/profibus.h"
#include "profibus/survey.h"
#include "unit/protocols.h"

static const guint8 demo_nodes[] = {1, 2, 3, 4, 5, 6};

typedef struct {
    Cli *cli;
    GCancellable *enough;
    GArray *found;
    gint64 wanted;
} Scan;

static void on_found(const Rd6Found *found, gpointer data)
{
    Scan *scan = data;

    if (found->fault != NULL)
        cli_message(_("Node %u: %s"), found->settings.node, _(found->fault));
    if (found->fits_model)
        g_array_append_val(scan->found, *found);
    else if (found->answers)
        cli_message(_("Node %u is another device, and is left out."), found->settings.node);
    if (scan->found->len >= scan->wanted)
        g_cancellable_cancel(scan->enough);
}

static void on_progress(const Rd6ScanProgress *progress, gpointer data)
{
    Scan *scan = data;
    g_autofree char *line = rd6_settings_describe(&progress->settings);

    cli_progress(_("Trying node %u at %s (%u of %u)"), progress->settings.node, line,
                 progress->done, progress->total);
    if (!cli_check_interrupt(scan->cli, NULL))
        g_cancellable_cancel(scan->enough);
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    cli_record_frame(((Scan *)data)->cli, frame);
}

static void on_station(const Rd6Station *station, gpointer data)
{
    Cli *cli = ((Scan *)data)->cli;
    const Rd6Model *model =
        rd6_station_model(station, cli_flag(cli, "model") ? cli_get_model(cli) : NULL);
    Rd6Found found = {*cli_get_settings(cli), model != NULL, .identity.model = model,
                      .answers = TRUE};

    found.settings.node = station->address;
    on_found(&found, data);
}

static void on_address(guint address, guint done, guint total, gpointer data)
{
    Rd6ScanProgress progress = {*cli_get_settings(((Scan *)data)->cli), done, total};

    progress.settings.node = address;
    on_progress(&progress, data);
}

static gboolean scan_line(Scan *scan, Rd6Connector *connector, GError **error)
{
    const Rd6Settings *settings = cli_get_settings(scan->cli);

    if (rd6_line_rules(settings)->has_stations)
        return rd6_dp_scan(connector, settings,
                           &(Rd6DpScanObserver){on_station, on_address, on_frame, scan},
                           scan->enough, error);
    return rd6_scan(connector, settings, cli_flag(scan->cli, "all"),
                    &(Rd6ScanObserver){on_found, on_progress, on_frame, scan}, scan->enough, error);
}

static Rd6Machine *scan_machine(Cli *cli, GError **error)
{
    gboolean demo = cli_flag(cli, "demo");
    g_autoptr(Rd6Connector) simulated =
        demo ? cli_demo_line_new(demo_nodes, G_N_ELEMENTS(demo_nodes)) : NULL;
    Rd6Connector *connector = demo ? simulated : cli_get_connector(cli, error);
    g_autoptr(GCancellable) enough = g_cancellable_new();
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(Rd6Found));
    g_autoptr(GError) cause = NULL;
    Scan scan = {cli, enough, found, demo ? G_N_ELEMENTS(demo_nodes) : RD6_MACHINE_MAX_AXES + 1};

    if (connector == NULL ||
        !cli_option_integer(cli, "count", 1, RD6_MACHINE_MAX_AXES, &scan.wanted, error))
        return NULL;
    if (!scan_line(&scan, connector, &cause) && cause->code != RD6_ERROR_STOPPED) {
        rd6_fail_with(error, &cause);
        return NULL;
    }
    if (!cli_check_interrupt(cli, error))
        return NULL;
    if (cli_flag(cli, "count") && found->len < scan.wanted)
        cli_message(_("Warning: The scan found only %u of the %u units."), found->len,
                    (guint)scan.wanted);
    return rd6_machine_new_from_scan(cli_argument(cli, 0), cli_option(cli, "name"),
                                     cli_option(cli, "port"),
                                     rd6_protocol(cli_get_settings(cli)->protocol),
                                     (const Rd6Found *)(void *)found->data, found->len, error);
}

/* An axis that this computer knows keeps its name and mechanics. */
static gboolean adopt(Rd6Machine **machine, guint axis, const Rd6Snapshot *snapshot, GError **error)
{
    const Rd6AxisLabel *label = &snapshot->axis.label;

    if (*label->name != '\0')
        rd6_machine_rename_axis(machine, axis, label->name, NULL);
    return (!rd6_travel_is_known(label->travel_per_turn) ||
            rd6_machine_set(machine, axis, "travel-per-turn",
                            rd6_length_text(label->travel_per_turn).text, error)) &&
           rd6_machine_accept_unit(machine, axis, snapshot, error);
}

static gboolean adopt_all(Cli *cli, Rd6Machine **machine, GError **error)
{
    g_autoptr(CliMachine) self = cli_machine_new(cli, *machine);

    if (!cli_machine_prepare(self, error) || !rd6_fleet_connect(self->fleet, error) ||
        !cli_check_interrupt(cli, error))
        return FALSE;
    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        if (!adopt(machine, axis, rd6_fleet_get_state(self->fleet)[axis], error))
            return FALSE;
    }
    return TRUE;
}

static void print_axes(Cli *cli, const Rd6Machine *machine)
{
    g_autoptr(CliJson) json = cli_json_new_object();
    g_autofree char *path = g_filename_display_name(machine->path);

    cli_json_string(json, "file", path);
    cli_json_begin_object(json, "axes");
    for (guint axis = 0; axis < machine->n_axes; axis++) {
        cli_json_begin_object(json, machine->axes[axis].name);
        cli_json_integer(json, "node", machine->axes[axis].node);
        cli_json_end(json);
        if (!cli_wants_json(cli))
            cli_print(_("Node %u: %s"), machine->axes[axis].node, machine->axes[axis].name);
    }
    if (cli_wants_json(cli))
        cli_json_print(json);
    else
        cli_message(_("The machine is saved as %s. Edit this file to give the axes their names, "
                      "mechanics and order."),
                    path);
}

gboolean cli_machine_create(Cli *cli, GError **error)
{
    const char *path = cli_argument(cli, 0);
    const Rd6LineRules *rules = rd6_line_rules(cli_get_settings(cli));

    if (rules->has_drives)
        return rd6_fail(
            error, RD6_ERROR_INVALID,
            _("The %s cannot be part of a machine, because Stop and Emergency do not reach it."),
            cli_get_model(cli)->name);
    if (rules->has_stations && cli_flag(cli, "demo"))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The demo simulates machines with Modbus units only."));
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return rd6_file_fail(error, path, 0,
                             _("The file already exists, and may hold recipes. Choose another "
                               "name, or delete it first."));

    /* A folder that is missing or read-only shows before the long scan. */
    g_autoptr(Rd6Writer) writer = rd6_writer_new_document(path, error);
    g_autoptr(Rd6Machine) machine = writer != NULL ? scan_machine(cli, error) : NULL;
    if (machine == NULL)
        return FALSE;

    /* On Profibus, reading a unit means becoming its master, which writes its parameters. */
    if (!rules->has_stations && !adopt_all(cli, &machine, error))
        return FALSE;
    if (!rd6_writer_write(writer, machine->text, -1, error) || !rd6_writer_finish(writer, error))
        return FALSE;
    print_axes(cli, machine);
    return TRUE;
}

gboolean cli_machine_rename(Cli *cli, GError **error)
{
    g_autoptr(Rd6Machine) machine = rd6_machine_load(cli_argument(cli, 0), NULL, error);
    guint axis =
        machine != NULL ? rd6_machine_find_axis(machine, cli_argument(cli, 1), error) : RD6_NO_AXIS;

    return axis != RD6_NO_AXIS &&
           rd6_machine_rename_axis(&machine, axis, cli_argument(cli, 2), error) &&
           rd6_machine_save(machine, error);
}

gboolean cli_machine_confirm(Cli *cli, GError **error)
{
    g_autoptr(CliMachine) self = cli_machine_load(cli, error);

    if (self == NULL || !cli_machine_check_not_demo(self, error) ||
        !cli_machine_connect(self, error))
        return FALSE;

    Rd6MachineState state = rd6_fleet_get_state(self->fleet);
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        if (state[axis] == NULL)
            continue;
        if (!rd6_machine_accept_unit(&self->machine, axis, state[axis], error) ||
            !rd6_machine_impose_mechanics(self->machine, axis,
                                          rd6_fleet_get_unit(self->fleet, axis), error))
            return FALSE;
        g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "",
                               self->machine->axes[axis].name);
    }
    if (!rd6_machine_save(self->machine, error))
        return FALSE;
    cli_message(_("The machine file now records the present unit and zero of: %s."), names->str);
    return TRUE;
}
