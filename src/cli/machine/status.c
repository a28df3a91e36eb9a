/* The commands that go over all axes once: status and report. */
#include "cli/machine/commands.h"

#include "base/i18n.h"
#include "cli/describe.h"
#include "cli/machine/units.h"
#include "cli/output.h"
#include "cli/table.h"
#include "files/writer.h"
#include "machine/overview.h"
#include "machine/sightings.h"
#include "machine/transfer.h"
#include "report/machine.h"

static gboolean is_online(const Rd6Snapshot *snapshot)
{
    return snapshot != NULL && snapshot->link == RD6_LINK_ONLINE && snapshot->has_reading;
}

static const char *backup_text(const GPtrArray *transfers, guint axis)
{
    for (guint i = 0; i < transfers->len; i++) {
        const Rd6AxisTransfer *transfer = transfers->pdata[i];
        if (transfer->axis == axis && (transfer->problem == NULL || transfer->differences != 0))
            return transfer->differences != 0 || transfer->zero_differs ? _("Differs") : _("Same");
    }
    return "-";
}

static void print_table(CliMachine *self, Rd6MachineState state)
{
    const Rd6Machine *machine = self->machine;
    g_autoptr(GPtrArray) transfers = rd6_machine_compare(machine, state, machine->backup_folder);
    g_autoptr(CliTable) table = cli_table_new("lrrllll");

    cli_table_add(table, _("Axis"), _("Node"), _("Position"), _("State"), _("Alarms"), _("Zero"),
                  _("Backup"), NULL);
    for (guint axis = 0; axis < machine->n_axes; axis++) {
        g_auto(Rd6AxisOverview) row = rd6_axis_overview(machine, axis, state[axis]);
        Rd6Settings settings = rd6_machine_axis_settings(machine, axis);
        if (self->wanted[axis])
            cli_table_add(table, machine->axes[axis].name, rd6_node_text(&settings).text,
                          row.position, row.state, row.alarms, row.zero,
                          backup_text(transfers, axis), NULL);
    }
    cli_table_print(table);
}

static void print_json(CliMachine *self, Rd6MachineState state)
{
    const Rd6Machine *machine = self->machine;
    g_autoptr(CliJson) json = cli_json_new_object();
    Rd6Sighting seen;

    cli_json_begin_object(json, "axes");
    for (guint axis = 0; axis < machine->n_axes; axis++) {
        if (is_online(state[axis])) {
            cli_json_begin_object(json, machine->axes[axis].name);
            cli_json_add_reading(json, state[axis]);
            cli_json_end(json);
        } else if (self->wanted[axis]) {
            cli_json_null(json, machine->axes[axis].name);
        }
    }
    cli_json_end(json);
    for (guint axis = 0, count = 0; axis < machine->n_axes; axis++) {
        if (!self->wanted[axis] || !machine->axes[axis].is_visited || is_online(state[axis]) ||
            !rd6_sighting_load(machine, axis, &seen))
            continue;
        if (count++ == 0)
            cli_json_begin_object(json, "last_seen");
        cli_json_begin_object(json, machine->axes[axis].name);
        cli_json_integer(json, "time", seen.unix_us / G_USEC_PER_SEC);
        cli_json_integer(json, "position", seen.position);
        cli_json_end(json);
    }
    cli_json_print(json);
}

static void warn(CliMachine *self, Rd6MachineState state)
{
    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        const char *name = self->machine->axes[axis].name;
        g_autoptr(GError) cause = NULL;

        if (!is_online(state[axis]))
            continue;
        if (!state[axis]->fits_model)
            cli_message("%s: %s", name, state[axis]->problem);
        else if (!rd6_machine_check_unit(self->machine, axis, state[axis], &cause))
            cli_message("%s: %s", name, cause->message);
        if (*state[axis]->conflict != '\0')
            cli_message("%s: %s", name, state[axis]->conflict);
    }
}

/* One reading cannot tell standstill from coasting. The snapshot has the result. */
static Rd6JobResult watch_motion(guint axis, Rd6Unit *unit, gpointer data, GError **error)
{
    rd6_unit_check_standstill(unit, NULL);
    return RD6_JOB_DONE;
}

gboolean cli_machine_status(Cli *cli, GError **error)
{
    g_autoptr(CliMachine) self = cli_machine_load(cli, error);
    gboolean connected = self != NULL && cli_machine_connect(self, error);

    if (self == NULL || self->fleet == NULL || !cli_check_interrupt(cli, NULL))
        return FALSE;
    if (!cli_wants_json(cli))
        rd6_fleet_run(self->fleet, watch_motion, NULL, NULL);

    Rd6MachineState state = rd6_fleet_get_state(self->fleet);
    if (cli_wants_json(cli))
        print_json(self, state);
    else
        print_table(self, state);
    warn(self, state);
    return connected;
}

gboolean cli_machine_report(Cli *cli, GError **error)
{
    g_autoptr(CliMachine) self = cli_machine_load(cli, error);
    g_autoptr(Rd6Writer) writer =
        self != NULL ? rd6_writer_new_document(cli_argument(cli, 1), error) : NULL;
    g_autoptr(GError) missing = NULL;

    if (writer == NULL || !cli_machine_check_other_file(self->machine, cli_argument(cli, 1), error))
        return FALSE;
    cli_machine_connect(self, &missing);
    if (self->fleet == NULL || !cli_check_interrupt(cli, NULL))
        return rd6_fail_with(error, &missing);
    rd6_fleet_run(self->fleet, watch_motion, NULL, NULL);

    Rd6MachineState state = rd6_fleet_get_state(self->fleet);
    g_autofree Rd6Report *axes = g_new(Rd6Report, self->machine->n_axes);
    g_autofree char *folder = cli_journal_folder(cli);
    g_autoptr(GPtrArray) journals =
        g_ptr_array_new_with_free_func((GDestroyNotify)rd6_journal_view_unref);
    gboolean any = FALSE;
    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        Rd6JournalKey key =
            state[axis] != NULL ? rd6_journal_key(state[axis]) : (Rd6JournalKey){""};
        g_ptr_array_add(journals,
                        rd6_journal_read(*key.text != '\0' ? folder : NULL, &key, G_MININT64));
        axes[axis] = (Rd6Report){.technician = cli_option(cli, "technician"),
                                 .notes = cli_option(cli, "notes"),
                                 .snapshot = state[axis],
                                 .journal = journals->pdata[axis],
                                 .clock = rd6_clock_real(),
                                 .simulated = cli_flag(cli, "demo")};
        any |= is_online(state[axis]);
    }
    if (!any && missing != NULL)
        return rd6_fail_with(error, &missing);

    g_autofree char *html = rd6_machine_report_to_html(self->machine, axes);
    g_autofree char *name = g_filename_display_name(cli_argument(cli, 1));
    g_autoptr(CliJson) json = cli_json_new_object();
    if (!rd6_writer_write(writer, html, -1, error) || !rd6_writer_finish(writer, error))
        return FALSE;
    cli_json_string(json, "file", name);
    if (cli_wants_json(cli))
        cli_json_print(json);
    else
        cli_message(_("The report is saved as %s."), name);
    return missing == NULL || rd6_fail_with(error, &missing);
}
