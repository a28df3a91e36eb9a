#include "cli/machine/choice.h"

#include "base/error.h"
#include "base/i18n.h"
#include "cli/output.h"
#include "machine/edit.h"
#include "machine/mechanics.h"
#include "machine/sightings.h"
#include "model/registry.h"

static void set_option(const CliArguments *arguments, const char *option, const char *value)
{
    g_hash_table_insert(arguments->options, (gpointer)option, (gpointer)g_intern_string(value));
}

static void suggest(const CliArguments *arguments, const char *option, const char *value)
{
    if (!cli_arguments_has(arguments, option))
        set_option(arguments, option, value);
}

/* For `report`, the two options have always been texts for the heading. */
static gboolean names_a_file(const CliArguments *arguments, const char *value)
{
    g_autofree char *lower = g_ascii_strdown(value != NULL ? value : "", -1);

    return cli_find_option(arguments->command->options, "machine") == NULL ||
           g_str_has_suffix(lower, RD6_MACHINE_ENDING);
}

static gboolean add_options(const CliAxisChoice *choice, const CliArguments *arguments,
                            GError **error)
{
    const Rd6MachineAxis *axis = &choice->machine->axes[choice->axis];
    const Rd6MachineLine *line = &choice->machine->lines[axis->line];
    Rd6Settings settings = rd6_machine_axis_settings(choice->machine, choice->axis);

    if (cli_arguments_has(arguments, "node"))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("Use either --node or --axis, not both. The machine file gives the node "
                          "address."));
    if (cli_find_option(arguments->command->options, "machine") != NULL) {
        set_option(arguments, "machine", choice->machine->name);
        set_option(arguments, "axis", axis->name);
    }
    suggest(arguments, "protocol", line->protocol->key);
    if (!rd6_model_is(axis->model, rd6_model_default()))
        suggest(arguments, "model", axis->model->key);
    if (cli_arguments_has(arguments, "demo"))
        return TRUE;
    if (line->port != NULL)
        set_option(arguments, "port", line->port);
    set_option(arguments, "node", rd6_node_text(&settings).text);
    if (axis->module != NULL && !cli_arguments_has(arguments, "gsd"))
        suggest(arguments, "module", axis->module);
    if (axis->gsd != NULL)
        suggest(arguments, "gsd", axis->gsd);
    suggest(arguments, "baud", rd6_integer_text(line->settings.baud).text);
    suggest(arguments, "parity", rd6_parity_key(line->settings.parity));
    suggest(arguments, "stop-bits", rd6_integer_text(line->settings.stop_bits).text);
    suggest(arguments, "timeout", rd6_integer_text(line->settings.timeout_ms).text);
    return TRUE;
}

gboolean cli_axis_choice_read(CliAxisChoice *choice, const CliArguments *arguments, GError **error)
{
    const char *path = cli_arguments_get(arguments, "machine");
    const char *name = cli_arguments_get(arguments, "axis");

    if (cli_command_is_in_group(arguments->command, "machine") ||
        cli_command_is_in_group(arguments->command, "recipe"))
        return path == NULL ||
               rd6_fail(error, RD6_ERROR_INVALID,
                        _("This command takes the machine file as its first argument. Leave out "
                          "--machine."));
    if ((path == NULL && name == NULL) || !names_a_file(arguments, path))
        return TRUE;
    if (path == NULL || name == NULL)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("--machine FILE and --axis NAME must be given together."));

    choice->machine = rd6_machine_load(path, cli_arguments_get(arguments, "port"), error);
    if (choice->machine == NULL)
        return FALSE;
    choice->axis = rd6_machine_find_axis(choice->machine, name, error);
    /* The simulated unit is not the one that the file records. */
    choice->was_checked = cli_arguments_has(arguments, "demo");
    return choice->axis != RD6_NO_AXIS && add_options(choice, arguments, error);
}

gboolean cli_axis_choice_check(CliAxisChoice *choice, const Rd6Snapshot *snapshot, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (choice->machine == NULL || choice->was_checked || !snapshot->has_params)
        return TRUE;

    guint found = rd6_machine_recognize(choice->machine, choice->axis, snapshot);
    if (found != RD6_NO_AXIS && found != choice->axis)
        return rd6_fail(error, RD6_ERROR_REFUSED, _("The cable is plugged into the axis %s."),
                        choice->machine->axes[found].name);
    choice->was_checked = TRUE;
    choice->is_recorded_unit =
        rd6_machine_check_unit(choice->machine, choice->axis, snapshot, &cause);
    if (cause != NULL)
        cli_message(_("Warning: The unit differs from the one in the machine file. %s"),
                    cause->message);

    g_autofree char *mechanics =
        rd6_machine_explain_mechanics(choice->machine, choice->axis, snapshot);
    if (mechanics != NULL)
        cli_message(_("Warning: %s"), mechanics);
    return TRUE;
}

gboolean cli_axis_choice_finish(CliAxisChoice *choice, const Rd6Snapshot *snapshot, GError **error)
{
    g_autoptr(Rd6Machine) machine = g_steal_pointer(&choice->machine);

    if (!choice->is_recorded_unit)
        return TRUE;
    if (machine->axes[choice->axis].is_visited &&
        !rd6_sighting_save(machine, choice->axis, snapshot, rd6_clock_real(), error))
        return FALSE;
    if (!choice->has_written || rd6_machine_check_unit(machine, choice->axis, snapshot, NULL))
        return TRUE;

    /* The file may have been edited while the command ran. */
    g_autoptr(Rd6Machine) latest = rd6_machine_load(machine->path, machine->port_override, error);
    guint axis = latest != NULL
                     ? rd6_machine_find_axis(latest, machine->axes[choice->axis].name, error)
                     : RD6_NO_AXIS;
    return axis != RD6_NO_AXIS && rd6_machine_follow_unit(&latest, axis, snapshot, error) &&
           rd6_machine_save(latest, error);
}

void cli_axis_choice_observe(CliAxisChoice *choice, const Rd6Event *event)
{
    choice->has_written |= event->kind == RD6_EVENT_PARAMETER || event->kind == RD6_EVENT_PRESET ||
                           event->kind == RD6_EVENT_DEFAULTS;
}
