#include "gui/machine/backups.h"

#include "base/error.h"
#include "base/i18n.h"
#include "gui/machine/differences.h"
#include "gui/machine/round.h"
#include "gui/widgets/dialogs.h"

/* `text`, and below it the visited axes that the cable does not reach now. */
static char *with_absent_axes(Rd6MachineModel *model, const char *text)
{
    const Rd6Machine *machine = rd6_machine_model_get_state(model)->machine;
    g_autofree const Rd6Snapshot **state = rd6_machine_model_look(model);
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint axis = 0; axis < machine->n_axes; axis++) {
        if (state[axis] == NULL)
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "",
                                   machine->axes[axis].name);
    }
    g_autofree char *line =
        g_strdup_printf(_("These axes are not plugged in, and are left out: %s."), names->str);
    return g_strjoin("\n", text, names->len > 0 ? line : NULL, NULL);
}

/* --- Backing up --- */

static Rd6JobResult back_up(const Rd6Machine *machine, guint axis, Rd6Unit *unit, gpointer data,
                            GError **error)
{
    return rd6_job_result(rd6_machine_back_up(machine, axis, unit, machine->backup_folder, error));
}

static void on_backed_up(Rd6MachineModel *model, guint count, const char *failures, gpointer data)
{
    g_autofree char *folder =
        g_filename_display_name(rd6_machine_model_get_state(model)->machine->backup_folder);
    g_autofree char *summary = g_strdup_printf(
        rd6_ngettext("%u axis was backed up in “%s”.", "%u axes were backed up in “%s”.", count),
        count, folder);
    g_autofree char *text = with_absent_axes(model, summary);

    rd6_machine_model_forget_backups(model);
    rd6_round_tell(model, text, failures);
}

void rd6_machine_back_up_all(Rd6MachineModel *model)
{
    rd6_round_start(model, &(Rd6Round){N_("Backing up the axes…"), NULL, back_up, on_backed_up},
                    NULL);
}

/* --- Writing --- */

typedef struct {
    Rd6MachineModel *model;
    GPtrArray *transfers; /* Rd6AxisTransfer; after the question, only the chosen ones */
    Rd6Differences *list;
    Rd6ApplyFlags flags;
} Writing;

static void writing_free(gpointer data)
{
    Writing *writing = data;

    g_ptr_array_unref(writing->transfers);
    g_free(writing);
}

static Rd6AxisTransfer *find_transfer(const Writing *writing, guint axis)
{
    for (guint i = 0; i < writing->transfers->len; i++) {
        if (((Rd6AxisTransfer *)writing->transfers->pdata[i])->axis == axis)
            return writing->transfers->pdata[i];
    }
    return NULL;
}

static gboolean is_chosen(guint axis, gpointer writing)
{
    return find_transfer(writing, axis) != NULL;
}

static Rd6JobResult write_axis(const Rd6Machine *machine, guint axis, Rd6Unit *unit, gpointer data,
                               GError **error)
{
    const Writing *writing = data;

    return rd6_job_result(
        rd6_axis_transfer_apply(find_transfer(writing, axis), unit, writing->flags, error));
}

static void on_written(Rd6MachineModel *model, guint count, const char *failures, gpointer data)
{
    const Writing *writing = data;
    g_autofree char *summary = g_strdup_printf(
        writing->flags & RD6_APPLY_SAVE
            ? rd6_ngettext("The parameters of %u axis were written and saved.",
                           "The parameters of %u axes were written and saved.", count)
            : rd6_ngettext("The parameters of %u axis were written, but not saved.",
                           "The parameters of %u axes were written, but not saved.", count),
        count);

    rd6_round_tell(model, count > 0 ? summary : NULL, failures);
}

static void on_write_answer(gboolean accepted, gpointer data)
{
    Writing *writing = data;
    Rd6MachineModel *model = writing->model;
    g_autoptr(GError) error = NULL;

    if (!accepted) {
        writing_free(writing);
        return;
    }
    writing->flags = rd6_differences_wants_save(writing->list) ? RD6_APPLY_SAVE : 0;
    for (guint i = writing->transfers->len; i > 0; i--) {
        Rd6AxisTransfer *transfer = writing->transfers->pdata[i - 1];
        Rd6ParamSet keys = rd6_differences_get_ticked(writing->list, transfer->axis);
        if (keys != 0)
            rd6_axis_transfer_limit(transfer, keys);
        else
            g_ptr_array_remove_index(writing->transfers, i - 1);
    }
    if (rd6_machine_check_transfers(rd6_machine_model_get_state(model)->machine, writing->transfers,
                                    &error)) {
        rd6_round_start(model,
                        &(Rd6Round){N_("Writing the parameters…"), is_chosen, write_axis,
                                    on_written, writing_free},
                        writing);
        return;
    }
    rd6_error_add_line(error, _("Nothing was written."));
    rd6_machine_model_tell_error(model, error);
    writing_free(writing);
}

/* Takes `transfers`. */
static void ask_to_write(Rd6MachineModel *model, const char *heading, const char *label,
                         GPtrArray *transfers, Rd6DifferencesMode mode)
{
    Writing *writing = g_memdup2(&(Writing){model, transfers}, sizeof(Writing));
    g_autofree char *body = with_absent_axes(
        model, _("The ticked values are written. PC control of each axis is taken for this, and "
                 "then returned to the PLC."));

    writing->list = rd6_differences_add(
        rd6_confirm(heading, body, label, TRUE, on_write_answer, writing), model, transfers, mode);
}

/* --- Comparing. An axis that could not be read afresh shows no values. --- */

static Rd6JobResult read_axis(const Rd6Machine *machine, guint axis, Rd6Unit *unit, gpointer errors,
                              GError **error)
{
    rd6_unit_read_params(unit, &((GError **)errors)[axis]);
    return RD6_JOB_DONE;
}

static void free_errors(gpointer data)
{
    GError **errors = data;

    for (guint axis = 0; axis < RD6_MACHINE_MAX_AXES; axis++)
        g_clear_error(&errors[axis]);
    g_free(errors);
}

static GPtrArray *mark_unread(GPtrArray *transfers, GError **errors)
{
    for (guint i = 0; i < transfers->len; i++) {
        Rd6AxisTransfer *transfer = transfers->pdata[i];
        if (errors[transfer->axis] == NULL)
            continue;
        g_clear_error(&transfer->problem);
        transfer->problem = g_steal_pointer(&errors[transfer->axis]);
        transfer->differences = 0;
    }
    return transfers;
}

static GPtrArray *compare(Rd6MachineModel *model, GError **errors)
{
    const Rd6Machine *machine = rd6_machine_model_get_state(model)->machine;
    g_autofree const Rd6Snapshot **state = rd6_machine_model_look(model);

    rd6_machine_model_forget_backups(model);
    return mark_unread(rd6_machine_compare(machine, state, machine->backup_folder), errors);
}

static void show_comparison(Rd6MachineModel *model, guint count, const char *failures,
                            gpointer data)
{
    g_autoptr(GPtrArray) transfers = compare(model, data);
    g_autofree char *body =
        with_absent_axes(model, _("The value in the unit is first, and the backup’s is second."));
    AdwMessageDialog *dialog = rd6_ask(_("Differences From the Backups"), body, NULL, NULL);

    adw_message_dialog_set_response_label(dialog, "cancel", _("_Close"));
    rd6_differences_add(dialog, model, transfers, RD6_DIFFERENCES_SHOWN);
}

static void ask_restore(Rd6MachineModel *model, guint count, const char *failures, gpointer data)
{
    ask_to_write(model, _("Restore the Backups?"), _("_Restore"), compare(model, data),
                 RD6_DIFFERENCES_TICKED);
}

static void ask_copy(Rd6MachineModel *model, guint count, const char *failures, gpointer data)
{
    const Rd6Machine *machine = rd6_machine_model_get_state(model)->machine;
    g_autofree const Rd6Snapshot **state = rd6_machine_model_look(model);
    guint source = rd6_machine_model_get_subject(model);
    GError **errors = data;

    if (source == RD6_NO_AXIS || errors[source] != NULL) {
        rd6_machine_model_tell(model, RD6_NOTICE_ERROR,
                               _("The chosen axis could not be read, so nothing can be copied."));
        return;
    }
    g_autofree char *heading =
        g_strdup_printf(_("Copy the Parameters of “%s” To"), machine->axes[source].name);
    ask_to_write(
        model, heading, _("C_opy"),
        mark_unread(rd6_machine_plan_copy(machine, state, &state[source]->params, source), errors),
        RD6_DIFFERENCES_UNTICKED);
}

static void read_all(Rd6MachineModel *model, Rd6RoundFunc then)
{
    rd6_round_start(model,
                    &(Rd6Round){N_("Reading the parameters…"), NULL, read_axis, then, free_errors},
                    g_new0(GError *, RD6_MACHINE_MAX_AXES));
}

void rd6_machine_compare_all(Rd6MachineModel *model)
{
    read_all(model, show_comparison);
}

void rd6_machine_ask_restore(Rd6MachineModel *model)
{
    read_all(model, ask_restore);
}

void rd6_machine_ask_copy(Rd6MachineModel *model)
{
    read_all(model, ask_copy);
}
