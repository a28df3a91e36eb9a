#include "gui/machine/edits.h"

#include "base/error.h"
#include "base/i18n.h"
#include "gui/leave.h"
#include "gui/machine/form.h"
#include "machine/edit.h"
#include "machine/mechanics.h"

typedef struct Edit Edit;

/* It is tried on a copy after each key, so it must have no other effect. */
typedef gboolean (*EditFunc)(const Edit *edit, Rd6Machine **machine, char **values, GError **error);

struct Edit {
    Rd6MachineModel *model;
    EditFunc func;
    guint axis;
    gboolean names_recipe; /* its first value is the recipe to show afterwards */
    gboolean confirms_unit;
    guint epoch; /* of the unit that was asked about */
    Rd6Machine *edited;
    char *recipe;
};

static Rd6Machine *get_machine(Rd6MachineModel *model)
{
    return rd6_machine_model_get_state(model)->machine;
}

static const char *get_recipe(const Edit *edit)
{
    return rd6_machine_model_get_view(edit->model)->recipe;
}

static gboolean check(char **values, gpointer data, GError **error)
{
    const Edit *edit = data;
    g_autoptr(Rd6Machine) copy = rd6_machine_ref(get_machine(edit->model));

    return edit->func(edit, &copy, values, error);
}

typedef struct {
    Rd6Machine *machine;
    guint axis, epoch;
} Mechanics;

static Rd6JobResult impose_mechanics(Rd6Unit *unit, gpointer data, GError **error)
{
    const Mechanics *mechanics = data;

    if (rd6_unit_get_snapshot(unit)->axis.epoch == mechanics->epoch)
        rd6_machine_impose_mechanics(mechanics->machine, mechanics->axis, unit, NULL);
    return RD6_JOB_DONE;
}

static void free_mechanics(gpointer mechanics)
{
    rd6_machine_unref(((Mechanics *)mechanics)->machine);
    g_free(mechanics);
}

/* What the user has just typed or confirmed for the unit that answers holds for its record too. */
static void update_record(const Edit *edit)
{
    Rd6Station *station = rd6_machine_model_get_station(edit->model, edit->axis);
    Rd6Context *context = rd6_station_get_state(station)->context;
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(context);

    if (rd6_station_get_state(station)->present == edit->axis &&
        rd6_machine_check_unit(edit->edited, edit->axis, snapshot, NULL))
        rd6_session_run_async(
            rd6_context_get_session(context), impose_mechanics,
            g_memdup2(&(Mechanics){rd6_machine_ref(edit->edited), edit->axis, snapshot->axis.epoch},
                      sizeof(Mechanics)),
            free_mechanics, NULL, NULL, NULL);
}

static gboolean changes_travel(const Edit *edit)
{
    const Rd6Machine *before = get_machine(edit->model);

    return edit->axis < before->n_axes && edit->edited->n_axes == before->n_axes &&
           !rd6_travel_equal(before->axes[edit->axis].travel_per_turn,
                             edit->edited->axes[edit->axis].travel_per_turn);
}

static void commit(gboolean accepted, gpointer data)
{
    g_autofree Edit *edit = data;
    g_autoptr(Rd6Machine) edited = edit->edited;
    g_autofree char *recipe = edit->recipe;
    Rd6MachineView *view = rd6_machine_model_get_view(edit->model);

    if (!accepted)
        return;
    if (edit->confirms_unit)
        rd6_station_set_present(rd6_machine_model_get_station(edit->model, edit->axis), edited,
                                edit->axis);

    gboolean updates_record = edit->confirms_unit || changes_travel(edit);
    rd6_machine_model_commit(edit->model, edited);
    if (updates_record)
        update_record(edit);
    if (recipe != NULL) {
        g_free(view->recipe);
        view->recipe = g_steal_pointer(&recipe);
    }
}

static void carry_out(Edit *edit, char **values)
{
    g_autoptr(GError) error = NULL;

    edit->edited = rd6_machine_ref(get_machine(edit->model));
    if (!edit->func(edit, &edit->edited, values, &error)) {
        rd6_machine_model_tell_error(edit->model, error);
        commit(FALSE, edit);
        return;
    }
    if (edit->names_recipe && values != NULL)
        edit->recipe = g_strdup(values[0]);

    g_autoptr(GPtrArray) unused = rd6_machine_model_list_unused(edit->model, edit->edited);
    rd6_ask_before_closing(unused, RD6_LEAVING_APPLICATION, commit, edit);
}

static void on_answered(char **values, gpointer edit)
{
    if (values != NULL)
        carry_out(edit, values);
    else
        g_free(edit);
}

static void on_confirmed(gboolean accepted, gpointer edit)
{
    if (accepted)
        carry_out(edit, NULL);
    else
        g_free(edit);
}

static void ask(Rd6Form *form, Edit edit)
{
    form->check = check;
    form->answer = on_answered;
    rd6_form_ask(form, g_memdup2(&edit, sizeof edit));
}

static void confirm(const char *heading, const char *body, const char *label, Edit edit)
{
    rd6_confirm(heading, body, label, !edit.confirms_unit, on_confirmed,
                g_memdup2(&edit, sizeof edit));
}

/* An empty text removes the key. A line that the user has not changed stays as it was typed. */
static gboolean set(Rd6Machine **machine, guint axis, const char *key, const char *value,
                    GError **error)
{
    g_autofree char *held = rd6_machine_get(*machine, axis, key);

    return g_str_equal(value, held != NULL ? held : "") ||
           rd6_machine_set(machine, axis, key, *value != '\0' ? value : NULL, error);
}

/* --- The machine and its axes --- */

static gboolean edit_machine(const Edit *edit, Rd6Machine **machine, char **values, GError **error)
{
    return set(machine, RD6_NO_AXIS, "name", values[0], error) &&
           set(machine, RD6_NO_AXIS, "port", values[1], error) &&
           set(machine, RD6_NO_AXIS, "backups", values[2], error);
}

void rd6_machine_ask_edit(Rd6MachineModel *model)
{
    const Rd6Machine *machine = get_machine(model);
    g_autofree char *path = g_filename_display_name(machine->path);
    g_autofree char *folder = g_filename_display_basename(machine->backup_folder);
    g_autofree char *port = rd6_machine_get(machine, RD6_NO_AXIS, "port");
    g_autofree char *backups = rd6_machine_get(machine, RD6_NO_AXIS, "backups");

    ask(&(Rd6Form){_("Edit Machine"),
                   path,
                   _("_Apply"),
                   {{"form_name", _("Name"), machine->name},
                    {"form_port", _("Port"), port},
                    {"form_backups", _("Backup folder"), backups, folder}}},
        (Edit){model, edit_machine});
}

static gboolean edit_axis(const Edit *edit, Rd6Machine **machine, char **values, GError **error)
{
    guint axis = edit->axis != RD6_NO_AXIS ? edit->axis : (*machine)->n_axes;
    gint64 node = 0;

    if (!rd6_parse_integer(values[1], &node, NULL) || node < 0 || node > RD6_MAX_NODE)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The node address must be from 1 to %d."),
                        RD6_MAX_NODE);
    if (edit->axis == RD6_NO_AXIS &&
        !rd6_machine_add_axis(machine, values[0], *values[2] != '\0' ? values[2] : NULL,
                              (guint)node, error))
        return FALSE;
    return (g_str_equal(values[0], (*machine)->axes[axis].name) ||
            rd6_machine_rename_axis(machine, axis, values[0], error)) &&
           set(machine, axis, "node", values[1], error) &&
           set(machine, axis, "port", values[2], error) &&
           set(machine, axis, "travel-per-turn", values[3], error) &&
           set(machine, axis, "order", values[4], error);
}

static void ask_axis(Rd6MachineModel *model, guint axis, const char *name, guint node)
{
    const Rd6Machine *machine = get_machine(model);
    gboolean adds = axis == RD6_NO_AXIS;
    g_autofree char *port = adds ? NULL : rd6_machine_get(machine, axis, "port");
    g_autofree char *travel = adds ? NULL : rd6_machine_get(machine, axis, "travel-per-turn");
    g_autofree char *order = adds ? NULL : rd6_machine_get(machine, axis, "order");
    Rd6Number node_text = rd6_integer_text(node);

    ask(
        &(Rd6Form){
            adds ? _("Add Axis") : _("Edit Axis"),
            _("In a recipe, axes with the same order move together. Lower orders move first."),
            adds ? _("_Add") : _("_Apply"),
            {{"form_name", _("Name"), name},
             {"form_node", _("Node address"), node_text.text},
             {"form_port", _("Port"), port, _("The machine’s port")},
             {"form_travel", _("Travel per turn"), travel, _("For example 5 mm or 90 deg")},
             {"form_order", _("Order"), order, _("One at a time, as listed")}}},
        (Edit){model, edit_axis, axis});
}

void rd6_machine_ask_add_axis(Rd6MachineModel *model)
{
    const Rd6Machine *machine = get_machine(model);
    g_autofree char *name = g_strdup_printf("axis-%u", machine->n_axes + 1);
    const Rd6MachineAxis *last = &machine->axes[machine->n_axes - 1];

    ask_axis(model, RD6_NO_AXIS, name, last->is_visited ? last->node : last->node + 1);
}

void rd6_machine_ask_edit_axis(Rd6MachineModel *model, guint axis)
{
    const Rd6MachineAxis *entry = &get_machine(model)->axes[axis];

    ask_axis(model, axis, entry->name, entry->node);
}

static gboolean remove_axis(const Edit *edit, Rd6Machine **machine, char **values, GError **error)
{
    return rd6_machine_remove_axis(machine, edit->axis, error);
}

void rd6_machine_ask_remove_axis(Rd6MachineModel *model, guint axis)
{
    g_autofree char *body = g_strdup_printf(
        _("“%s” is removed from the machine and from all its recipes. Its backup is kept."),
        get_machine(model)->axes[axis].name);

    confirm(_("Remove the Axis?"), body, _("_Remove"), (Edit){model, remove_axis, axis});
}

static gboolean accept_unit(const Edit *edit, Rd6Machine **machine, char **values, GError **error)
{
    const Rd6Snapshot *snapshot =
        rd6_context_get_snapshot(rd6_machine_model_get_context(edit->model, edit->axis));

    if (snapshot->axis.epoch != edit->epoch)
        return rd6_fail(error, RD6_ERROR_REFUSED, _("Another unit answers now. Try again."));
    return rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, error) &&
           rd6_machine_accept_unit(machine, edit->axis, snapshot, error);
}

void rd6_machine_ask_confirm_unit(Rd6MachineModel *model, guint axis)
{
    const Rd6Machine *machine = get_machine(model);
    const Rd6Snapshot *snapshot =
        rd6_context_get_snapshot(rd6_machine_model_get_context(model, axis));
    g_autofree char *heading = g_strdup_printf(_("Is This Unit “%s”?"), machine->axes[axis].name);
    const char *advice =
        _("Confirm only if the cable leads to this axis and its zero is in the "
          "right place. The recipes and the mechanics of the axis then apply to it.");
    g_autoptr(GError) error = NULL;

    if (!rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, &error)) {
        rd6_machine_model_tell_error(model, error);
        return;
    }
    g_autofree char *body = rd6_machine_check_unit(machine, axis, snapshot, &error)
                                ? g_strdup(advice)
                                : g_strjoin("\n\n", error->message, advice, NULL);
    confirm(heading, body, _("C_onfirm"),
            (Edit){model, accept_unit, axis, .confirms_unit = TRUE, .epoch = snapshot->axis.epoch});
}

/* --- Recipes --- */

static gboolean teach(const Edit *edit, Rd6Machine **machine, char **values, GError **error)
{
    g_autofree const Rd6Snapshot **state = rd6_machine_model_look(edit->model);

    if (values != NULL && rd6_machine_find_recipe(*machine, values[0], NULL) != NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("A recipe with this name already exists."));
    return rd6_machine_teach(machine, values != NULL ? values[0] : get_recipe(edit), state, error);
}

void rd6_machine_ask_teach_new(Rd6MachineModel *model)
{
    g_autofree char *name = g_strdup_printf(_("Recipe %u"), get_machine(model)->n_recipes + 1);

    ask(&(Rd6Form){_("Teach a Recipe"),
                   _("The recipe stores the present position of each axis. Nothing moves."),
                   _("_Teach"),
                   {{"form_name", _("Name"), name}}},
        (Edit){model, teach, .names_recipe = TRUE});
}

void rd6_machine_ask_teach_again(Rd6MachineModel *model)
{
    g_autofree char *body =
        g_strdup_printf(_("The present positions replace the targets of “%s”. Nothing moves."),
                        rd6_machine_model_get_view(model)->recipe);

    confirm(_("Teach the Recipe Again?"), body, _("_Teach"), (Edit){model, teach});
}

static gboolean rename_recipe(const Edit *edit, Rd6Machine **machine, char **values, GError **error)
{
    return rd6_machine_rename_recipe(machine, get_recipe(edit), values[0], error);
}

void rd6_machine_ask_rename_recipe(Rd6MachineModel *model)
{
    ask(&(Rd6Form){_("Rename Recipe"),
                   NULL,
                   _("_Rename"),
                   {{"form_name", _("Name"), rd6_machine_model_get_view(model)->recipe}}},
        (Edit){model, rename_recipe, .names_recipe = TRUE});
}

static gboolean remove_recipe(const Edit *edit, Rd6Machine **machine, char **values, GError **error)
{
    return rd6_machine_remove_recipe(machine, get_recipe(edit), error);
}

void rd6_machine_ask_remove_recipe(Rd6MachineModel *model)
{
    g_autofree char *body = g_strdup_printf(_("“%s” and its targets are deleted permanently."),
                                            rd6_machine_model_get_view(model)->recipe);

    confirm(_("Delete the Recipe?"), body, _("_Delete"), (Edit){model, remove_recipe});
}
