#include "machine/edit.h"

#include "base/i18n.h"
#include "files/ini-write.h"
#include "machine/editor.h"
#include "model/registry.h"

static const char *const recipe_sections[] = {RD6_RECIPE_SECTION, RD6_TAUGHT_SECTION, NULL};

static void add_line_settings(GString *text, const Rd6Settings *settings, const Rd6Settings *usual)
{
    if (settings->baud != usual->baud)
        rd6_ini_add_integer(text, "baud", settings->baud);
    if (settings->parity != usual->parity)
        rd6_ini_add_text(text, "parity", rd6_parity_key(settings->parity));
    if (settings->stop_bits != usual->stop_bits)
        rd6_ini_add_integer(text, "stop-bits", settings->stop_bits);
    if (settings->timeout_ms != usual->timeout_ms)
        rd6_ini_add_integer(text, "timeout", settings->timeout_ms);
}

static int compare_nodes(gconstpointer a, gconstpointer b)
{
    return (int)((const Rd6Found *)a)->settings.node - (int)((const Rd6Found *)b)->settings.node;
}

Rd6Machine *rd6_machine_new_from_scan(const char *path, const char *name, const char *port,
                                      const Rd6Protocol *protocol, const Rd6Found *found,
                                      guint count, GError **error)
{
    g_autoptr(GArray) units = g_array_new(FALSE, FALSE, sizeof *found);
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < count; i++) {
        if (found[i].fits_model)
            g_array_append_val(units, found[i]);
    }
    if (units->len == 0)
        return rd6_fail_null(error, RD6_ERROR_NO_ANSWER,
                             _("The scan found no unit that can be an axis of a machine."));
    g_array_sort(units, compare_nodes);

    const Rd6Settings *settings = &g_array_index(units, Rd6Found, 0).settings;
    rd6_ini_add_section(text, "machine");
    rd6_ini_add_integer(text, "format", RD6_MACHINE_FORMAT);
    if (name != NULL)
        rd6_ini_add_text(text, "name", name);
    if (port != NULL)
        rd6_ini_add_text(text, "port", port);
    if (protocol->id != RD6_PROTOCOL_MODBUS)
        rd6_ini_add_text(text, "protocol", protocol->key);
    add_line_settings(text, settings, &protocol->default_settings);
    for (guint i = 0; i < units->len; i++) {
        const Rd6Found *unit = &g_array_index(units, Rd6Found, i);
        rd6_ini_add_section(text, RD6_AXIS_SECTION " axis-%u", unit->settings.node);
        rd6_ini_add_integer(text, "node", unit->settings.node);
        if (!rd6_model_is(unit->identity.model, rd6_model_default()))
            rd6_ini_add_text(text, "model", unit->identity.model->key);
        add_line_settings(text, &unit->settings, settings);
    }
    return rd6_machine_parse(path, text->str, NULL, error);
}

/* --- Axes --- */

gboolean rd6_machine_set(Rd6Machine **machine, guint axis, const char *key, const char *value,
                         GError **error)
{
    g_autoptr(Rd6IniEditor) editor = rd6_ini_editor_new((*machine)->text);

    if (axis == RD6_NO_AXIS)
        rd6_ini_editor_set(editor, "machine", key, value);
    else
        rd6_machine_editor_set(editor, RD6_AXIS_SECTION, (*machine)->axes[axis].name, key, value);
    return rd6_machine_editor_commit(editor, machine, error);
}

char *rd6_machine_get(const Rd6Machine *machine, guint axis, const char *key)
{
    g_autoptr(Rd6Ini) ini = rd6_ini_parse(machine->path, machine->text, NULL);
    g_autofree char *section =
        axis != RD6_NO_AXIS ? g_strconcat(RD6_AXIS_SECTION " ", machine->axes[axis].name, NULL)
                            : g_strdup("machine");
    const Rd6IniEntry *entry = rd6_ini_entry(rd6_ini_section(ini, section), key);

    return entry != NULL ? g_strdup(entry->value) : NULL;
}

static char *trimmed(const char *name)
{
    return g_strstrip(g_strdup(name));
}

static gboolean fail_in_use(const char *name, GError **error)
{
    return rd6_fail(error, RD6_ERROR_INVALID, _("The name “%s” is already in use."), name);
}

static gboolean check_new_axis_name(const Rd6Machine *machine, guint axis, const char *name,
                                    GError **error)
{
    guint owner = rd6_machine_find_axis(machine, name, NULL);

    return rd6_machine_check_axis_name(name, error) &&
           (owner == RD6_NO_AXIS || owner == axis || fail_in_use(name, error));
}

gboolean rd6_machine_add_axis(Rd6Machine **machine, const char *name, const char *port, guint node,
                              GError **error)
{
    g_autoptr(Rd6IniEditor) editor = rd6_ini_editor_new((*machine)->text);
    g_autofree char *own = trimmed(name);
    g_autofree char *section = g_strconcat(RD6_AXIS_SECTION " ", own, NULL);
    g_autofree char *last =
        g_strconcat(RD6_AXIS_SECTION " ", (*machine)->axes[(*machine)->n_axes - 1].name, NULL);

    if (!check_new_axis_name(*machine, RD6_NO_AXIS, own, error))
        return FALSE;
    rd6_ini_editor_add_section(editor, section, last);
    rd6_ini_editor_set(editor, section, "node", rd6_integer_text(node).text);
    rd6_ini_editor_set(editor, section, "port", port);
    return rd6_machine_editor_commit(editor, machine, error);
}

/* A NULL name removes it. */
static void rename_section(Rd6IniEditor *editor, const char *kind, const char *old,
                           const char *name)
{
    g_autofree char *from = g_strjoin(" ", kind, old, NULL);
    g_autofree char *to = g_strjoin(" ", kind, name, NULL);

    if (name != NULL)
        rd6_ini_editor_rename_section(editor, from, to);
    else
        rd6_ini_editor_remove_section(editor, from);
}

static gboolean change_axis(Rd6Machine **machine, guint axis, const char *name, GError **error)
{
    g_autoptr(Rd6IniEditor) editor = rd6_ini_editor_new((*machine)->text);
    const char *old = (*machine)->axes[axis].name;

    rename_section(editor, RD6_AXIS_SECTION, old, name);
    for (guint i = 0; i < (*machine)->n_recipes; i++) {
        for (const char *const *kind = recipe_sections; *kind != NULL; kind++) {
            g_autofree char *section = g_strjoin(" ", *kind, (*machine)->recipes[i].name, NULL);
            if (name != NULL)
                rd6_ini_editor_rename_key(editor, section, old, name);
            else
                rd6_ini_editor_set(editor, section, old, NULL);
        }
    }
    return rd6_machine_editor_commit(editor, machine, error);
}

gboolean rd6_machine_rename_axis(Rd6Machine **machine, guint axis, const char *name, GError **error)
{
    g_autofree char *own = trimmed(name);

    return check_new_axis_name(*machine, axis, own, error) &&
           change_axis(machine, axis, own, error);
}

gboolean rd6_machine_remove_axis(Rd6Machine **machine, guint axis, GError **error)
{
    return change_axis(machine, axis, NULL, error);
}

/* --- Which unit an axis has --- */

/* Which of the axis's targets hold for its new fingerprint. */
typedef enum {
    CARRY_NONE,
    CARRY_TYPED,
    CARRY_ALL,
} Carry;

static void record_unit(Rd6IniEditor *editor, const Rd6Machine *machine, guint axis,
                        const Rd6Snapshot *snapshot, Carry carry)
{
    const char *name = machine->axes[axis].name;
    Rd6Fingerprint now = rd6_snapshot_fingerprint(snapshot);

    for (guint i = 0; i < machine->n_recipes; i++) {
        const Rd6RecipeTarget *target = rd6_recipe_target(&machine->recipes[i], axis);
        if (target == NULL || rd6_recipe_target_check_unit(target, snapshot, NULL))
            continue;

        gboolean holds = (carry == CARRY_ALL || (carry == CARRY_TYPED && !target->is_taught)) &&
                         (target->length.unit != RD6_LENGTH_PULSES ||
                          target->fingerprint.scaling == now.scaling);
        if (!holds || target->is_taught)
            rd6_machine_editor_pin(editor, machine->recipes[i].name, name,
                                   holds ? &now : &target->fingerprint);
    }
    rd6_machine_editor_set(editor, RD6_AXIS_SECTION, name, "fingerprint",
                           rd6_fingerprint_text(now).text);
}

static gboolean change_unit(Rd6Machine **machine, guint axis, const Rd6Snapshot *snapshot,
                            Carry carry, GError **error)
{
    g_autoptr(Rd6IniEditor) editor = rd6_ini_editor_new((*machine)->text);

    record_unit(editor, *machine, axis, snapshot, carry);
    return rd6_machine_editor_commit(editor, machine, error);
}

gboolean rd6_machine_accept_unit(Rd6Machine **machine, guint axis, const Rd6Snapshot *snapshot,
                                 GError **error)
{
    return rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, error) &&
           change_unit(machine, axis, snapshot, CARRY_ALL, error);
}

gboolean rd6_machine_follow_unit(Rd6Machine **machine, guint axis, const Rd6Snapshot *snapshot,
                                 GError **error)
{
    /* Targets were typed for one counting direction. */
    gboolean same_way = rd6_snapshot_fingerprint(snapshot).direction ==
                        (*machine)->axes[axis].fingerprint.direction;

    return change_unit(machine, axis, snapshot, same_way ? CARRY_TYPED : CARRY_NONE, error);
}

/* --- Recipes --- */

static gboolean teach_axis(Rd6IniEditor *editor, const Rd6Machine *machine, const char *recipe,
                           guint axis, const Rd6Snapshot *snapshot, GError **error)
{
    const char *key = machine->axes[axis].name;

    if (!rd6_snapshot_allows(snapshot, RD6_NEED_MODEL, error) ||
        !rd6_snapshot_check_stopped(snapshot, error) || !rd6_snapshot_check_zero(snapshot, error))
        return FALSE;

    Rd6Scale scale = rd6_machine_axis_scale(machine, axis, snapshot);
    Rd6Fingerprint now = rd6_snapshot_fingerprint(snapshot);
    Rd6Length position = rd6_length_from_pulses(scale, snapshot->reading.position);
    /* The file must be enough on a computer that does not have the axis's record. */
    if (scale.unit != RD6_LENGTH_PULSES &&
        !rd6_travel_is_known(machine->axes[axis].travel_per_turn))
        rd6_machine_editor_set(editor, RD6_AXIS_SECTION, key, "travel-per-turn",
                               rd6_length_text(snapshot->axis.label.travel_per_turn).text);
    record_unit(editor, machine, axis, snapshot, CARRY_NONE);
    rd6_machine_editor_set(editor, RD6_RECIPE_SECTION, recipe, key, rd6_length_text(position).text);
    rd6_machine_editor_pin(editor, recipe, key, &now);
    return TRUE;
}

gboolean rd6_machine_teach(Rd6Machine **machine, const char *recipe, Rd6MachineState state,
                           GError **error)
{
    g_autoptr(Rd6IniEditor) editor = rd6_ini_editor_new((*machine)->text);
    g_autofree char *name = trimmed(recipe);
    g_autoptr(GError) problems = NULL;
    guint taught = 0;

    if (!rd6_machine_check_recipe_name(name, error))
        return FALSE;
    for (guint axis = 0; axis < (*machine)->n_axes; axis++) {
        g_autoptr(GError) cause = NULL;
        if (state[axis] == NULL || !rd6_model_can(state[axis]->model, RD6_CAN_MOVE, NULL))
            continue;
        taught += teach_axis(editor, *machine, name, axis, state[axis], &cause);
        rd6_machine_add_problem(*machine, axis, cause, &problems);
    }
    if (problems != NULL)
        return rd6_fail_with(error, &problems);
    if (taught == 0)
        return rd6_fail(error, RD6_ERROR_REFUSED, _("No axis is connected."));
    return rd6_machine_editor_commit(editor, machine, error);
}

gboolean rd6_machine_set_target(Rd6Machine **machine, const char *recipe, guint axis,
                                const char *text, GError **error)
{
    g_autoptr(Rd6IniEditor) editor = rd6_ini_editor_new((*machine)->text);
    const Rd6MachineAxis *described = &(*machine)->axes[axis];
    g_autofree char *name = trimmed(recipe);
    gboolean is_given = text != NULL && *text != '\0';
    Rd6Length length = {0};

    if (!rd6_machine_check_recipe_name(name, error) ||
        (is_given && (!rd6_length_parse(text, &length, error) ||
                      !rd6_machine_check_target(*machine, axis, length, error))))
        return FALSE;
    rd6_machine_editor_add_recipe(editor, name);
    rd6_machine_editor_set(editor, RD6_RECIPE_SECTION, name, described->name,
                           is_given ? rd6_length_text(length).text : NULL);
    rd6_machine_editor_pin(editor, name, described->name, NULL);
    return rd6_machine_editor_commit(editor, machine, error);
}

static gboolean change_recipe(Rd6Machine **machine, const char *recipe, const char *name,
                              GError **error)
{
    g_autoptr(Rd6IniEditor) editor = rd6_ini_editor_new((*machine)->text);
    const Rd6Recipe *found = rd6_machine_find_recipe(*machine, recipe, error);
    const Rd6Recipe *owner = name != NULL ? rd6_machine_find_recipe(*machine, name, NULL) : NULL;

    if (found == NULL)
        return FALSE;
    if (owner != NULL && owner != found)
        return fail_in_use(name, error);
    /* A recipe of that name may have been deleted by hand. */
    if (name != NULL && owner == NULL)
        rename_section(editor, RD6_TAUGHT_SECTION, name, NULL);
    for (const char *const *kind = recipe_sections; *kind != NULL; kind++)
        rename_section(editor, *kind, found->name, name);
    return rd6_machine_editor_commit(editor, machine, error);
}

gboolean rd6_machine_rename_recipe(Rd6Machine **machine, const char *recipe, const char *name,
                                   GError **error)
{
    g_autofree char *own = trimmed(name);

    return rd6_machine_check_recipe_name(own, error) && change_recipe(machine, recipe, own, error);
}

gboolean rd6_machine_remove_recipe(Rd6Machine **machine, const char *recipe, GError **error)
{
    return change_recipe(machine, recipe, NULL, error);
}
