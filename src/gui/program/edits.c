#include "gui/program/edits.h"

#include "base/i18n.h"
#include "gui/widgets/controls.h"

const Rd6Snapshot *rd6_edit_get_unit(Rd6Context *context)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(context);

    return snapshot->link != RD6_LINK_CLOSED && snapshot->has_params ? snapshot : NULL;
}

gboolean rd6_edit_scaling_differs(Rd6ProgramModel *model)
{
    const Rd6Snapshot *unit = rd6_edit_get_unit(rd6_context_of(model));

    return unit != NULL && rd6_program_scaling_differs(rd6_program_model_get_program(model), unit);
}

/* Makes `part` the start of a program for the axis that is, or last was, connected. */
static void begin_program(Rd6ProgramModel *model, Rd6Program *part)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(rd6_context_of(model));
    const Rd6Param *range =
        rd6_param(snapshot->model, rd6_param_id(snapshot->model, RD6_ROLE_SCALING));
    gint64 scaling = rd6_params_get(&snapshot->params, RD6_ROLE_SCALING);
    gboolean has_scaling = snapshot->has_params && scaling <= range->max &&
                           (snapshot->link != RD6_LINK_CLOSED ||
                            rd6_snapshot_scale(snapshot).unit != RD6_LENGTH_PULSES);

    part->distance_per_revolution = has_scaling ? scaling : 0;
    part->axis = has_scaling ? snapshot->axis.label : (Rd6AxisLabel){0};
    part->needs_preset = FALSE;
}

/* A change that is yet to get its steps. */
static Rd6Program *new_replacement(Rd6ProgramModel *model)
{
    const Rd6Program *program = rd6_program_model_get_program(model);
    Rd6Program *part = rd6_program_slice(program, 0, 0);

    if (rd6_program_count(program) == 0)
        begin_program(model, part);
    return part;
}

static const Rd6Step *get_step(Rd6ProgramModel *model, guint index)
{
    return rd6_program_step(rd6_program_model_get_program(model), index);
}

static gboolean put_step(Rd6ProgramModel *model, guint index, guint replaced, const Rd6Step *step)
{
    g_autoptr(Rd6Program) part = new_replacement(model);

    rd6_program_append(part, step);
    return rd6_program_model_replace(model, index, replaced, part);
}

static gboolean put_taught_step(Rd6ProgramModel *model, guint index, guint replaced, Rd6Step step)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(rd6_context_of(model));
    g_autoptr(Rd6Program) part = new_replacement(model);

    step.position = snapshot->reading.position;
    part->needs_preset |= snapshot->axis.needs_preset;
    rd6_program_model_bind_to_axis(model, part);
    rd6_program_append(part, &step);
    return rd6_program_model_replace(model, index, replaced, part);
}

static void add(Rd6ProgramModel *model, gboolean teach)
{
    Rd6Step step = {.enabled = TRUE};
    guint index = 0;

    if (rd6_program_model_count(model) > 0) {
        index = rd6_program_model_get_selected(model) + 1;
        step.position = get_step(model, index - 1)->position;
        step.wait_us = get_step(model, index - 1)->wait_us;
    }
    if (teach ? put_taught_step(model, index, 0, step) : put_step(model, index, 0, &step))
        rd6_program_model_reveal(model, index, teach ? RD6_N_FIELDS : RD6_FIELD_POSITION);
}

static void reteach(Rd6ProgramModel *model, guint index)
{
    put_taught_step(model, index, 1, *get_step(model, index));
    rd6_program_model_reveal(model, index, RD6_N_FIELDS);
}

static void swap(Rd6ProgramModel *model, guint index, guint neighbour)
{
    g_autoptr(Rd6Program) part = new_replacement(model);
    guint first = MIN(index, neighbour);

    rd6_program_append(part, get_step(model, first + 1));
    rd6_program_append(part, get_step(model, first));
    rd6_program_model_replace(model, first, 2, part);
    rd6_program_model_reveal(model, neighbour, RD6_N_FIELDS);
}

static void delete_step(Rd6ProgramModel *model, guint index)
{
    g_autoptr(Rd6Program) part = new_replacement(model);

    rd6_program_model_replace(model, index, 1, part);
    rd6_program_model_reveal(model, index, RD6_N_FIELDS);
}

static const char *get_teach_obstacle(Rd6ProgramModel *model)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(rd6_context_of(model));

    if (!rd6_is_fresh(snapshot) || !snapshot->has_params)
        return _("Connect to a unit to teach its position.");
    if (snapshot->moving)
        return _("The axis is moving. Wait until it has stopped, or stop it.");
    if (rd6_program_model_count(model) > 0 && rd6_edit_scaling_differs(model))
        return _("The program was written for another scaling or other mechanics. Convert it or "
                 "accept it first.");
    return NULL;
}

const char *rd6_edit_get_obstacle(Rd6ProgramModel *model, Rd6Edit edit)
{
    guint selected = rd6_program_model_get_selected(model);

    if (rd6_program_model_get_lock_reason(model) != NULL)
        return rd6_program_model_get_lock_reason(model);
    if (edit == RD6_EDIT_UNDO)
        return rd6_program_model_can_undo(model) ? NULL : _("There is nothing to undo.");
    if (edit == RD6_EDIT_REDO)
        return rd6_program_model_can_redo(model) ? NULL : _("There is nothing to redo.");
    if (edit != RD6_EDIT_ADD && edit != RD6_EDIT_TEACH && rd6_program_model_count(model) == 0)
        return _("The program has no steps.");
    if (edit == RD6_EDIT_TEACH || edit == RD6_EDIT_RETEACH)
        return get_teach_obstacle(model);
    if (edit == RD6_EDIT_UP && selected == 0)
        return _("This is the first step.");
    if (edit == RD6_EDIT_DOWN && selected + 1 == rd6_program_model_count(model))
        return _("This is the last step.");
    return NULL;
}

void rd6_edit_apply(Rd6ProgramModel *model, Rd6Edit edit)
{
    guint selected = rd6_program_model_get_selected(model);

    if (rd6_edit_get_obstacle(model, edit) != NULL)
        return;
    if (edit == RD6_EDIT_UNDO)
        rd6_program_model_undo(model);
    else if (edit == RD6_EDIT_REDO)
        rd6_program_model_redo(model);
    else if (!rd6_program_model_prepare(model))
        return;
    else if (edit == RD6_EDIT_ADD || edit == RD6_EDIT_TEACH)
        add(model, edit == RD6_EDIT_TEACH);
    else if (edit == RD6_EDIT_RETEACH)
        reteach(model, selected);
    else if (edit == RD6_EDIT_DELETE)
        delete_step(model, selected);
    else
        swap(model, selected, edit == RD6_EDIT_UP ? selected - 1 : selected + 1);
}

void rd6_edit_set_enabled(Rd6ProgramModel *model, guint index, gboolean enabled)
{
    if (!rd6_program_model_prepare(model))
        return;

    Rd6Step step = *get_step(model, index);
    step.enabled = enabled;
    put_step(model, index, 1, &step);
}

gboolean rd6_edit_set_loop(Rd6ProgramModel *model, gboolean loop)
{
    if (!rd6_program_model_prepare(model))
        return FALSE;

    g_autoptr(Rd6Program) part = rd6_program_slice(rd6_program_model_get_program(model), 0, 0);
    part->loop = loop;
    return rd6_program_model_replace(model, 0, 0, part);
}

void rd6_edit_rescale(Rd6ProgramModel *model, Rd6Rescale how)
{
    const Rd6Snapshot *unit = rd6_edit_get_unit(rd6_context_of(model));
    g_autoptr(GError) error = NULL;

    if (unit == NULL || !rd6_program_model_prepare(model))
        return;

    g_autoptr(Rd6Program) rescaled =
        rd6_program_rescale(rd6_program_model_get_program(model), unit, how, &error);
    if (rescaled == NULL) {
        rd6_program_model_set_error(model, error);
        return;
    }
    if (how == RD6_RESCALE_KEEP) {
        rescaled->axis = unit->axis.label;
        rescaled->needs_preset = FALSE;
    }
    rd6_program_model_replace(model, 0, rd6_program_model_count(model), rescaled);
}

void rd6_edit_import(Rd6ProgramModel *model, const Rd6Program *steps, gboolean append)
{
    if (!rd6_program_model_prepare(model))
        return;

    g_autoptr(Rd6Program) part = new_replacement(model);
    guint count = rd6_program_model_count(model);
    guint index = append ? count : 0;
    if (!append)
        begin_program(model, part);
    rd6_program_model_bind_to_axis(model, part);
    rd6_program_splice(part, 0, 0, steps);
    if (rd6_program_model_replace(model, index, count - index, part))
        rd6_program_model_reveal(model, index, RD6_N_FIELDS);
}
