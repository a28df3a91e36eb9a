#include "journal/scribe.h"

#include "base/i18n.h"
#include "files/writer-system.h"
#include "record/trace-file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* What may wait in memory. Events still find room when readings no longer do. */
#define READINGS_QUEUE_BYTES RD6_MIB(2)
#define QUEUE_BYTES RD6_MIB(3)
#define RETRY_US RD6_MS(1000)

typedef struct {
    char *key;
    Rd6JournalKind kind;
    char *text;      /* the line, or the name of the trace file */
    GArray *samples; /* NULL for a line */
    gint64 origin_us;
    gsize bytes;
    Rd6Legend legend; /* of the samples */
} Job;

struct Rd6Scribe {
    char *folder;

    GMutex mutex;
    GCond changed;
    GQueue waiting;
    gsize bytes;          /* of the jobs that wait or were refused */
    gint64 busy_since_us; /* 0 while the thread does not use the disk */
    gboolean is_writing, must_retry, has_thread, ended;
    int failure; /* an errno, or 0 */

    /* The thread's own. */
    GQueue refused;
    char *broken;         /* a trace file that lacks rows, and so takes no more */
    GHashTable *unsynced; /* paths */
};

static void job_free(gpointer data)
{
    Job *job = data;

    g_free(job->key);
    g_free(job->text);
    g_clear_pointer(&job->samples, g_array_unref);
    g_free(job);
}

Rd6Scribe *rd6_scribe_new(const char *folder)
{
    Rd6Scribe *self = g_atomic_rc_box_new0(Rd6Scribe);

    self->folder = g_strdup(folder);
    self->unsynced = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_mutex_init(&self->mutex);
    g_cond_init(&self->changed);
    return self;
}

static void scribe_clear(gpointer data)
{
    Rd6Scribe *self = data;

    g_queue_clear_full(&self->refused, job_free);
    g_hash_table_unref(self->unsynced);
    g_free(self->broken);
    g_free(self->folder);
    g_mutex_clear(&self->mutex);
    g_cond_clear(&self->changed);
}

Rd6Scribe *rd6_scribe_ref(Rd6Scribe *self)
{
    return g_atomic_rc_box_acquire(self);
}

void rd6_scribe_unref(Rd6Scribe *self)
{
    g_atomic_rc_box_release_full(self, scribe_clear);
}

/* --- On the thread, without the lock. Those that give an int give an errno, or 0. --- */

/* One write, so that another program's record cannot come into the middle of it. The file is not
 * held open, since another program may have to remove it. */
static int append(Rd6Scribe *self, const char *path, const GString *text)
{
    gboolean is_new = !g_file_test(path, G_FILE_TEST_EXISTS);
    g_autofree char *axis_folder = g_path_get_dirname(path);

    if (is_new && g_mkdir_with_parents(axis_folder, 0700) != 0)
        return errno;

    int fd = rd6_writer_system_open_to_append(path);
    if (fd < 0)
        return errno;

    gssize written = write(fd, text->str, (unsigned)text->len);
    int failure = written < 0 ? errno : (gsize)written < text->len ? ENOSPC : 0;
    if (close(fd) != 0 && failure == 0)
        failure = errno;
    if (is_new)
        rd6_journal_prune(self->folder, path);
    return failure;
}

/* The line end comes first, so that whatever a failed write has left stays on a line of its own. */
static int write_line(Rd6Scribe *self, const Job *job)
{
    g_autofree char *axis_folder = g_build_filename(self->folder, job->key, NULL);
    g_autofree char *path = rd6_journal_find_part(axis_folder, job->kind);
    g_autoptr(GString) text = g_string_append(g_string_new("\n"), job->text);
    int failure = append(self, path, text);

    if (failure == 0 && job->kind == RD6_JOURNAL_FAULTS)
        g_hash_table_add(self->unsynced, g_steal_pointer(&path));
    return failure;
}

static int write_readings(Rd6Scribe *self, const Job *job)
{
    g_autofree char *path = g_build_filename(self->folder, job->key, job->text, NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    gboolean is_first = g_array_index(job->samples, Rd6Sample, 0).time_us == job->origin_us;

    if (is_first) {
        rd6_trace_file_add_heading(text, &job->legend);
        g_string_append_c(text, '\n');
    }
    for (guint i = 0; i < job->samples->len; i++) {
        rd6_trace_file_add_row(text, &job->legend, &g_array_index(job->samples, Rd6Sample, i),
                               job->origin_us);
        g_string_append_c(text, '\n');
    }

    int failure = append(self, path, text);
    if (failure != 0) {
        g_free(self->broken);
        self->broken = g_strdup(job->text);
    } else if (is_first) {
        g_hash_table_add(self->unsynced, g_steal_pointer(&path));
    }
    return failure;
}

/* A fault may be the first sign of a power cut that reaches the computer too. */
static gboolean sync_file(gpointer path, gpointer value, gpointer data)
{
    g_autofree char *axis_folder = g_path_get_dirname(path);
    /* Opening would bring back a file that was removed meanwhile. */
    int fd =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? rd6_writer_system_open_to_append(path) : -1;

    if (fd >= 0) {
        g_fsync(fd);
        close(fd);
        rd6_writer_system_sync_folder(axis_folder);
    }
    return TRUE;
}

/* --- On the thread, with the lock --- */

static void leave_lock(Rd6Scribe *self)
{
    self->busy_since_us = g_get_monotonic_time();
    g_mutex_unlock(&self->mutex);
}

static void take_lock(Rd6Scribe *self)
{
    g_mutex_lock(&self->mutex);
    self->busy_since_us = 0;
}

/* Takes `job`, unless it is a line that was refused. */
static gboolean try_job(Rd6Scribe *self, Job *job)
{
    if (job->samples == NULL || g_strcmp0(job->text, self->broken) != 0) {
        leave_lock(self);
        int failure = job->samples != NULL ? write_readings(self, job) : write_line(self, job);
        take_lock(self);

        if (failure != 0 || job->samples == NULL)
            self->failure = failure;
        if (failure != 0 && job->samples == NULL)
            return FALSE;
    }
    self->bytes -= job->bytes;
    job_free(job);
    return TRUE;
}

static void write_waiting(Rd6Scribe *self)
{
    Job *job = g_queue_pop_head(&self->waiting);

    self->is_writing = TRUE;
    self->must_retry = FALSE;
    if (job != NULL && job->samples != NULL)
        try_job(self, job);
    else if (job != NULL)
        g_queue_push_tail(&self->refused, job);
    while (self->refused.length > 0 && try_job(self, g_queue_peek_head(&self->refused)))
        g_queue_pop_head(&self->refused);
    self->is_writing = FALSE;
    g_cond_broadcast(&self->changed);
}

static gpointer run(gpointer data)
{
    Rd6Scribe *self = data;

    g_mutex_lock(&self->mutex);
    for (;;) {
        if (self->waiting.length > 0 || self->must_retry) {
            write_waiting(self);
        } else if (g_hash_table_size(self->unsynced) > 0) {
            leave_lock(self);
            g_hash_table_foreach_remove(self->unsynced, sync_file, NULL);
            take_lock(self);
        } else if (self->ended) {
            break;
        } else if (self->refused.length == 0) {
            g_cond_wait(&self->changed, &self->mutex);
        } else if (!g_cond_wait_until(&self->changed, &self->mutex,
                                      g_get_monotonic_time() + RETRY_US)) {
            self->must_retry = TRUE;
        }
    }
    g_mutex_unlock(&self->mutex);
    rd6_scribe_unref(self);
    return NULL;
}

/* --- The callers' side --- */

static gboolean add(Rd6Scribe *self, Job job, gsize limit)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);
    Job *copy = g_memdup2(&job, sizeof job);

    copy->bytes += sizeof job + strlen(job.text);
    if (self->bytes + copy->bytes > limit) {
        job_free(copy);
        return FALSE;
    }
    self->bytes += copy->bytes;
    g_queue_push_tail(&self->waiting, copy);
    if (!self->has_thread)
        g_thread_unref(g_thread_new("journal", run, rd6_scribe_ref(self)));
    self->has_thread = TRUE;
    g_cond_broadcast(&self->changed);
    return TRUE;
}

void rd6_scribe_add_line(Rd6Scribe *self, const char *key, Rd6JournalKind kind, const char *line)
{
    add(self, (Job){g_strdup(key), kind, g_strdup(line)}, QUEUE_BYTES);
}

gboolean rd6_scribe_add_readings(Rd6Scribe *self, const char *key, const char *name,
                                 const Rd6Trace *trace, gsize first, gint64 origin_us)
{
    guint count = (guint)(rd6_trace_get_count(trace) - first);
    GArray *samples = g_array_sized_new(FALSE, FALSE, sizeof(Rd6Sample), count);

    for (guint i = 0; i < count; i++)
        g_array_append_vals(samples, rd6_trace_get(trace, first + i), 1);
    return add(self,
               (Job){g_strdup(key), RD6_JOURNAL_READINGS, g_strdup(name), samples, origin_us,
                     count * sizeof(Rd6Sample), *rd6_trace_get_legend(trace)},
               READINGS_QUEUE_BYTES);
}

static gboolean is_stuck(Rd6Scribe *self)
{
    return self->busy_since_us != 0 &&
           g_get_monotonic_time() - self->busy_since_us >= RD6_SCRIBE_PATIENCE_US;
}

static gboolean has_work(Rd6Scribe *self)
{
    return self->waiting.length > 0 || self->must_retry || self->is_writing;
}

void rd6_scribe_wait(Rd6Scribe *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    self->must_retry |= self->failure != 0 && !self->ended;
    g_cond_broadcast(&self->changed);
    while (has_work(self) && !is_stuck(self))
        g_cond_wait_until(&self->changed, &self->mutex, g_get_monotonic_time() + RD6_MS(100));
}

gboolean rd6_scribe_check(Rd6Scribe *self, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    if (has_work(self) && is_stuck(self))
        return rd6_file_fail(error, self->folder, 0,
                             _("The journal cannot be saved: the disk does not respond."));
    if (self->failure == ENOSPC)
        return rd6_file_fail(error, self->folder, 0,
                             _("The journal cannot be saved: the disk is full."));
    return self->failure == 0 ||
           rd6_file_fail(error, self->folder, 0, _("The journal cannot be saved: %s."),
                         g_strerror(self->failure));
}

void rd6_scribe_end(Rd6Scribe *self)
{
    g_mutex_lock(&self->mutex);
    self->ended = TRUE;
    g_cond_broadcast(&self->changed);
    g_mutex_unlock(&self->mutex);
    rd6_scribe_unref(self);
}
