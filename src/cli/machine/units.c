#include "cli/machine/units.h"

#include "base/awake.h"
#include "base/error.h"
#include "base/i18n.h"
#include "base/signals.h"
#include "cli/axis.h"
#include "cli/confirm.h"
#include "cli/output.h"
#include "files/file.h"
#include "machine/mechanics.h"
#include "machine/sightings.h"
#include "parameters/gsd-plan.h"
#include "port/serial.h"
#include "sim/sim.h"

#include <string.h>

#define DEMO_SPACING 4096 /* pulses between the positions of the simulated axes */

CliMachine *cli_machine_new(Cli *cli, Rd6Machine *machine)
{
    CliMachine *self = g_new(CliMachine, 1);

    *self = (CliMachine){cli, rd6_machine_ref(machine), RD6_NO_AXIS};
    for (guint axis = 0; axis < machine->n_axes; axis++)
        self->wanted[axis] = TRUE;
    return self;
}

CliMachine *cli_machine_choose(Cli *cli, Rd6Machine *machine, GError **error)
{
    const char *name = cli_option(cli, "axis");

    if (cli_flag(cli, "node")) {
        rd6_set_error(error, RD6_ERROR_INVALID,
                      _("The machine file gives the node addresses. To choose one axis, use --axis "
                        "instead of --node."));
        return NULL;
    }

    g_autoptr(CliMachine) self = cli_machine_new(cli, machine);
    if (name != NULL && (self->only = rd6_machine_find_axis(machine, name, error)) == RD6_NO_AXIS)
        return NULL;
    for (guint axis = 0; name != NULL && axis < machine->n_axes; axis++)
        self->wanted[axis] = axis == self->only;
    return g_steal_pointer(&self);
}

CliMachine *cli_machine_load(Cli *cli, GError **error)
{
    g_autoptr(Rd6Machine) machine =
        rd6_machine_load(cli_argument(cli, 0), cli_option(cli, "port"), error);

    return machine != NULL ? cli_machine_choose(cli, machine, error) : NULL;
}

static void keep_sightings(CliMachine *self)
{
    Rd6MachineState state = rd6_fleet_get_state(self->fleet);

    for (guint axis = 0; !cli_flag(self->cli, "demo") && axis < self->machine->n_axes; axis++) {
        g_autoptr(GError) error = NULL;
        if (self->machine->axes[axis].is_visited && state[axis] != NULL &&
            state[axis]->has_params &&
            !rd6_sighting_save(self->machine, axis, state[axis], rd6_clock_real(), &error))
            cli_message(_("Warning: %s"), error->message);
    }
}

void cli_machine_check_journals(CliMachine *self, gboolean wait)
{
    g_autoptr(GError) error = NULL;

    if (!rd6_fleet_check_journals(self->fleet, wait, &error))
        cli_message(_("Warning: %s"), error->message);
}

void cli_machine_free(CliMachine *self)
{
    if (self->fleet != NULL) {
        g_cancellable_disconnect(cli_get_interrupt(self->cli), self->interrupt_handler);
        keep_sightings(self);
        cli_machine_check_journals(self, TRUE);
        rd6_fleet_free(self->fleet);
    }
    rd6_machine_unref(self->machine);
    g_free(self);
}

Rd6Connector *cli_demo_line_new(const guint8 *nodes, guint count)
{
    g_autoptr(Rd6Sim) sim = rd6_sim_new(rd6_clock_real(), nodes, count, RD6_INTERFACE_MODBUS);

    for (guint i = 0; i < count; i++) {
        g_autofree char *command =
            g_strdup_printf("node %u position %u", nodes[i], nodes[i] * DEMO_SPACING);
        rd6_sim_command(sim, command, NULL);
    }
    return rd6_sim_connector_new(sim);
}

static Rd6FleetLine demo_line(const Rd6Machine *machine, guint line)
{
    guint8 nodes[RD6_MACHINE_MAX_AXES];
    guint count = 0;

    for (guint axis = 0; axis < machine->n_axes; axis++) {
        if (machine->axes[axis].line == line &&
            memchr(nodes, (int)machine->axes[axis].node, count) == NULL)
            nodes[count++] = (guint8)machine->axes[axis].node;
    }
    return (Rd6FleetLine){cli_demo_line_new(nodes, count), RD6_SETTINGS_FACTORY};
}

static gboolean is_line_wanted(CliMachine *self, guint line)
{
    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        if (self->wanted[axis] && self->machine->axes[axis].line == line)
            return TRUE;
    }
    return FALSE;
}

static gboolean make_line(CliMachine *self, guint index, Rd6FleetLine *made, GError **error)
{
    const Rd6MachineLine *line = &self->machine->lines[index];

    if (cli_flag(self->cli, "demo")) {
        *made = demo_line(self->machine, index);
        return line->protocol->id == RD6_PROTOCOL_MODBUS ||
               rd6_fail(error, RD6_ERROR_INVALID,
                        _("The demo simulates machines with Modbus units only."));
    }
    if (line->port == NULL && is_line_wanted(self, index)) {
        const char *advice =
            _("The machine file names no port. Add --port PATH, or port=PATH under "
              "[machine].");
        if (!self->is_halting || self->machine->n_lines == 1)
            return rd6_fail(error, RD6_ERROR_PORT, "%s", advice);
        cli_message(_("Warning: %s"), advice);
    }
    made->connector = rd6_serial_connector_new(line->port != NULL ? line->port : "");
    return cli_read_line_settings(self->cli, line->protocol, &line->settings, &made->settings,
                                  error);
}

static gboolean ask_consent(CliMachine *self, GError **error)
{
    /* A question would hold back the halts on the other ports. */
    if (self->is_halting && !cli_flag(self->cli, "yes"))
        return TRUE;
    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        Rd6Settings settings = rd6_machine_axis_settings(self->machine, axis);
        g_autoptr(GError) cause = NULL;
        Rd6DpPlan plan;

        if (!self->wanted[axis] || !rd6_line_rules(&settings)->has_stations)
            continue;
        if (!rd6_machine_axis_plan(self->machine, axis, &plan, &cause)) {
            if (!self->is_halting)
                return rd6_fail_with(error, &cause);
            cli_message(_("Warning: %s"), cause->message);
            continue;
        }

        g_autofree char *explanation = rd6_plan_explain(&plan, settings.node);
        g_autofree char *question =
            g_strconcat(explanation, "\n", _("Do you want to become its master?"), NULL);
        if (!cli_confirm(self->cli, question, error))
            return FALSE;
        rd6_unit_set_plan(rd6_fleet_get_unit(self->fleet, axis), &plan);
    }
    return TRUE;
}

static void on_frame(guint axis, const Rd6Frame *frame, gpointer data)
{
    CliMachine *self = data;

    cli_record_frame(self->cli, frame);
    if (self->observer.frame != NULL)
        self->observer.frame(axis, frame, self->observer.data);
}

#define PASS_ON(name, Type)                                                                        \
    static void on_##name(guint axis, const Type *news, gpointer data)                             \
    {                                                                                              \
        const Rd6FleetObserver *observer = &((CliMachine *)data)->observer;                        \
                                                                                                   \
        if (observer->name != NULL)                                                                \
            observer->name(axis, news, observer->data);                                            \
    }

PASS_ON(reading, Rd6Snapshot)
PASS_ON(event, Rd6Event)
PASS_ON(changed, Rd6Snapshot)

static void on_interrupt(GCancellable *interrupt, gpointer fleet)
{
    rd6_fleet_request_stop(fleet);
}

static void clear_line(gpointer line)
{
    g_clear_pointer(&((Rd6FleetLine *)line)->connector, rd6_connector_unref);
}

gboolean cli_machine_prepare(CliMachine *self, GError **error)
{
    g_autoptr(GArray) lines = g_array_new(FALSE, TRUE, sizeof(Rd6FleetLine));
    g_autofree char *records = rd6_user_records_folder();

    g_array_set_clear_func(lines, clear_line);
    g_array_set_size(lines, self->machine->n_lines);
    for (guint i = 0; i < lines->len; i++) {
        if (!make_line(self, i, &g_array_index(lines, Rd6FleetLine, i), error))
            return FALSE;
    }
    self->fleet =
        rd6_fleet_new(self->machine, &g_array_index(lines, Rd6FleetLine, 0), self->wanted,
                      &(Rd6FleetObserver){on_frame, on_reading, on_event, on_changed, self});
    g_autofree char *journal = self->keeps_journal ? cli_journal_folder(self->cli) : NULL;
    rd6_fleet_keep_journals(self->fleet, journal);
    self->interrupt_handler = g_cancellable_connect(cli_get_interrupt(self->cli),
                                                    G_CALLBACK(on_interrupt), self->fleet, NULL);
    if (cli_flag(self->cli, "demo"))
        cli_message("%s", _("Demo: These units are simulated. They start from their default state "
                            "with each command."));
    for (guint axis = 0; !cli_flag(self->cli, "demo") && axis < self->machine->n_axes; axis++) {
        if (self->wanted[axis])
            rd6_unit_keep_records(rd6_fleet_get_unit(self->fleet, axis), records);
    }
    if (ask_consent(self, error))
        return TRUE;
    g_cancellable_disconnect(cli_get_interrupt(self->cli), self->interrupt_handler);
    g_clear_pointer(&self->fleet, rd6_fleet_free);
    return FALSE;
}

static Rd6JobResult introduce(guint axis, Rd6Unit *unit, gpointer data, GError **error)
{
    const CliMachine *self = data;
    Rd6AxisLabel label = rd6_machine_axis_label(self->machine, axis);
    g_autofree char *mechanics =
        rd6_machine_explain_mechanics(self->machine, axis, rd6_unit_get_snapshot(unit));

    if (mechanics != NULL)
        cli_warn_about_axis(label.name, mechanics);
    rd6_unit_assume_axis(unit, &label);
    if (cli_flag(self->cli, "assume-rd6") &&
        rd6_snapshot_needs_confirmation(rd6_unit_get_snapshot(unit)) &&
        rd6_unit_assume_model(unit, NULL))
        cli_message("%s: %s", label.name,
                    _("Warning: The device holds unexpected values. It is treated as an RD6 "
                      "because of --assume-rd6."));
    return RD6_JOB_DONE;
}

/* NULL if the options say nothing else than the file. */
static const char *find_contradiction(CliMachine *self, const Rd6MachineAxis *axis)
{
    Cli *cli = self->cli;

    if (cli_flag(cli, "travel-per-turn") &&
        !rd6_travel_equal(cli_get_travel_option(cli), axis->travel_per_turn))
        return "travel-per-turn";
    if (cli_flag(cli, "model") && !rd6_model_is(cli_get_model(cli), axis->model))
        return "model";
    if (cli_flag(cli, "protocol") &&
        cli_get_settings(cli)->protocol != self->machine->lines[axis->line].protocol->id)
        return "protocol";
    return NULL;
}

static gboolean check_options(CliMachine *self, GError **error)
{
    for (guint i = 0; i < self->machine->n_axes; i++) {
        const Rd6MachineAxis *axis = &self->machine->axes[i];
        const char *option = self->wanted[i] ? find_contradiction(self, axis) : NULL;

        if (option != NULL)
            return rd6_fail(error, RD6_ERROR_INVALID,
                            _("--%s differs from what the machine file gives for the axis %s. "
                              "Change the file, or leave out the option."),
                            option, axis->name);
    }
    return TRUE;
}

gboolean cli_machine_connect(CliMachine *self, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!check_options(self, error) || !cli_machine_prepare(self, error))
        return FALSE;
    rd6_fleet_connect(self->fleet, &cause);
    rd6_fleet_run(self->fleet, introduce, self, NULL);
    if (cause != NULL && cause->code == RD6_ERROR_REFUSED && self->only == RD6_NO_AXIS)
        rd6_error_add_line(cause, _("To choose the axis, add --axis NAME."));
    return cli_check_interrupt(self->cli, error) && (cause == NULL || rd6_fail_with(error, &cause));
}

void cli_machine_tell_caused_alarms(CliMachine *self, gboolean done)
{
    Rd6MachineState state = rd6_fleet_get_state(self->fleet);

    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        g_autoptr(GError) error = NULL;
        if (state[axis] == NULL || rd6_snapshot_check_caused_alarms(state[axis], &error))
            continue;
        cli_message("%s: %s", self->machine->axes[axis].name, error->message);
        if (done)
            cli_set_exit(self->cli, CLI_EXIT_REFUSED);
    }
}

gboolean cli_machine_run_in_control(CliMachine *self, Rd6AxisJob job, gpointer data, GError **error)
{
    g_autoptr(Rd6Awake) awake =
        cli_flag(self->cli, "demo") ? NULL : rd6_awake_new(_("PC control of an axis"));

    rd6_signals_allow_suspend(FALSE);
    gboolean done = rd6_fleet_run(self->fleet, job, data, error);
    rd6_signals_allow_suspend(TRUE);
    cli_machine_tell_caused_alarms(self, done);
    return done;
}

void cli_machine_tell_absent(CliMachine *self)
{
    Rd6MachineState state = rd6_fleet_get_state(self->fleet);

    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        if (self->wanted[axis] && state[axis] == NULL)
            cli_message(_("%s is left out, because the shared cable is not plugged into it."),
                        self->machine->axes[axis].name);
    }
}

gboolean cli_machine_check_not_demo(CliMachine *self, GError **error)
{
    for (guint i = 0; cli_flag(self->cli, "demo") && i < self->machine->n_lines; i++) {
        if (self->machine->lines[i].port != NULL)
            return rd6_fail(error, RD6_ERROR_INVALID,
                            _("This file names a port, so it describes a real machine. The demo "
                              "does not change it."));
    }
    return TRUE;
}

gboolean cli_machine_check_other_file(const Rd6Machine *machine, const char *path, GError **error)
{
    g_autofree char *own = g_canonicalize_filename(machine->path, NULL);
    g_autofree char *other = g_canonicalize_filename(path, NULL);

    return (!g_str_equal(own, other) && !g_str_has_suffix(path, RD6_MACHINE_ENDING)) ||
           rd6_file_fail(error, path, 0, _("This is the name of a machine file. Choose another."));
}
