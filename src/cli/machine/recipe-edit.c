/* The commands that list and change recipes. None of them writes to a unit. */
#include "cli/machine/commands.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "cli/json.h"
#include "cli/machine/units.h"
#include "cli/output.h"
#include "cli/table.h"
#include "files/writer.h"
#include "machine/edit.h"
#include "machine/recipe-sheet.h"

static Rd6Machine *load(Cli *cli, GError **error)
{
    return rd6_machine_load(cli_argument(cli, 0), NULL, error);
}

/* `only` may be NULL. */
static void print_recipes(Cli *cli, const Rd6Machine *machine, const Rd6Recipe *only)
{
    g_autoptr(CliJson) json = cli_json_new_object();
    g_autoptr(CliTable) table = cli_table_new("ll");

    cli_json_begin_object(json, "recipes");
    for (guint i = 0; i < machine->n_recipes; i++) {
        const Rd6Recipe *recipe = &machine->recipes[i];
        if (only != NULL && recipe != only)
            continue;

        g_autofree char *targets = rd6_recipe_describe(machine, recipe);
        cli_table_add(table, recipe->name, targets, NULL);
        cli_json_begin_object(json, recipe->name);
        for (guint k = 0; k < recipe->n_targets; k++)
            cli_json_string(json, machine->axes[recipe->targets[k].axis].name,
                            rd6_length_text(recipe->targets[k].length).text);
        cli_json_end(json);
    }
    if (cli_wants_json(cli))
        cli_json_print(json);
    else if (machine->n_recipes > 0)
        cli_table_print(table);
    else
        cli_message("%s", _("The machine has no recipes yet."));
}

gboolean cli_recipe_list(Cli *cli, GError **error)
{
    g_autoptr(Rd6Machine) machine = load(cli, error);

    if (machine != NULL)
        print_recipes(cli, machine, NULL);
    return machine != NULL;
}

static gboolean save_and_print(Cli *cli, const Rd6Machine *machine, GError **error)
{
    if (!rd6_machine_save(machine, error))
        return FALSE;
    print_recipes(cli, machine, rd6_machine_find_recipe(machine, cli_argument(cli, 1), NULL));
    return TRUE;
}

static Rd6JobResult check_stopped(guint axis, Rd6Unit *unit, gpointer data, GError **error)
{
    return rd6_unit_check_standstill(unit, error) ? RD6_JOB_DONE : RD6_JOB_FAILED;
}

gboolean cli_recipe_teach(Cli *cli, GError **error)
{
    g_autoptr(CliMachine) self = cli_machine_load(cli, error);

    if (self == NULL || !rd6_machine_check_recipe_name(cli_argument(cli, 1), error) ||
        !cli_machine_check_not_demo(self, error) || !cli_machine_connect(self, error) ||
        !rd6_fleet_run(self->fleet, check_stopped, NULL, error) || !cli_check_interrupt(cli, error))
        return FALSE;
    cli_machine_tell_absent(self);

    Rd6MachineState state = rd6_fleet_get_state(self->fleet);
    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        g_autoptr(GError) cause = NULL;
        if (state[axis] != NULL &&
            !rd6_machine_check_unit(self->machine, axis, state[axis], &cause))
            cli_message("%s: %s %s", self->machine->axes[axis].name, cause->message,
                        _("Its targets in the other recipes are refused until you teach them again "
                          "or confirm the unit with “machine confirm”."));
    }
    return rd6_machine_teach(&self->machine, cli_argument(cli, 1), state, error) &&
           save_and_print(cli, self->machine, error);
}

gboolean cli_recipe_set(Cli *cli, GError **error)
{
    g_autoptr(Rd6Machine) machine = load(cli, error);

    for (guint i = 2; machine != NULL && i < cli_argument_count(cli); i++) {
        g_auto(GStrv) pair = g_strsplit(cli_argument(cli, i), "=", 2);
        if (g_strv_length(pair) != 2)
            return rd6_fail(error, RD6_ERROR_INVALID,
                            _("“%s” is not of the form AXIS=TARGET, such as infeed=120mm."),
                            rd6_excerpt(cli_argument(cli, i)).text);

        guint axis = rd6_machine_find_axis(machine, pair[0], error);
        if (axis == RD6_NO_AXIS ||
            !rd6_machine_set_target(&machine, cli_argument(cli, 1), axis, pair[1], error))
            return FALSE;
    }
    return machine != NULL && save_and_print(cli, machine, error);
}

gboolean cli_recipe_rename(Cli *cli, GError **error)
{
    g_autoptr(Rd6Machine) machine = load(cli, error);

    return machine != NULL &&
           rd6_machine_rename_recipe(&machine, cli_argument(cli, 1), cli_argument(cli, 2), error) &&
           rd6_machine_save(machine, error);
}

gboolean cli_recipe_delete(Cli *cli, GError **error)
{
    g_autoptr(Rd6Machine) machine = load(cli, error);

    return machine != NULL && rd6_machine_remove_recipe(&machine, cli_argument(cli, 1), error) &&
           rd6_machine_save(machine, error);
}

gboolean cli_recipe_import(Cli *cli, GError **error)
{
    g_autoptr(Rd6Machine) machine = load(cli, error);
    g_autoptr(CliJson) json = cli_json_new_object();
    Rd6RecipeImport counts;

    if (machine == NULL || !rd6_recipes_import(&machine, cli_argument(cli, 1), &counts, error) ||
        (counts.added + counts.changed > 0 && !rd6_machine_save(machine, error)))
        return FALSE;
    cli_json_integer(json, "added", counts.added);
    cli_json_integer(json, "changed", counts.changed);
    cli_json_integer(json, "unchanged", counts.unchanged);
    if (cli_wants_json(cli))
        cli_json_print(json);
    else
        cli_print(_("Recipes added: %u. Changed: %u. Unchanged: %u."), counts.added, counts.changed,
                  counts.unchanged);
    return TRUE;
}

gboolean cli_recipe_export(Cli *cli, GError **error)
{
    g_autoptr(Rd6Machine) machine = load(cli, error);
    g_autofree char *csv = machine != NULL ? rd6_recipes_to_csv(machine) : NULL;

    return csv != NULL && cli_machine_check_other_file(machine, cli_argument(cli, 1), error) &&
           rd6_file_save(cli_argument(cli, 1), csv, -1, error);
}
