#include "gui/parameters/long-reading.h"

#include "base/i18n.h"
#include "gui/parameters/document.h"
#include "gui/parameters/writer.h"
#include "parameters/backup.h"

typedef struct {
    char *path;        /* of a backup */
    Rd6ParamFile file; /* to compare: only its values and its listing */
    void (*then)(Rd6Context *context);
    GCancellable *cancellable;
    guint done, total; /* atomic */
    GArray *rest;
} Job;

struct _Rd6LongReading {
    GObject parent_instance;
    Rd6Context *context;
    Job *job; /* the session's; NULL if none runs */
    GArray *rest;
    gboolean disposed;
};

static void free_job(gpointer data)
{
    Job *job = data;

    g_free(job->path);
    g_clear_pointer(&job->file.listing, g_array_unref);
    g_clear_pointer(&job->rest, g_array_unref);
    g_object_unref(job->cancellable);
    g_free(job);
}

static void note_progress(guint done, guint total, gpointer data)
{
    Job *job = data;

    g_atomic_int_set(&job->done, done);
    g_atomic_int_set(&job->total, total);
}

static Rd6JobResult run_job(Rd6Unit *unit, gpointer data, GError **error)
{
    Job *job = data;
    Rd6ListingProgress progress = {note_progress, job, job->cancellable};

    if (job->path == NULL) {
        job->rest = rd6_param_file_compare_rest(&job->file, unit, &progress, error);
        return rd6_job_result(job->rest != NULL);
    }

    g_autoptr(Rd6ParamFile) file = rd6_backup_read(unit, &progress, error);
    return rd6_job_result(file != NULL && rd6_param_file_save(file, job->path, error));
}

static void tell_backup(Rd6LongReading *self, const char *path)
{
    g_autofree char *shown = g_filename_display_name(path);
    g_autofree char *text = g_strdup_printf(_("The present parameters are backed up in %s"), shown);

    rd6_param_writer_tell(rd6_param_writer_get(self->context), text);
}

static void on_done(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6LongReading) self = data;
    g_autoptr(GError) error = NULL;
    Job *job = g_steal_pointer(&self->job);
    gboolean done = rd6_session_finish(RD6_SESSION(session), result, &error);

    if (self->disposed)
        return;
    if (!done && job->path != NULL)
        g_prefix_error(&error, "%s ", _("No backup was saved."));
    if (!done) {
        rd6_param_writer_report(rd6_param_writer_get(self->context), error);
    } else if (job->path != NULL) {
        tell_backup(self, job->path);
    } else if (!g_cancellable_is_cancelled(job->cancellable)) {
        self->rest = g_array_ref(job->rest);
        if (job->then != NULL)
            job->then(self->context);
    }
    g_signal_emit_by_name(self, "changed");
}

static void start(Rd6LongReading *self, Job job)
{
    job.cancellable = g_cancellable_new();
    self->job = g_memdup2(&job, sizeof job);
    rd6_param_writer_report(rd6_param_writer_get(self->context), NULL);
    rd6_session_run_async(rd6_context_get_session(self->context), run_job, self->job, free_job,
                          NULL, on_done, g_object_ref(self));
    g_signal_emit_by_name(self, "changed");
}

void rd6_long_reading_back_up(Rd6LongReading *self, const char *path)
{
    if (self->job == NULL)
        start(self, (Job){.path = g_strdup(path)});
}

void rd6_long_reading_compare(Rd6LongReading *self, void (*then)(Rd6Context *context))
{
    const Rd6ParamFile *file = rd6_param_document_get_file(rd6_param_document_get(self->context));
    Job job = {.file.values = file->values, .then = then};

    if (!rd6_model_can(file->values.to.model, RD6_CAN_BROWSE, NULL)) {
        if (then != NULL)
            then(self->context);
        return;
    }
    if (self->job != NULL)
        return;
    g_clear_pointer(&self->rest, g_array_unref);
    job.file.listing = file->listing != NULL ? g_array_ref(file->listing) : NULL;
    start(self, job);
}

void rd6_long_reading_cancel(Rd6LongReading *self)
{
    if (self->job != NULL)
        g_cancellable_cancel(self->job->cancellable);
}

gboolean rd6_long_reading_get_progress(Rd6LongReading *self, guint *done, guint *total)
{
    if (self->job == NULL)
        return FALSE;
    *done = g_atomic_int_get(&self->job->done);
    *total = g_atomic_int_get(&self->job->total);
    return TRUE;
}

const GArray *rd6_long_reading_get_rest(Rd6LongReading *self)
{
    return self->rest;
}

/* A comparison holds for one file and one unit. */
static void forget_comparison(Rd6LongReading *self)
{
    if (self->job != NULL && self->job->path == NULL)
        rd6_long_reading_cancel(self);
    g_clear_pointer(&self->rest, g_array_unref);
    g_signal_emit_by_name(self, "changed");
}

static void on_event(Rd6LongReading *self, const Rd6Event *event)
{
    if (event->kind == RD6_EVENT_DISCONNECTED)
        forget_comparison(self);
}

static void dispose(Rd6LongReading *self)
{
    self->disposed = TRUE;
    rd6_long_reading_cancel(self);
    g_clear_pointer(&self->rest, g_array_unref);
}

static void setup(Rd6LongReading *self)
{
    rd6_signal_connect(rd6_param_document_get(self->context), "replaced", forget_comparison, self);
    rd6_signal_connect(rd6_context_get_session(self->context), "event", on_event, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6LongReading, rd6_long_reading, setup, dispose, NULL)
