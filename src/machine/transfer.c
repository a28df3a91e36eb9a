#include "machine/transfer.h"

#include "base/i18n.h"
#include "files/writer.h"
#include "parameters/backup.h"
#include "parameters/file.h"

#include <errno.h>
#include <string.h>

/* What some file system does not take in a name, and the sign that stands for it. */
#define ESCAPED "/\\:*?\"<>|%"

static char *file_stem(const char *name)
{
    GString *stem = g_string_new(NULL);

    for (; *name != '\0'; name++)
        g_string_append_printf(stem, strchr(ESCAPED, *name) != NULL ? "%%%02X" : "%c", *name);
    return g_string_free(stem, FALSE);
}

char *rd6_machine_backup_path(const Rd6Machine *machine, guint axis, const char *folder)
{
    g_autofree char *stem = file_stem(machine->axes[axis].name);
    g_autofree char *name = g_strconcat(stem, RD6_PARAM_FILE_ENDING, NULL);

    return g_build_filename(folder, name, NULL);
}

static gboolean make_folder(const char *folder, GError **error)
{
    if (g_mkdir_with_parents(folder, 0755) == 0)
        return TRUE;

    const char *why = g_strerror(errno);
    return rd6_file_fail(error, folder, 0, _("The folder for backups cannot be created: %s."), why);
}

/* The only good backup must survive a backup of the new unit that it was meant for. */
static gboolean keep_replaced(const char *path, const char *axis, const Rd6Snapshot *now,
                              GError **error)
{
    g_autoptr(Rd6ParamFile) old = rd6_param_file_load_unchecked(NULL, path, NULL);

    if (old == NULL || (old->values.to.model == now->model &&
                        rd6_change_differences(&old->values, &now->params) == 0))
        return TRUE;

    g_autofree char *folder = rd6_backup_folder();
    g_autofree char *stem = file_stem(axis);
    g_autofree char *reason = g_strconcat("replaced-", stem, NULL);
    g_autofree char *name = rd6_backup_name(now, reason);
    g_autofree char *copy = g_build_filename(folder, name, NULL);
    return make_folder(folder, error) && rd6_file_save(copy, old->text, -1, error);
}

gboolean rd6_machine_back_up(const Rd6Machine *machine, guint axis, Rd6Unit *unit,
                             const char *folder, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    g_autofree char *path = rd6_machine_backup_path(machine, axis, folder);
    g_autoptr(Rd6ParamFile) file = rd6_backup_read(unit, NULL, error);

    return file != NULL && make_folder(folder, error) &&
           keep_replaced(path, machine->axes[axis].name, now, error) &&
           rd6_param_file_save(file, path, error);
}

static void transfer_free(gpointer data)
{
    g_clear_error(&((Rd6AxisTransfer *)data)->problem);
    g_free(((Rd6AxisTransfer *)data)->caution);
    g_free(data);
}

static Rd6AxisTransfer *add_transfer(GPtrArray *transfers, guint axis, const Rd6Snapshot *snapshot)
{
    Rd6AxisTransfer *transfer = g_new(Rd6AxisTransfer, 1);

    *transfer = (Rd6AxisTransfer){axis, rd6_change_new(snapshot->model), snapshot->params};
    rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, &transfer->problem);
    g_ptr_array_add(transfers, transfer);
    return transfer;
}

static void set_change(Rd6AxisTransfer *transfer, Rd6ParamChange change)
{
    change.keys &= rd6_params_settings(transfer->held.model) & ~transfer->held.absent;
    transfer->change = change;
    transfer->differences = rd6_change_differences(&change, &transfer->held);
    transfer->moves_zero = rd6_params_move_zero(transfer->held.model, transfer->differences);
}

static void compare_with(Rd6AxisTransfer *transfer, const Rd6Snapshot *snapshot, const char *path)
{
    const Rd6Model *model = transfer->held.model;
    g_autoptr(Rd6ParamFile) file = rd6_param_file_load_unchecked(model, path, &transfer->problem);

    if (file == NULL)
        return;
    rd6_param_file_ignore_held_wrong_values(file, &transfer->held);
    set_change(transfer, file->values);
    transfer->caution = rd6_param_file_explain_axis(file, snapshot);
    transfer->zero_differs =
        (rd6_params_differences(&file->values.to, &transfer->held) & file->values.keys &
         (rd6_params_with_role(model, RD6_ROLE_PRESET) |
          rd6_params_with_role(model, RD6_ROLE_OFFSET))) != 0;
    rd6_param_file_check(file, &transfer->held, &transfer->problem);
}

GPtrArray *rd6_machine_compare(const Rd6Machine *machine, Rd6MachineState state, const char *folder)
{
    GPtrArray *transfers = g_ptr_array_new_with_free_func(transfer_free);

    for (guint axis = 0; axis < machine->n_axes; axis++) {
        if (state[axis] == NULL)
            continue;

        Rd6AxisTransfer *transfer = add_transfer(transfers, axis, state[axis]);
        g_autofree char *path = rd6_machine_backup_path(machine, axis, folder);
        if (transfer->problem == NULL)
            compare_with(transfer, state[axis], path);
    }
    return transfers;
}

GPtrArray *rd6_machine_plan_copy(const Rd6Machine *machine, Rd6MachineState state,
                                 const Rd6Params *source, guint source_axis)
{
    GPtrArray *transfers = g_ptr_array_new_with_free_func(transfer_free);

    for (guint axis = 0; axis < machine->n_axes; axis++) {
        if (state[axis] == NULL || axis == source_axis)
            continue;

        Rd6AxisTransfer *transfer = add_transfer(transfers, axis, state[axis]);
        if (transfer->problem != NULL)
            continue;
        if (transfer->held.model != source->model) {
            rd6_set_error(&transfer->problem, RD6_ERROR_INVALID,
                          _("Parameters cannot be copied from the model %s to the model %s."),
                          source->model->name, transfer->held.model->name);
            continue;
        }
        set_change(transfer, (Rd6ParamChange){rd6_params_all(source->model), *source});
        rd6_change_check(&transfer->change, &transfer->held, NULL, &transfer->problem);
    }
    return transfers;
}

void rd6_axis_transfer_limit(Rd6AxisTransfer *transfer, Rd6ParamSet keys)
{
    transfer->change.keys &= keys;
    set_change(transfer, transfer->change);
    if (transfer->problem == NULL)
        rd6_change_check(&transfer->change, &transfer->held, NULL, &transfer->problem);
}

gboolean rd6_machine_check_transfers(const Rd6Machine *machine, const GPtrArray *transfers,
                                     GError **error)
{
    g_autoptr(GError) all = NULL;

    for (guint i = 0; i < transfers->len; i++) {
        const Rd6AxisTransfer *transfer = transfers->pdata[i];
        rd6_machine_add_problem(machine, transfer->axis, transfer->problem, &all);
    }
    return all == NULL || rd6_fail_with(error, &all);
}

static gboolean is_as_shown(const Rd6AxisTransfer *transfer, Rd6Unit *unit, GError **error)
{
    return rd6_unit_read_params(unit, error) &&
           (rd6_params_differences(&transfer->held, &rd6_unit_get_snapshot(unit)->params) == 0 ||
            rd6_fail(error, RD6_ERROR_REFUSED,
                     _("The unit's values have changed since they were compared. Nothing was "
                       "written to it. Compare them again.")));
}

gboolean rd6_axis_transfer_apply(Rd6AxisTransfer *transfer, Rd6Unit *unit, Rd6ApplyFlags flags,
                                 GError **error)
{
    gboolean had_control = rd6_unit_get_snapshot(unit)->in_control;
    g_autoptr(GError) cause = NULL;
    g_autoptr(GError) unreturned = NULL;

    set_change(transfer, transfer->change);
    transfer->applied =
        (Rd6Applied){transfer->held, transfer->change.to, .not_written = transfer->differences};
    if (transfer->differences == 0 && flags == 0)
        return TRUE;
    if (rd6_unit_check_ticket(unit, &cause) && is_as_shown(transfer, unit, &cause) &&
        rd6_unit_check_standstill(unit, &cause) && rd6_unit_take_control(unit, &cause))
        rd6_change_apply(unit, &transfer->change, flags, &transfer->applied, &cause);
    if (!had_control && !rd6_unit_release_control(unit, &unreturned)) {
        if (cause == NULL)
            return rd6_fail_with(error, &unreturned);
        rd6_error_add_line(cause, unreturned->message);
    }
    return cause == NULL || rd6_fail_with(error, &cause);
}
