#include "gui/scope/journal-model.h"

#include "base/i18n.h"
#include "journal/journal.h"
#include "record/history.h"

/* Each axis of a machine holds its own view, and a full journal takes 4 MB. */
#define KEPT_IN_MACHINE 500

struct _Rd6JournalModel {
    GObject parent_instance;
    Rd6Context *context; /* NULL once it is gone */
    char *folder;
    Rd6Journal *journal;
    gboolean is_demo; /* the latest connection */

    Rd6JournalKey key; /* of `view` */
    Rd6JournalView *view;
    gboolean is_reading, has_news, must_read;
};

/* What a thread needs in order to read the journal. */
typedef struct {
    Rd6Scribe *scribe;
    char *folder;
    Rd6JournalKey key;
    guint kept; /* of each kind of event; 0 for all */
    Rd6JournalView *view;
} Job;

static void job_free(gpointer data)
{
    Job *job = data;

    rd6_scribe_unref(job->scribe);
    g_clear_pointer(&job->view, rd6_journal_view_unref);
    g_free(job->folder);
    g_free(job);
}

static void run_job(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Job *job = data;

    rd6_scribe_wait(job->scribe);
    job->view = rd6_journal_read(job->folder, &job->key, G_MININT64);
    if (job->kept > 0)
        rd6_journal_view_trim(job->view, job->kept);
    g_task_return_boolean(task, TRUE);
}

static void start_job(Rd6JournalModel *self, Job *job, GAsyncReadyCallback done)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, done, NULL);

    job->scribe = rd6_scribe_ref(rd6_journal_get_scribe(self->journal));
    job->folder = rd6_journal_model_is_demo(self) ? NULL : g_strdup(self->folder);
    g_task_set_task_data(task, job, job_free);
    g_task_run_in_thread(task, run_job);
}

gboolean rd6_journal_model_is_demo(Rd6JournalModel *self)
{
    return rd6_workspace_get_sim(rd6_context_get_workspace(self->context)) != NULL ||
           (self->is_demo && *self->key.text != '\0');
}

gboolean rd6_journal_model_has_all_axes(Rd6JournalModel *self)
{
    return *self->key.text == '\0';
}

static void on_read(GObject *object, GAsyncResult *result, gpointer data)
{
    Rd6JournalModel *self = RD6_JOURNAL_MODEL(object);
    Job *job = g_task_get_task_data(G_TASK(result));

    self->is_reading = FALSE;
    if (self->context == NULL)
        return;
    if (g_str_equal(job->key.text, self->key.text)) {
        g_clear_pointer(&self->view, rd6_journal_view_unref);
        self->view = g_steal_pointer(&job->view);
    }
    g_signal_emit_by_name(self, "changed");
}

Rd6JournalView *rd6_journal_model_get_view(Rd6JournalModel *self)
{
    if ((self->view == NULL || self->must_read) && !self->is_reading) {
        Job *job = g_new0(Job, 1);

        job->key = self->key;
        job->kept = rd6_context_get_share(self->context) > 1 ? KEPT_IN_MACHINE : 0;
        self->is_reading = TRUE;
        self->has_news = self->must_read = FALSE;
        start_job(self, job, on_read);
    }
    return self->view;
}

const Rd6JournalView *rd6_journal_model_get_own_view(Rd6JournalModel *self)
{
    return rd6_journal_model_has_all_axes(self) ? NULL : self->view;
}

void rd6_journal_model_refresh(Rd6JournalModel *self)
{
    /* Other programs may have written for the other axes. */
    self->must_read |= self->has_news || rd6_journal_model_has_all_axes(self);
}

Rd6Scribe *rd6_journal_model_get_scribe(Rd6JournalModel *self)
{
    return rd6_journal_get_scribe(self->journal);
}

/* Without a reading the journal does not know the axis, and so keeps none of its events either.
 * The demo's last readings may still come after the user has left it. */
static void on_reading(Rd6JournalModel *self, const Rd6Snapshot *snapshot)
{
    self->is_demo |= rd6_workspace_get_sim(rd6_context_get_workspace(self->context)) != NULL ||
                     g_str_equal(snapshot->port, _("Simulator"));
    if (!self->is_demo)
        rd6_journal_add_reading(self->journal, snapshot);
}

static void on_event(Rd6JournalModel *self, const Rd6Event *event)
{
    if (event->kind == RD6_EVENT_CONNECTED) {
        self->is_demo = FALSE;
        g_clear_pointer(&self->view, rd6_journal_view_unref);
    }
    rd6_journal_add_event(self->journal, event);
    self->has_news = TRUE;
    self->must_read |= rd6_event_is_fault(event);
}

/* An axis's journal is read at once, so that a report has it. */
static void on_changed(Rd6JournalModel *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    Rd6JournalKey key =
        snapshot->link != RD6_LINK_CLOSED ? rd6_journal_key(snapshot) : (Rd6JournalKey){""};
    g_autoptr(GError) error = NULL;

    if (!g_str_equal(key.text, self->key.text) || key.is_unique != self->key.is_unique) {
        self->key = key;
        g_clear_pointer(&self->view, rd6_journal_view_unref);
        g_signal_emit_by_name(self, "changed");
    }
    if (self->view == NULL && *key.text != '\0' && !rd6_journal_model_is_demo(self))
        rd6_journal_model_get_view(self);
    if (!rd6_journal_check(self->journal, FALSE, &error))
        rd6_context_toast(self->context, "%s", error->message);
}

static void dispose(Rd6JournalModel *self)
{
    self->context = NULL;
    g_clear_pointer(&self->journal, rd6_journal_free);
    g_clear_pointer(&self->view, rd6_journal_view_unref);
    g_clear_pointer(&self->folder, g_free);
}

static void setup(Rd6JournalModel *self)
{
    Rd6Session *session = rd6_context_get_session(self->context);

    self->folder = rd6_user_journal_folder();
    self->journal = rd6_journal_new(self->folder, rd6_clock_real());
    rd6_signal_connect(session, "reading", on_reading, self);
    rd6_signal_connect(session, "event", on_event, self);
    rd6_signal_connect(self->context, "changed", on_changed, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6JournalModel, rd6_journal_model, setup, dispose, NULL)
