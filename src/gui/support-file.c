#include "gui/support-file.h"

#include "base/i18n.h"
#include "gui/machine/model.h"
#include "gui/monitor/monitor.h"
#include "gui/scope/journal-model.h"
#include "gui/widgets/dialogs.h"
#include "journal/journal.h"
#include "journal/support.h"

/* Copies of all that the thread needs. */
typedef struct {
    Rd6Machine *machine; /* may be NULL */
    char *path, *folder;
    GArray *axes;
    GPtrArray *scribes;
} Job;

static void clear_axis(gpointer data)
{
    const Rd6Support *axis = data;

    g_free((gpointer)axis->snapshot);
    rd6_frame_ring_free((Rd6FrameRing *)axis->frames);
}

static void job_free(gpointer data)
{
    Job *job = data;

    g_clear_pointer(&job->machine, rd6_machine_unref);
    g_array_unref(job->axes);
    g_ptr_array_unref(job->scribes);
    g_free(job->folder);
    g_free(job->path);
    g_free(job);
}

static void run_job(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Job *job = data;
    const Rd6Support *axes = &g_array_index(job->axes, Rd6Support, 0);
    GError *error = NULL;

    for (guint i = 0; i < job->scribes->len; i++)
        rd6_scribe_wait(job->scribes->pdata[i]);
    if (job->machine != NULL
            ? rd6_support_save_machine(axes, job->axes->len, job->machine->text, job->path, &error)
            : rd6_support_save(axes, job->path, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_saved(GObject *workspace, GAsyncResult *result, gpointer data)
{
    const Job *job = g_task_get_task_data(G_TASK(result));
    g_autofree char *name = g_filename_display_basename(job->path);
    g_autofree char *text = g_strdup_printf(_("Saved %s"), name);
    g_autoptr(GError) error = NULL;

    if (rd6_dialogs_get_main() == NULL)
        return;
    if (g_task_propagate_boolean(G_TASK(result), &error))
        rd6_workspace_toast(RD6_WORKSPACE(workspace), text);
    else
        rd6_alert(_("The Support File Was Not Saved"), error->message, NULL, NULL);
}

static void add_axis(Job *job, Rd6Context *context, const char *name)
{
    Rd6JournalModel *journal = rd6_journal_model_get(context);
    gboolean is_demo = rd6_journal_model_is_demo(journal);
    Rd6Support axis = {g_memdup2(rd6_context_get_snapshot(context), sizeof(Rd6Snapshot)),
                       rd6_clock_real(),
                       is_demo,
                       rd6_frame_ring_copy(rd6_monitor_get_kept(rd6_monitor_get(context))),
                       is_demo ? NULL : job->folder,
                       name};

    g_array_append_val(job->axes, axis);
    g_ptr_array_add(job->scribes, rd6_scribe_ref(rd6_journal_model_get_scribe(journal)));
}

static void add_machine(Job *job, Rd6MachineModel *model)
{
    Rd6Workspace *workspace = rd6_machine_model_get_state(model)->workspace;
    g_autofree const Rd6Snapshot **state = rd6_machine_model_look(model);

    /* The window's first unit is not connected now, like an axis that is not plugged in. */
    for (guint axis = 0; axis < job->machine->n_axes; axis++)
        add_axis(job,
                 state[axis] != NULL ? rd6_machine_model_get_context(model, axis)
                                     : rd6_workspace_get_units(workspace)->pdata[0],
                 job->machine->axes[axis].name);
}

static void on_chosen(const char *path, gpointer data)
{
    g_autoptr(Rd6Workspace) workspace = data;

    if (path == NULL || rd6_dialogs_get_main() == NULL)
        return;

    Rd6MachineModel *model = rd6_machine_model_get(workspace);
    Rd6Machine *machine = rd6_machine_model_get_state(model)->machine;
    g_autoptr(GTask) task = g_task_new(workspace, NULL, on_saved, NULL);
    Job *job = g_new(Job, 1);

    *job = (Job){machine != NULL ? rd6_machine_ref(machine) : NULL, g_strdup(path),
                 rd6_user_journal_folder(), g_array_new(FALSE, FALSE, sizeof(Rd6Support)),
                 g_ptr_array_new_with_free_func((GDestroyNotify)rd6_scribe_unref)};
    g_array_set_clear_func(job->axes, clear_axis);
    if (machine != NULL)
        add_machine(job, model);
    else
        add_axis(job, rd6_workspace_get_subject(workspace), NULL);
    g_task_set_task_data(task, job, job_free);
    g_task_run_in_thread(task, run_job);
}

void rd6_support_file_save(Rd6Workspace *workspace)
{
    g_autofree char *name = rd6_support_suggest_name();

    rd6_choose_file_to_save(
        &(Rd6FileRequest){_("Save Support File"), _("ZIP archives"), ".zip", name}, on_chosen,
        g_object_ref(workspace));
}
