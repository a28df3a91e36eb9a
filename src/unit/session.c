/* Passes jobs to the bus's thread, and what happens there to the main loop. */
#include "unit/session-private.h"

#include "base/error.h"
#include "base/i18n.h"

#define TICK_MS 250
#define RENEW_MS (RD6_JOG_LEASE_MS / 5)
/* Some minutes of traffic. Past it a frozen main loop loses frames and readings, not memory. */
#define MAX_WAITING_NEWS 20000

typedef enum {
    NEWS_CHANGED,
    NEWS_READING,
    NEWS_FRAME,
    NEWS_EVENT,
    NEWS_SCAN_FOUND,
    NEWS_SCAN_PROGRESS,
    N_SIGNALS,
    NEWS_JOB_ENDED = N_SIGNALS,
} NewsKind;

typedef struct {
    NewsKind kind;
    gpointer payload;
} News;

typedef struct {
    GTask *task;
    Rd6Job func;
    gpointer data;
    GDestroyNotify destroy;
    guint ticket;
    gboolean started;
    GError *error;
} Job;

struct _Rd6Session {
    GObject parent_instance;
    Rd6Unit *unit;
    Rd6Worker *worker;
    GAsyncQueue *news; /* from its thread */
    gboolean dropped_reading;

    /* The main loop's. */
    GMainContext *context;
    GSource *news_source, *tick, *renewal;
    GCancellable *scan;
    Rd6Snapshot snapshot;
};

G_DEFINE_FINAL_TYPE(Rd6Session, rd6_session, G_TYPE_OBJECT)

static guint signals[N_SIGNALS];

/* --- On the bus's thread --- */

static void send_news(Rd6Session *self, NewsKind kind, gpointer payload)
{
    g_async_queue_push(self->news, g_memdup2(&(News){kind, payload}, sizeof(News)));
    g_source_set_ready_time(self->news_source, 0);
}

static gboolean is_backed_up(Rd6Session *self)
{
    return g_async_queue_length(self->news) >= MAX_WAITING_NEWS;
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    if (!is_backed_up(data))
        send_news(data, NEWS_FRAME, g_memdup2(frame, sizeof *frame));
}

static void on_reading(const Rd6Snapshot *snapshot, gpointer data)
{
    Rd6Session *self = data;
    gboolean dropped = self->dropped_reading;

    self->dropped_reading = is_backed_up(self);
    if (self->dropped_reading)
        return;

    Rd6Snapshot *copy = g_memdup2(snapshot, sizeof *snapshot);
    copy->reading.after_gap |= dropped;
    send_news(self, NEWS_READING, copy);
}

static void on_changed(const Rd6Snapshot *snapshot, gpointer data)
{
    if (!is_backed_up(data))
        send_news(data, NEWS_CHANGED, g_memdup2(snapshot, sizeof *snapshot));
}

static void on_event(const Rd6Event *event, gpointer data)
{
    send_news(data, NEWS_EVENT, g_memdup2(event, sizeof *event));
}

static void on_found(const Rd6Found *found, gpointer data)
{
    send_news(data, NEWS_SCAN_FOUND, g_memdup2(found, sizeof *found));
}

static void on_progress(const Rd6ScanProgress *progress, gpointer data)
{
    send_news(data, NEWS_SCAN_PROGRESS, g_memdup2(progress, sizeof *progress));
}

Rd6ScanObserver rd6_session_scan_observer(Rd6Session *self)
{
    return (Rd6ScanObserver){on_found, on_progress, on_frame, self};
}

static gboolean turn_job(gpointer data)
{
    Job *job = data;
    Rd6Session *self = g_task_get_source_object(job->task);

    if (!job->started && g_cancellable_is_cancelled(g_task_get_cancellable(job->task))) {
        rd6_set_error(&job->error, RD6_ERROR_STOPPED, _("Cancelled."));
    } else {
        job->started = TRUE;
        rd6_unit_use_ticket(self->unit, job->ticket);
        if (job->func(self->unit, job->data, &job->error) == RD6_JOB_AGAIN)
            return TRUE;
    }
    send_news(self, NEWS_CHANGED,
              g_memdup2(rd6_unit_get_snapshot(self->unit), sizeof(Rd6Snapshot)));
    send_news(self, NEWS_JOB_ENDED, job);
    return FALSE;
}

/* --- On the main loop --- */

static void finish_job(Job *job)
{
    g_autoptr(GTask) task = job->task;

    if (job->error != NULL)
        g_task_return_error(task, g_steal_pointer(&job->error));
    else
        g_task_return_boolean(task, TRUE);
}

static gboolean deliver_news(gpointer data)
{
    g_autoptr(Rd6Session) self = g_object_ref(data);
    gboolean changed = FALSE;

    g_source_set_ready_time(self->news_source, -1);
    for (int count = g_async_queue_length(self->news); count > 0; count--) {
        g_autofree News *news = g_async_queue_try_pop(self->news);
        if (news == NULL)
            break;
        if (news->kind == NEWS_JOB_ENDED) {
            g_signal_emit(self, signals[NEWS_CHANGED], 0);
            changed = FALSE;
            finish_job(news->payload);
            continue;
        }
        if (news->kind == NEWS_CHANGED || news->kind == NEWS_READING) {
            self->snapshot = *(Rd6Snapshot *)news->payload;
            changed = TRUE;
        }
        if (news->kind != NEWS_CHANGED)
            g_signal_emit(self, signals[news->kind], 0, news->payload);
        g_free(news->payload);
    }
    if (changed)
        g_signal_emit(self, signals[NEWS_CHANGED], 0);
    return G_SOURCE_CONTINUE;
}

static gboolean dispatch_news(GSource *source, GSourceFunc callback, gpointer data)
{
    return callback(data);
}

static gboolean on_tick(gpointer data)
{
    Rd6Session *self = data;

    if (self->snapshot.link != RD6_LINK_CLOSED)
        g_signal_emit(self, signals[NEWS_CHANGED], 0);
    return G_SOURCE_CONTINUE;
}

static GSource *attach(Rd6Session *self, GSource *source, GSourceFunc callback)
{
    g_source_set_callback(source, callback, self, NULL);
    g_source_attach(source, self->context);
    return source;
}

static void clear_source(GSource **source)
{
    if (*source != NULL)
        g_source_destroy(*source);
    g_clear_pointer(source, g_source_unref);
}

static gboolean on_renewal(gpointer data)
{
    return rd6_unit_renew_jog(((Rd6Session *)data)->unit);
}

void rd6_session_hold_jog(Rd6Session *self, Rd6Direction direction)
{
    clear_source(&self->renewal);
    rd6_unit_lease_jog(self->unit, direction);
    self->renewal = attach(self, g_timeout_source_new(RENEW_MS), on_renewal);
}

void rd6_session_end_jog(Rd6Session *self)
{
    rd6_unit_end_jog(self->unit);
    clear_source(&self->renewal);
}

void rd6_session_stop(Rd6Session *self)
{
    rd6_unit_request_stop(self->unit);
    rd6_session_end_jog(self);
}

void rd6_session_emergency(Rd6Session *self)
{
    rd6_unit_request_emergency(self->unit);
    rd6_session_end_jog(self);
}

void rd6_session_leave_unit(Rd6Session *self, GCancellable *next_scan)
{
    rd6_session_stop(self);
    if (self->scan != next_scan)
        g_cancellable_cancel(self->scan);
    g_set_object(&self->scan, next_scan);
}

const Rd6Snapshot *rd6_session_get_snapshot(Rd6Session *self)
{
    return &self->snapshot;
}

static void job_free(gpointer data)
{
    Job *job = data;

    if (job->destroy != NULL)
        job->destroy(job->data);
    g_free(job);
}

void rd6_session_run_async(Rd6Session *self, Rd6Job job, gpointer data, GDestroyNotify destroy,
                           GCancellable *cancellable, GAsyncReadyCallback callback,
                           gpointer user_data)
{
    Job *queued = g_new(Job, 1);

    *queued = (Job){g_task_new(self, cancellable, callback, user_data), job, data, destroy,
                    rd6_unit_take_ticket(self->unit)};
    /* What was done on the unit is reported as done, even if it was cancelled too late. */
    g_task_set_check_cancellable(queued->task, FALSE);
    g_task_set_task_data(queued->task, queued, job_free);
    rd6_worker_push(self->worker, turn_job, queued);
}

gpointer rd6_session_get_job_data(GAsyncResult *result)
{
    return ((Job *)g_task_get_task_data(G_TASK(result)))->data;
}

gboolean rd6_session_finish(Rd6Session *self, GAsyncResult *result, GError **error)
{
    g_return_val_if_fail(g_task_is_valid(result, self), FALSE);
    return g_task_propagate_boolean(G_TASK(result), error);
}

static void news_free(gpointer data)
{
    g_free(((News *)data)->payload);
    g_free(data);
}

/* Every job holds a reference, so none is left by now. */
static void rd6_session_finalize(GObject *object)
{
    Rd6Session *self = RD6_SESSION(object);

    rd6_session_stop(self);
    rd6_worker_remove(self->worker, self->unit);
    rd6_worker_unref(self->worker);
    rd6_unit_free(self->unit);
    clear_source(&self->news_source);
    clear_source(&self->tick);
    g_clear_object(&self->scan);
    g_async_queue_unref(self->news);
    g_main_context_unref(self->context);
    G_OBJECT_CLASS(rd6_session_parent_class)->finalize(object);
}

static void rd6_session_class_init(Rd6SessionClass *klass)
{
    static const char *const names[N_SIGNALS] = {"changed", "reading",    "frame",
                                                 "event",   "scan-found", "scan-progress"};

    G_OBJECT_CLASS(klass)->finalize = rd6_session_finalize;
    for (int kind = 0; kind < N_SIGNALS; kind++) {
        signals[kind] =
            g_signal_new(names[kind], G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                         NULL, G_TYPE_NONE, kind == NEWS_CHANGED ? 0 : 1, G_TYPE_POINTER);
    }
}

static void rd6_session_init(Rd6Session *self)
{
    static GSourceFuncs news_funcs = {.dispatch = dispatch_news};
    Rd6Observer observer = {on_frame, on_reading, on_event, on_changed, self};

    self->unit = rd6_unit_new(rd6_clock_real(), &observer);
    self->snapshot = *rd6_unit_get_snapshot(self->unit);
    self->news = g_async_queue_new_full(news_free);
    self->context = g_main_context_ref_thread_default();
    self->news_source = attach(self, g_source_new(&news_funcs, sizeof(GSource)), deliver_news);
    self->tick = attach(self, g_timeout_source_new(TICK_MS), on_tick);
}

/* Takes the reference to `worker`. */
static Rd6Session *session_new(Rd6Worker *worker)
{
    Rd6Session *self = g_object_new(RD6_TYPE_SESSION, NULL);

    self->worker = worker;
    rd6_worker_add(worker, self->unit);
    return self;
}

Rd6Session *rd6_session_new(void)
{
    return session_new(rd6_worker_new());
}

Rd6Session *rd6_session_new_beside(Rd6Session *other)
{
    return session_new(rd6_worker_ref(other->worker));
}

Rd6Worker *rd6_session_get_worker(Rd6Session *self)
{
    return self->worker;
}
