/* machine stop and machine emergency. */
#include "cli/machine/commands.h"

#include "base/i18n.h"
#include "base/signals.h"
#include "cli/describe.h"
#include "cli/machine/units.h"
#include "cli/output.h"
#include "cli/table.h"
#include "machine/salvage.h"

static gboolean is_to_halt(CliMachine *self, guint axis)
{
    return self->wanted[axis] && rd6_model_can(self->machine->axes[axis].model, RD6_CAN_MOVE, NULL);
}

static char *outcome_text(CliMachine *self, const gboolean *confirmed, const GPtrArray *left_out)
{
    g_autoptr(CliTable) table = cli_table_new("ll");

    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        if (is_to_halt(self, axis))
            cli_table_add(table, self->machine->axes[axis].name,
                          confirmed[axis] ? _("The axis is stopped.")
                                          : _("The halt was NOT confirmed."),
                          NULL);
    }
    for (guint i = 0; i < left_out->len; i++)
        cli_table_add(table, left_out->pdata[i], _("The halt was NOT sent."), NULL);
    return cli_table_to_text(table);
}

static void print_json(CliMachine *self, const gboolean *confirmed)
{
    Rd6MachineState state = rd6_fleet_get_state(self->fleet);
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_begin_object(json, "axes");
    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        if (!is_to_halt(self, axis))
            continue;
        cli_json_begin_object(json, self->machine->axes[axis].name);
        cli_json_boolean(json, "confirmed", confirmed[axis]);
        if (confirmed[axis])
            cli_json_add_reading(json, state[axis]);
        cli_json_end(json);
    }
    cli_json_print(json);
}

/* A doubtful axis may be another unit than the one that was halted. Only the names of the axes that
 * are left out stay in `doubtful`. */
static gboolean are_all_stopped(CliMachine *self, gboolean *confirmed, GPtrArray *doubtful)
{
    gboolean all = TRUE;
    guint place;

    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        if (g_ptr_array_find_with_equal_func(doubtful, self->machine->axes[axis].name, g_str_equal,
                                             &place)) {
            g_ptr_array_remove_index(doubtful, place);
            confirmed[axis] = FALSE;
        }
        all &= confirmed[axis] || !is_to_halt(self, axis);
    }
    if (self->only != RD6_NO_AXIS)
        g_ptr_array_set_size(doubtful, 0);
    return all && doubtful->len == 0;
}

static gboolean fail_unconfirmed(Cli *cli, GError **cause, GError **error)
{
    rd6_error_add_line(*cause, rd6_snapshot_explain_unconfirmed_halt(cli_get_snapshot(cli)));
    return rd6_fail_with(error, cause);
}

static gboolean halt(Cli *cli, gboolean emergency, GError **error)
{
    g_auto(Rd6Salvage) file = rd6_machine_salvage(cli_argument(cli, 0), cli_option(cli, "port"));
    g_autoptr(GError) cause = NULL;
    g_autoptr(CliMachine) self =
        file.machine != NULL ? cli_machine_choose(cli, file.machine, &cause) : NULL;
    gboolean confirmed[RD6_MACHINE_MAX_AXES];

    if (self != NULL)
        self->keeps_journal = self->is_halting = TRUE;
    if (self == NULL || !cli_machine_prepare(self, &cause))
        return fail_unconfirmed(cli, file.mistake != NULL ? &file.mistake : &cause, error);
    rd6_signals_allow_suspend(FALSE);
    rd6_fleet_halt(self->fleet, emergency, cli_flag(cli, "assume-rd6"), confirmed, &cause);
    rd6_signals_allow_suspend(TRUE);
    if (!emergency)
        cli_machine_tell_caused_alarms(self, cause == NULL);

    gboolean all = are_all_stopped(self, confirmed, file.doubtful);
    g_autofree char *text = outcome_text(self, confirmed, file.doubtful);
    if (file.mistake != NULL && !all) {
        cli_message("%s", text);
        if (cause != NULL)
            rd6_error_add_line(file.mistake, cause->message);
        return cause != NULL ? rd6_fail_with(error, &file.mistake)
                             : fail_unconfirmed(cli, &file.mistake, error);
    }
    if (cli_wants_json(cli))
        print_json(self, confirmed);
    else
        cli_print("%s", text);
    if (file.mistake != NULL)
        cli_warn(file.mistake->message);
    /* The axes of a shared cable that are not plugged in cannot be reached. */
    if (!all && cause == NULL)
        cli_set_exit(cli, CLI_EXIT_NO_UNIT);
    return cause == NULL || rd6_fail_with(error, &cause);
}

gboolean cli_machine_stop(Cli *cli, GError **error)
{
    return halt(cli, FALSE, error);
}

gboolean cli_machine_emergency(Cli *cli, GError **error)
{
    return halt(cli, TRUE, error);
}
