/* Questions to a machine. Its file is read in file.c. */
#include "machine/machine.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "files/ini.h"
#include "files/writer.h"
#include "parameters/gsd-plan.h"

#include <string.h>

#define MAX_LISTED_NAMES 20
#define RECIPE_NAME_CHARS 100

gboolean rd6_machine_save(const Rd6Machine *machine, GError **error)
{
    return rd6_file_save(machine->path, machine->text, -1, error);
}

Rd6Machine *rd6_machine_ref(Rd6Machine *machine)
{
    return g_atomic_rc_box_acquire(machine);
}

static void machine_clear(gpointer data)
{
    Rd6Machine *machine = data;

    for (guint i = 0; i < machine->n_recipes; i++) {
        for (guint k = 0; k < machine->recipes[i].n_targets; k++)
            g_free(machine->recipes[i].targets[k].text);
        g_free(machine->recipes[i].targets);
        g_free(machine->recipes[i].name);
    }
    for (guint i = 0; i < machine->n_axes; i++) {
        g_free(machine->axes[i].name);
        g_free(machine->axes[i].gsd);
        g_free(machine->axes[i].module);
    }
    for (guint i = 0; i < machine->n_lines; i++)
        g_free(machine->lines[i].port);
    g_free(machine->recipes);
    g_free(machine->axes);
    g_free(machine->lines);
    g_free(machine->port_override);
    g_free(machine->backup_folder);
    g_free(machine->name);
    g_free(machine->text);
    g_free(machine->path);
}

void rd6_machine_unref(Rd6Machine *machine)
{
    g_atomic_rc_box_release_full(machine, machine_clear);
}

static gboolean check_name(const char *name, guint max_chars, const char *forbidden, GError **error)
{
    gboolean is_text = g_utf8_validate(name, -1, NULL);

    if (*name == '\0')
        return rd6_fail(error, RD6_ERROR_INVALID, _("The name is missing."));
    for (const char *at = name; is_text && *at != '\0'; at = g_utf8_next_char(at))
        is_text = !g_unichar_iscntrl(g_utf8_get_char(at)) && rd6_text_keeps(g_utf8_get_char(at));
    if (!is_text || (gsize)g_utf8_strlen(name, -1) > max_chars)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("A name must be one line of text, with at most %u characters."),
                        max_chars);
    if (strpbrk(name, forbidden) != NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The name “%s” cannot contain “%c”."), name,
                        *strpbrk(name, forbidden));
    return strchr(" _-#;", *name) == NULL ||
           rd6_fail(error, RD6_ERROR_INVALID, _("The name “%s” cannot begin with “%c”."), name,
                    *name);
}

gboolean rd6_machine_check_axis_name(const char *name, GError **error)
{
    return check_name(name, RD6_AXIS_NAME_CHARS, "[]=", error);
}

gboolean rd6_machine_check_recipe_name(const char *name, GError **error)
{
    return check_name(name, RECIPE_NAME_CHARS, "[]", error);
}

/* Whether `name` is the one wanted. If not, it joins the list of those that exist. */
static gboolean matches(const char *wanted, const char *name, guint index, GString *list)
{
    g_autofree char *a = rd6_ini_identity(wanted);
    g_autofree char *b = rd6_ini_identity(name);

    if (index <= MAX_LISTED_NAMES)
        g_string_append_printf(list, "%s%s", index > 0 ? ", " : "",
                               index < MAX_LISTED_NAMES ? name : "…");
    return g_str_equal(a, b);
}

guint rd6_machine_find_axis(const Rd6Machine *machine, const char *name, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < machine->n_axes; i++) {
        if (matches(name, machine->axes[i].name, i, names))
            return i;
    }
    rd6_set_error(error, RD6_ERROR_INVALID, _("The machine has no axis “%s”. Its axes are: %s."),
                  rd6_excerpt(name).text, names->str);
    return RD6_NO_AXIS;
}

const Rd6Recipe *rd6_machine_find_recipe(const Rd6Machine *machine, const char *name,
                                         GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < machine->n_recipes; i++) {
        if (matches(name, machine->recipes[i].name, i, names))
            return &machine->recipes[i];
    }
    if (machine->n_recipes == 0)
        rd6_set_error(error, RD6_ERROR_INVALID,
                      _("The machine has no recipe “%s”. It has no recipes yet."),
                      rd6_excerpt(name).text);
    else
        rd6_set_error(error, RD6_ERROR_INVALID,
                      _("The machine has no recipe “%s”. Its recipes are: %s."),
                      rd6_excerpt(name).text, names->str);
    return NULL;
}

const Rd6RecipeTarget *rd6_recipe_target(const Rd6Recipe *recipe, guint axis)
{
    for (guint i = 0; i < recipe->n_targets; i++) {
        if (recipe->targets[i].axis == axis)
            return &recipe->targets[i];
    }
    return NULL;
}

char *rd6_recipe_describe(const Rd6Machine *machine, const Rd6Recipe *recipe)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < recipe->n_targets; i++) {
        const Rd6RecipeTarget *target = &recipe->targets[i];
        g_string_append_printf(text, "%s%s %s", i > 0 ? " · " : "",
                               machine->axes[target->axis].name,
                               rd6_length_text(target->length).text);
        if (target->length.unit == RD6_LENGTH_PULSES)
            g_string_append_printf(text, " %s", rd6_length_unit_symbol(RD6_LENGTH_PULSES));
    }
    return g_string_free(text, FALSE);
}

gboolean rd6_machine_check_target(const Rd6Machine *machine, guint axis, Rd6Length target,
                                  GError **error)
{
    const Rd6MachineAxis *described = &machine->axes[axis];
    Rd6Length travel = described->travel_per_turn;
    gint64 turns;

    return rd6_model_can(described->model, RD6_CAN_MOVE, error) &&
           (!rd6_travel_is_known(travel) ||
            rd6_length_to_pulses(target, rd6_scale_make(travel.unit, travel.value, 1), &turns,
                                 error));
}

Rd6Settings rd6_machine_axis_settings(const Rd6Machine *machine, guint axis)
{
    Rd6Settings settings = machine->lines[machine->axes[axis].line].settings;

    settings.node = machine->axes[axis].node;
    return settings;
}

gboolean rd6_machine_axis_plan(const Rd6Machine *machine, guint axis, Rd6DpPlan *plan,
                               GError **error)
{
    const Rd6MachineAxis *at = &machine->axes[axis];

    if (rd6_gsd_plan_from_file(at->model, at->gsd, at->module,
                               machine->lines[at->line].settings.baud, plan, error))
        return TRUE;
    g_prefix_error(error, "%s: ", at->name);
    return FALSE;
}

gboolean rd6_machine_share_cable(const Rd6Machine *machine, guint axis, guint other)
{
    return machine->axes[axis].line == machine->axes[other].line &&
           machine->axes[axis].node == machine->axes[other].node;
}

Rd6AxisLabel rd6_machine_axis_label(const Rd6Machine *machine, guint axis)
{
    Rd6AxisLabel label = {.travel_per_turn = machine->axes[axis].travel_per_turn};

    rd6_axis_label_set_name(&label, machine->axes[axis].name, NULL);
    return label;
}

Rd6Scale rd6_machine_axis_scale(const Rd6Machine *machine, guint axis, const Rd6Snapshot *snapshot)
{
    Rd6Length travel = machine->axes[axis].travel_per_turn;

    return rd6_travel_is_known(travel) ? rd6_travel_scale(travel, &snapshot->params)
                                       : rd6_snapshot_scale(snapshot);
}

/* The node does not count: the file itself gives it. */
static gboolean check_fingerprint(Rd6Fingerprint recorded, const Rd6Snapshot *snapshot,
                                  GError **error)
{
    if (!snapshot->has_params)
        return rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, error);

    Rd6Fingerprint now = rd6_snapshot_fingerprint(snapshot);
    recorded.node = now.node;
    if (now.model_word != recorded.model_word)
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The unit was swapped: its model or hardware version has changed."));
    if (now.scaling != recorded.scaling)
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The scaling has changed from %s to %s pulses per revolution."),
                        rd6_integer_text(recorded.scaling).text,
                        rd6_integer_text(now.scaling).text);
    if (now.direction != recorded.direction)
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The code sequence (counting direction) has changed."));
    return rd6_fingerprint_equal(now, recorded) ||
           rd6_fail(error, RD6_ERROR_REFUSED,
                    _("The zero has changed: it was set again, or the unit was swapped."));
}

gboolean rd6_machine_check_unit(const Rd6Machine *machine, guint axis, const Rd6Snapshot *snapshot,
                                GError **error)
{
    return !machine->axes[axis].has_fingerprint ||
           check_fingerprint(machine->axes[axis].fingerprint, snapshot, error);
}

gboolean rd6_recipe_target_check_unit(const Rd6RecipeTarget *target, const Rd6Snapshot *snapshot,
                                      GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!target->has_fingerprint || check_fingerprint(target->fingerprint, snapshot, &cause))
        return TRUE;

    gboolean pulses_differ =
        target->length.unit == RD6_LENGTH_PULSES &&
        target->fingerprint.scaling != rd6_snapshot_fingerprint(snapshot).scaling;
    return rd6_fail(error, (Rd6Error)cause->code, "%s %s", cause->message,
                    pulses_differ
                        ? _("The target is in pulses, so teach it or type it again.")
                        : _("Teach the position again, or check the zero and confirm the unit."));
}

guint rd6_machine_recognize(const Rd6Machine *machine, guint axis, const Rd6Snapshot *snapshot)
{
    guint found = RD6_NO_AXIS;

    if (!machine->axes[axis].is_visited)
        return axis;
    /* All untouched units look alike, so none of them is recognized. */
    if (snapshot->link != RD6_LINK_ONLINE || !snapshot->has_params ||
        rd6_fingerprint_is_factory(rd6_snapshot_fingerprint(snapshot), snapshot->model))
        return RD6_NO_AXIS;
    for (guint i = 0; i < machine->n_axes; i++) {
        if (!rd6_machine_share_cable(machine, axis, i) || !machine->axes[i].has_fingerprint ||
            !rd6_machine_check_unit(machine, i, snapshot, NULL))
            continue;
        if (found != RD6_NO_AXIS)
            return RD6_NO_AXIS;
        found = i;
    }
    return found;
}

void rd6_machine_add_problem(const Rd6Machine *machine, guint axis, const GError *cause,
                             GError **all)
{
    if (cause == NULL)
        return;

    g_autofree char *line =
        axis != RD6_NO_AXIS ? g_strdup_printf("%s: %s", machine->axes[axis].name, cause->message)
                            : g_strdup(cause->message);
    if (*all == NULL)
        *all = g_error_new_literal(cause->domain, cause->code, line);
    else
        rd6_error_add_line(*all, line);
}
