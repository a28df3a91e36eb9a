/* The commands for the parameters of all axes: backup, diff, restore and copy. */
#include "cli/machine/commands.h"

#include "base/error.h"
#include "base/i18n.h"
#include "cli/axis.h"
#include "cli/confirm.h"
#include "cli/machine/units.h"
#include "cli/output.h"
#include "cli/parameters/commands.h"
#include "cli/table.h"
#include "machine/transfer.h"
#include "model/values.h"

static const char *folder_of(CliMachine *self)
{
    return cli_argument(self->cli, 1) != NULL ? cli_argument(self->cli, 1)
                                              : self->machine->backup_folder;
}

/* Whether the command can go on with the axes that answer. */
static gboolean connect_some(CliMachine *self, GError **missing, GError **error)
{
    cli_machine_connect(self, missing);
    if (self->fleet == NULL || !cli_check_interrupt(self->cli, NULL))
        return rd6_fail_with(error, missing);
    cli_machine_tell_absent(self);
    return TRUE;
}

typedef struct {
    CliMachine *self;
    gboolean done[RD6_MACHINE_MAX_AXES];
} Backup;

static Rd6JobResult back_up(guint axis, Rd6Unit *unit, gpointer data, GError **error)
{
    Backup *backup = data;

    if (rd6_unit_get_snapshot(unit)->link != RD6_LINK_ONLINE)
        return RD6_JOB_DONE;
    backup->done[axis] =
        rd6_machine_back_up(backup->self->machine, axis, unit, folder_of(backup->self), error);
    return backup->done[axis] ? RD6_JOB_DONE : RD6_JOB_FAILED;
}

gboolean cli_machine_backup(Cli *cli, GError **error)
{
    g_autoptr(CliMachine) self = cli_machine_load(cli, error);
    g_autoptr(CliJson) json = cli_json_new_object();
    g_autoptr(GError) missing = NULL;
    g_autoptr(GError) failed = NULL;
    Backup backup = {self};

    if (self == NULL ||
        (cli_argument(cli, 1) == NULL && !cli_machine_check_not_demo(self, error)) ||
        !connect_some(self, &missing, error))
        return FALSE;
    rd6_fleet_run(self->fleet, back_up, &backup, &failed);
    cli_json_begin_object(json, "backups");
    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        g_autofree char *path = rd6_machine_backup_path(self->machine, axis, folder_of(self));
        g_autofree char *shown = g_filename_display_name(path);
        if (!backup.done[axis])
            continue;
        cli_json_string(json, self->machine->axes[axis].name, shown);
        if (!cli_wants_json(cli))
            cli_message(_("%s is backed up in %s"), self->machine->axes[axis].name, shown);
    }
    if (cli_wants_json(cli))
        cli_json_print(json);
    rd6_machine_add_problem(self->machine, RD6_NO_AXIS, failed, &missing);
    return missing == NULL || rd6_fail_with(error, &missing);
}

/* NULL if there are none. */
static char *differences_text(CliMachine *self, const GPtrArray *transfers, const char *heading)
{
    g_autoptr(CliTable) table = cli_table_new("llrr");
    gboolean any = FALSE;

    cli_table_add(table, _("Axis"), _("Key"), heading, _("In the unit"), NULL);
    for (guint i = 0; i < transfers->len; i++) {
        const Rd6AxisTransfer *transfer = transfers->pdata[i];
        if (transfer->differences == 0)
            continue;

        Rd6Length travel = rd6_machine_axis_label(self->machine, transfer->axis).travel_per_turn;
        Rd6Params wanted = rd6_change_merge(&transfer->change, &transfer->held);

        any = TRUE;
        for (Rd6ParamId id = 0; id < RD6_MAX_PARAMS; id++) {
            if (rd6_params_has(transfer->differences, id))
                cli_table_add(table, self->machine->axes[transfer->axis].name,
                              rd6_param(transfer->held.model, id)->key,
                              rd6_travel_param_text(travel, &wanted, id).text,
                              rd6_travel_param_text(travel, &transfer->held, id).text, NULL);
        }
    }
    return any ? cli_table_to_text(table) : NULL;
}

static void tell_cautions(CliMachine *self, const GPtrArray *transfers)
{
    for (guint i = 0; i < transfers->len; i++) {
        const Rd6AxisTransfer *transfer = transfers->pdata[i];
        const char *name = self->machine->axes[transfer->axis].name;
        if (transfer->caution != NULL)
            cli_warn_about_axis(name, transfer->caution);
        if (transfer->moves_zero)
            cli_message("%s: %s", name,
                        _("Writing these values changes the scaling or the code sequence. The zero "
                          "must then be set again."));
        else if (transfer->zero_differs)
            cli_message(
                "%s: %s", name,
                _("The backup and the unit have different zeros. A zero is never restored."));
    }
}

static void print_differences_json(CliMachine *self, const GPtrArray *transfers)
{
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_begin_object(json, "axes");
    for (guint i = 0; i < transfers->len; i++) {
        const Rd6AxisTransfer *transfer = transfers->pdata[i];
        if (transfer->problem != NULL && transfer->differences == 0)
            continue;
        cli_json_begin_object(json, self->machine->axes[transfer->axis].name);
        cli_json_boolean(json, "zero_differs", transfer->zero_differs);
        cli_json_begin_differences(json, &transfer->change, &transfer->held);
        cli_json_end(json);
        cli_json_end(json);
    }
    cli_json_print(json);
}

gboolean cli_machine_diff(Cli *cli, GError **error)
{
    g_autoptr(CliMachine) self = cli_machine_load(cli, error);
    g_autoptr(GError) missing = NULL;

    if (self == NULL || !connect_some(self, &missing, error))
        return FALSE;

    g_autoptr(GPtrArray) transfers =
        rd6_machine_compare(self->machine, rd6_fleet_get_state(self->fleet), folder_of(self));
    g_autofree char *table = differences_text(self, transfers, _("In the file"));
    gboolean complete = rd6_machine_check_transfers(self->machine, transfers, error) &&
                        (missing == NULL || rd6_fail_with(error, &missing));
    gboolean differs = table != NULL;
    for (guint i = 0; i < transfers->len; i++)
        differs |= ((Rd6AxisTransfer *)transfers->pdata[i])->zero_differs;
    if (cli_wants_json(cli))
        print_differences_json(self, transfers);
    else if (table != NULL || (complete && !differs))
        cli_print("%s",
                  table != NULL ? table : _("The units have the same values as their backups."));
    tell_cautions(self, transfers);
    if (differs && complete)
        cli_set_exit(cli, CLI_EXIT_REFUSED);
    return complete;
}

typedef struct {
    Rd6AxisTransfer *transfers[RD6_MACHINE_MAX_AXES];
    Rd6ApplyFlags flags;
} Writing;

static Rd6JobResult check_stopped(guint axis, Rd6Unit *unit, gpointer data, GError **error)
{
    const Writing *writing = data;
    const Rd6AxisTransfer *transfer = writing->transfers[axis];

    if (transfer == NULL || (transfer->differences == 0 && writing->flags == 0))
        return RD6_JOB_DONE;
    return rd6_snapshot_allows(rd6_unit_get_snapshot(unit), RD6_NEED_MODEL, error) &&
                   rd6_unit_check_standstill(unit, error)
               ? RD6_JOB_DONE
               : RD6_JOB_FAILED;
}

static Rd6JobResult apply(guint axis, Rd6Unit *unit, gpointer data, GError **error)
{
    const Writing *writing = data;

    return writing->transfers[axis] == NULL ||
                   rd6_axis_transfer_apply(writing->transfers[axis], unit, writing->flags, error)
               ? RD6_JOB_DONE
               : RD6_JOB_FAILED;
}

static void tell_written(CliMachine *self, const GPtrArray *transfers)
{
    g_autoptr(CliJson) json = cli_json_new_object();
    gboolean unsaved = FALSE;

    cli_json_begin_object(json, "axes");
    for (guint i = 0; i < transfers->len; i++) {
        const Rd6AxisTransfer *transfer = transfers->pdata[i];
        const Rd6Applied *applied = &transfer->applied;
        const char *name = self->machine->axes[transfer->axis].name;
        g_autofree char *written = rd6_params_list(applied->written, &applied->wanted);

        cli_json_begin_object(json, name);
        cli_json_add_params(json, "written", applied->written, &applied->wanted);
        cli_json_boolean(json, "saved", applied->saved);
        cli_json_boolean(json, "needs_preset", rd6_applied_needs_preset(applied));
        cli_json_end(json);
        unsaved |= applied->written != 0 && !applied->saved;
        if (rd6_applied_needs_preset(applied))
            cli_message("%s: %s", name, _("The zero is no longer valid. Set it again."));
        if (cli_wants_json(self->cli))
            continue;
        if (applied->written != 0)
            cli_print(_("%s: Written: %s."), name, written);
        else if (transfer->differences == 0 && !applied->saved)
            cli_print("%s: %s", name,
                      _("The unit already holds these values. Nothing was written."));
        if (applied->saved)
            cli_print("%s: %s", name, _("The parameters are saved in the unit."));
    }
    if (cli_wants_json(self->cli))
        cli_json_print(json);
    if (unsaved)
        cli_message("%s", _("Values that are not saved are lost when the unit is switched off. To "
                            "save them, run the command again with --save."));
}

static gboolean ask_to_write(CliMachine *self, const GPtrArray *transfers, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < transfers->len; i++) {
        const Rd6AxisTransfer *transfer = transfers->pdata[i];
        if (transfer->differences != 0)
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "",
                                   self->machine->axes[transfer->axis].name);
    }

    g_autofree char *question =
        g_strdup_printf(_("Do you want to write these values to %s?"), names->str);
    return cli_confirm(self->cli, question, error);
}

static gboolean write_all(CliMachine *self, GPtrArray *transfers, const char *heading,
                          gboolean asks, GError **error)
{
    Writing writing = {.flags = cli_parameters_flags(self->cli)};
    g_autofree char *table = differences_text(self, transfers, heading);
    g_autoptr(GError) cause = NULL;

    for (guint i = 0; i < transfers->len; i++)
        writing.transfers[((Rd6AxisTransfer *)transfers->pdata[i])->axis] = transfers->pdata[i];
    if (!rd6_machine_check_transfers(self->machine, transfers, &cause) ||
        !rd6_fleet_run(self->fleet, check_stopped, &writing, &cause)) {
        rd6_error_add_line(cause, _("Nothing was written."));
        return rd6_fail_with(error, &cause);
    }
    if (table != NULL)
        cli_message("%s", table);
    tell_cautions(self, transfers);
    if (asks && table != NULL && !ask_to_write(self, transfers, error))
        return FALSE;

    gboolean done = cli_machine_run_in_control(self, apply, &writing, error);
    tell_written(self, transfers);
    return done;
}

gboolean cli_machine_restore(Cli *cli, GError **error)
{
    g_autoptr(CliMachine) self = cli_machine_load(cli, error);

    if (self == NULL)
        return FALSE;
    self->keeps_journal = TRUE;
    if (!cli_machine_connect(self, error))
        return FALSE;
    cli_machine_tell_absent(self);

    g_autoptr(GPtrArray) transfers =
        rd6_machine_compare(self->machine, rd6_fleet_get_state(self->fleet), folder_of(self));
    return write_all(self, transfers, _("In the file"), FALSE, error);
}

static gboolean read_keys(Cli *cli, const Rd6Model *model, Rd6ParamSet *keys, GError **error)
{
    g_auto(GStrv) words = g_strsplit(cli_flag(cli, "only") ? cli_option(cli, "only") : "", ",", -1);
    Rd6ParamId id;

    *keys = cli_flag(cli, "only") ? 0 : rd6_params_settings(model);
    for (char **word = words; *word != NULL; word++) {
        if (!rd6_param_by_key(model, g_strstrip(*word), &id, error))
            return FALSE;
        if (!rd6_params_has(rd6_params_settings(model), id))
            return rd6_fail(error, RD6_ERROR_INVALID, _("%s cannot be copied to another axis."),
                            rd6_param(model, id)->key);
        *keys |= RD6_PARAM_BIT(id);
    }
    return TRUE;
}

/* Gives the source, and marks it and the others as wanted. */
static guint choose_axes(CliMachine *self, GError **error)
{
    guint axis = RD6_NO_AXIS;

    for (guint i = 0; i < self->machine->n_axes; i++)
        self->wanted[i] = FALSE;
    for (guint i = cli_argument_count(self->cli) - 1; i > 0; i--) {
        axis = rd6_machine_find_axis(self->machine, cli_argument(self->cli, i), error);
        for (guint other = 0; axis != RD6_NO_AXIS && other < self->machine->n_axes; other++) {
            if (self->wanted[other] && rd6_machine_share_cable(self->machine, axis, other)) {
                rd6_set_error(error, RD6_ERROR_INVALID,
                              _("%s and %s have the same port and node, so they cannot be "
                                "connected together."),
                              self->machine->axes[axis].name, self->machine->axes[other].name);
                axis = RD6_NO_AXIS;
            }
        }
        if (axis == RD6_NO_AXIS)
            break;
        self->wanted[axis] = TRUE;
    }
    return axis;
}

gboolean cli_machine_copy(Cli *cli, GError **error)
{
    g_autoptr(CliMachine) self = cli_machine_load(cli, error);
    guint source = self != NULL ? choose_axes(self, error) : RD6_NO_AXIS;
    Rd6ParamSet keys = 0;

    if (source == RD6_NO_AXIS || !read_keys(cli, self->machine->axes[source].model, &keys, error))
        return FALSE;
    self->keeps_journal = TRUE;
    if (!cli_machine_connect(self, error))
        return FALSE;

    Rd6MachineState state = rd6_fleet_get_state(self->fleet);
    if (!rd6_snapshot_allows(state[source], RD6_NEED_MODEL, error))
        return FALSE;

    g_autoptr(GPtrArray) transfers =
        rd6_machine_plan_copy(self->machine, state, &state[source]->params, source);
    for (guint i = 0; i < transfers->len; i++)
        rd6_axis_transfer_limit(transfers->pdata[i], keys);
    return write_all(self, transfers, self->machine->axes[source].name, TRUE, error);
}
