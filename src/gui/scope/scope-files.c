/* The model's reading and writing of files, on a thread so that the window stays alive. */
#include "gui/scope/scope.h"

#include "base/i18n.h"
#include "files/writer.h"
#include "gui/context.h"
#include "journal/reader.h"
#include "record/trace-file.h"

#define CANCELLABLE "rd6-file-cancellable"

/* With neither a trace nor bytes to save, the file is opened. */
typedef struct {
    char *path;
    Rd6Trace *trace;
    GBytes *bytes;
    Rd6Capture *opened;
    Rd6Event event; /* with `axis`: the file holds the readings around it */
    char *axis;
} FileJob;

static void file_job_free(gpointer data)
{
    FileJob *job = data;

    g_free(job->path);
    g_free(job->axis);
    g_clear_pointer(&job->trace, rd6_trace_free);
    g_clear_pointer(&job->bytes, g_bytes_unref);
    rd6_capture_set(&job->opened, NULL);
    g_free(job);
}

static gboolean do_job(FileJob *job, GCancellable *cancellable, GError **error)
{
    if (job->trace != NULL)
        return rd6_trace_file_save(job->trace, job->path, cancellable, error);
    if (job->bytes != NULL) {
        return rd6_file_save(job->path, g_bytes_get_data(job->bytes, NULL),
                             (gssize)g_bytes_get_size(job->bytes), error);
    }
    if (job->axis != NULL) {
        job->opened =
            rd6_journal_recall(&(Rd6JournalEntry){job->event, .readings = job->path}, error);
        return job->opened != NULL;
    }

    Rd6Trace *trace = rd6_trace_file_load(job->path, cancellable, error);
    if (trace == NULL)
        return FALSE;
    job->opened = rd6_capture_new(RD6_CAPTURE_FILE, trace, rd6_trace_get_span(trace).from_us, NULL);
    return TRUE;
}

static void run_job(GTask *task, gpointer scope, gpointer job, GCancellable *cancellable)
{
    GError *error = NULL;

    if (do_job(job, cancellable, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_done(GObject *object, GAsyncResult *result, gpointer data)
{
    Rd6Scope *self = RD6_SCOPE(object);
    Rd6ScopeState *state = rd6_scope_get_state(self);
    FileJob *job = g_task_get_task_data(G_TASK(result));
    g_autofree char *name = g_filename_display_basename(job->path);

    state->file_job = NULL;
    g_clear_error(&state->file_error);
    if (!g_task_propagate_boolean(G_TASK(result), &state->file_error)) {
        if (state->file_error->code == RD6_ERROR_STOPPED)
            g_clear_error(&state->file_error);
    } else if (job->axis != NULL) {
        g_free(state->event_axis);
        state->event_axis = g_steal_pointer(&job->axis);
        state->event = (Rd6HistoryEntry){.event = job->event};
        rd6_scope_show_capture(self, job->opened);
    } else if (job->opened != NULL) {
        rd6_scope_adopt(self, job->opened);
        rd6_scope_show_capture(self, job->opened);
    } else {
        rd6_context_toast(rd6_context_of(self), _("Saved %s"), name);
    }
    rd6_scope_changed(self);
}

static void start_job(Rd6Scope *self, FileJob *job, const char *description)
{
    Rd6ScopeState *state = rd6_scope_get_state(self);

    g_clear_error(&state->file_error);
    if (state->file_job != NULL) {
        rd6_context_toast(rd6_context_of(self), "%s",
                          _("Another file is still being opened or saved. Try again afterwards."));
        file_job_free(job);
        return;
    }

    GCancellable *cancellable = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(self, cancellable, on_done, NULL);
    g_object_set_data_full(G_OBJECT(self), CANCELLABLE, cancellable, g_object_unref);
    g_task_set_check_cancellable(task, FALSE);
    g_task_set_task_data(task, job, file_job_free);
    g_task_run_in_thread(task, run_job);
    state->file_job = description;
    rd6_scope_changed(self);
}

static FileJob *file_job_new(const char *path, Rd6Trace *trace, GBytes *bytes)
{
    return g_memdup2(&(FileJob){g_strdup(path), trace, bytes}, sizeof(FileJob));
}

void rd6_scope_open(Rd6Scope *self, const char *path)
{
    start_job(self, file_job_new(path, NULL, NULL), N_("Opening the trace…"));
}

void rd6_scope_open_entry(Rd6Scope *self, const Rd6JournalEntry *entry)
{
    FileJob *job = file_job_new(entry->readings, NULL, NULL);

    job->event = entry->event;
    job->axis = rd6_journal_entry_describe_axis(entry);
    start_job(self, job, N_("Opening the trace…"));
}

void rd6_scope_save_trace(Rd6Scope *self, Rd6Trace *trace, const char *path)
{
    start_job(self, file_job_new(path, trace, NULL), N_("Saving the trace…"));
}

void rd6_scope_save_bytes(Rd6Scope *self, GBytes *bytes, const char *path)
{
    start_job(self, file_job_new(path, NULL, g_bytes_ref(bytes)), N_("Saving the picture…"));
}

void rd6_scope_cancel_file(Rd6Scope *self)
{
    g_cancellable_cancel(g_object_get_data(G_OBJECT(self), CANCELLABLE));
}
