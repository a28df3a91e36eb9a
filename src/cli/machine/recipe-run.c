/* recipe run: the plan, its progress and its outcome. */
#include "cli/machine/commands.h"

#include "base/error.h"
#include "base/i18n.h"
#include "cli/axis.h"
#include "cli/describe.h"
#include "cli/machine/units.h"
#include "cli/output.h"
#include "cli/table.h"
#include "commissioning/limits.h"
#include "commissioning/speeds.h"
#include "machine/changeover.h"
#include "port/address.h"

typedef struct {
    const Rd6Plan *plan;
    Rd6Changeover *changeover;
    Rd6AxisPhase told[RD6_MACHINE_MAX_AXES];
} Run;

static const char *name_of(const Rd6Plan *plan, const Rd6PlanMove *move)
{
    return plan->machine->axes[move->axis].name;
}

static char *plan_text(const Rd6Plan *plan, Rd6MachineState state)
{
    g_autoptr(CliTable) table = cli_table_new("rlrrl");

    cli_table_add(table, _("Order"), _("Axis"), _("Position"), _("Target"), "", NULL);
    for (guint i = 0; i < plan->n_moves; i++) {
        const Rd6PlanMove *move = &plan->moves[i];
        g_autofree char *remark = g_strconcat(
            move->is_there ? _("It is already at its target.") : "", move->is_there ? " " : "",
            state[move->axis]->reading.alarms & RD6_ALARM_EMERGENCY
                ? _("Its emergency will be released.")
                : "",
            NULL);
        cli_table_add(table, rd6_integer_text(move->stage).text, name_of(plan, move),
                      rd6_scale_format(move->scale, move->from).text,
                      rd6_scale_format(move->scale, move->to).text, g_strchomp(remark), NULL);
    }
    return cli_table_to_text(table);
}

/* Without a changeover, only the plan. */
static void print_json(const Rd6Plan *plan, Rd6Changeover *changeover)
{
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_string(json, "recipe", plan->recipe->name);
    cli_json_begin_object(json, "axes");
    for (guint i = 0; i < plan->n_moves; i++) {
        const Rd6PlanMove *move = &plan->moves[i];
        Rd6AxisProgress progress = changeover != NULL
                                       ? rd6_changeover_get_progress(changeover, move->axis)
                                       : (Rd6AxisProgress){RD6_AXIS_NOT_MOVED, move->from};
        cli_json_begin_object(json, name_of(plan, move));
        cli_json_integer(json, "order", move->stage);
        cli_json_integer(json, "target", move->to);
        cli_json_integer(json, "position", progress.position);
        if (progress.is_old)
            cli_json_boolean(json, "position_is_old", TRUE);
        cli_json_string(json, "state", rd6_axis_phase_key(progress.phase));
        cli_json_end(json);
    }
    cli_json_print(json);
}

static void print_outcome(const Run *run)
{
    g_autoptr(CliTable) table = cli_table_new("lrll");

    for (guint i = 0; i < run->plan->n_moves; i++) {
        const Rd6PlanMove *move = &run->plan->moves[i];
        Rd6AxisProgress progress = rd6_changeover_get_progress(run->changeover, move->axis);
        cli_table_add(
            table, name_of(run->plan, move), rd6_scale_format(move->scale, progress.position).text,
            rd6_axis_phase_label(progress.phase),
            progress.is_old ? _("This position is from before the connection was lost.") : "",
            NULL);
    }
    cli_table_print(table);
}

static void on_changed(guint axis, const Rd6Snapshot *snapshot, gpointer data)
{
    Run *run = data;
    g_autoptr(GString) line = g_string_new(NULL);

    for (guint i = 0; i < run->plan->n_moves; i++) {
        const Rd6PlanMove *move = &run->plan->moves[i];
        Rd6AxisProgress progress = rd6_changeover_get_progress(run->changeover, move->axis);
        if (progress.phase != run->told[move->axis] &&
            (progress.phase == RD6_AXIS_MOVING || progress.phase == RD6_AXIS_ARRIVED))
            cli_message("%s: %s", name_of(run->plan, move), rd6_axis_phase_label(progress.phase));
        run->told[move->axis] = progress.phase;
        if (progress.phase == RD6_AXIS_MOVING)
            g_string_append_printf(line, "%s %d%%  ", name_of(run->plan, move),
                                   (int)(100 * progress.fraction));
    }
    if (line->len > 0)
        cli_progress("%s", line->str);
}

static Rd6JobResult work(guint axis, Rd6Unit *unit, gpointer changeover, GError **error)
{
    return rd6_changeover_has_axis(changeover, axis)
               ? rd6_changeover_work(changeover, axis, unit, error)
               : RD6_JOB_DONE;
}

static void warn_of_network(CliMachine *self, const Rd6Plan *plan)
{
    Rd6MachineState state = rd6_fleet_get_state(self->fleet);
    const char *warning = NULL;

    for (guint i = 0; warning == NULL && i < plan->n_moves; i++)
        warning = rd6_port_motion_warning(state[plan->moves[i].axis]->port);
    if (warning != NULL)
        cli_message(_("Warning: %s"), warning);
}

static void warn_of_speeds(const Rd6Plan *plan, Rd6MachineState state)
{
    for (const Rd6PlanMove *move = plan->moves; move < plan->moves + plan->n_moves; move++) {
        const Rd6Snapshot *now = state[move->axis];
        const char *distrust = rd6_limits_explain_distrust(now);
        gint64 speed = rd6_params_get(&now->params, RD6_ROLE_WORK_SPEED);

        if (distrust == NULL || move->is_there || speed <= rd6_slow_speed(now, &now->params))
            continue;

        g_autofree char *fast = rd6_speed_describe(now, speed);
        g_autofree char *warning = g_strdup_printf(
            _("%s The axis moves at %s. For a slow speed, add --slow."), distrust, fast);
        cli_warn_about_axis(name_of(plan, move), warning);
    }
}

static gboolean carry_out(CliMachine *self, Rd6Plan *plan, Rd6Changeover *changeover,
                          GError **error)
{
    Run run = {plan, changeover};
    g_autoptr(GError) cause = NULL;

    warn_of_network(self, plan);
    self->observer = (Rd6FleetObserver){.changed = on_changed, .data = &run};
    cli_machine_run_in_control(self, work, changeover, NULL);
    self->observer = (Rd6FleetObserver){0};
    if (cli_wants_json(self->cli))
        print_json(plan, changeover);
    else
        print_outcome(&run);
    if (rd6_changeover_finish(changeover, &cause))
        return TRUE;
    if (cause->code == RD6_ERROR_ALARM)
        rd6_error_add_line(cause, _("To reset the alarms of an axis, run: rd6ctl --machine FILE "
                                    "--axis NAME reset"));
    return rd6_fail_with(error, &cause);
}

/* With all axes of a shared cable wanted, the unit must be recognized before it moves. */
static void want_recipe_axes(CliMachine *self, const Rd6Recipe *recipe)
{
    for (guint axis = 0; self->only == RD6_NO_AXIS && axis < self->machine->n_axes; axis++) {
        self->wanted[axis] = FALSE;
        for (guint i = 0; i < recipe->n_targets; i++)
            self->wanted[axis] |=
                rd6_machine_share_cable(self->machine, axis, recipe->targets[i].axis);
    }
}

gboolean cli_recipe_run(Cli *cli, GError **error)
{
    g_autoptr(CliMachine) self = cli_machine_load(cli, error);
    const Rd6Recipe *recipe =
        self != NULL ? rd6_machine_find_recipe(self->machine, cli_argument(cli, 1), error) : NULL;
    g_autoptr(GError) cause = NULL;

    if (recipe == NULL)
        return FALSE;
    want_recipe_axes(self, recipe);
    self->keeps_journal = TRUE;
    if (!cli_machine_connect(self, error))
        return FALSE;

    Rd6MachineState state = rd6_fleet_get_state(self->fleet);
    g_autoptr(Rd6Plan) plan = rd6_plan_new(self->machine, recipe, self->only, state);
    g_autoptr(Rd6Changeover) changeover = rd6_changeover_new(plan, state, &cause);
    if (changeover == NULL) {
        rd6_error_add_line(cause, _("Nothing was written."));
        return rd6_fail_with(error, &cause);
    }

    g_autofree char *text = plan_text(plan, state);
    if (cli_flag(cli, "slow"))
        rd6_changeover_move_slowly(changeover);
    else
        warn_of_speeds(plan, state);
    if (!cli_flag(cli, "dry-run")) {
        cli_message("%s", text);
        return carry_out(self, plan, changeover, error);
    }
    if (cli_wants_json(cli))
        print_json(plan, NULL);
    else
        cli_print("%s", text);
    return TRUE;
}
