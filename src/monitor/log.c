#include "monitor/log.h"

#include "base/i18n.h"
#include "base/number.h"
#include "files/writer.h"
#include "monitor/line.h"
#include "monitor/ring.h"

#define BATCH_FRAMES 64
#define GATHERING_MS 25

/* Shared by its owner and its thread, which may be stuck in a write long after the owner left. */
struct Rd6FrameLog {
    char *path;
    Rd6Clock *clock;

    GMutex lock;
    GCond changed;
    Rd6FrameRing *queue;
    guint64 next; /* the first serial number that the thread has neither taken nor missed */
    gboolean ending;
    Rd6FrameLogState state;
    GError *error;
};

typedef struct {
    guint64 lost_before;
    guint count;
    Rd6Frame frames[BATCH_FRAMES];
} Batch;

static void log_clear(gpointer data)
{
    Rd6FrameLog *log = data;

    g_free(log->path);
    g_mutex_clear(&log->lock);
    g_cond_clear(&log->changed);
    rd6_frame_ring_free(log->queue);
    g_clear_error(&log->error);
}

/* --- On the log's thread --- */

/* Counts the batch just written and waits for the next. FALSE at the end. */
static gboolean take_batch(Rd6FrameLog *log, Batch *batch)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&log->lock);

    log->state.opened = TRUE;
    log->state.written += batch->count;
    g_cond_broadcast(&log->changed);
    while (log->next == rd6_frame_ring_end(log->queue) && !log->ending)
        g_cond_wait(&log->changed, &log->lock);

    guint64 first = MAX(log->next, rd6_frame_ring_first(log->queue));
    batch->lost_before = first - log->next;
    batch->count = (guint)MIN(rd6_frame_ring_end(log->queue) - first, BATCH_FRAMES);
    for (guint i = 0; i < batch->count; i++)
        batch->frames[i] = *rd6_frame_ring_get(log->queue, first + i);
    log->next = first + batch->count;
    return batch->count > 0;
}

static gboolean write_file(Rd6FrameLog *log, GError **error)
{
    g_autoptr(Rd6Writer) writer = rd6_writer_new_log(log->path, error);
    g_autoptr(GString) text = g_string_new(NULL);
    Batch batch = {0};

    if (writer == NULL)
        return FALSE;
    while (take_batch(log, &batch)) {
        g_string_truncate(text, 0);
        if (batch.lost_before > 0) {
            g_string_append_printf(text, "# %s frames are missing here: the disk was too slow\n",
                                   rd6_integer_text((gint64)batch.lost_before).text);
        }
        for (guint i = 0; i < batch.count; i++)
            rd6_frame_append_line(text, &batch.frames[i], log->clock);
        /* The frames just before a crash are the ones that matter. */
        if (!rd6_writer_write(writer, text->str, (gssize)text->len, error) ||
            !rd6_writer_flush(writer, error))
            return FALSE;
        /* On another master's full line, waking for each frame would be most of the work. */
        if (batch.count < BATCH_FRAMES && batch.frames[0].heard)
            g_usleep(RD6_MS(GATHERING_MS));
    }
    return rd6_writer_finish(writer, error);
}

static gpointer run_thread(gpointer data)
{
    Rd6FrameLog *log = data;
    GError *error = NULL;

    write_file(log, &error);
    g_mutex_lock(&log->lock);
    log->error = error;
    log->ending = log->state.ended = TRUE;
    g_cond_broadcast(&log->changed);
    g_mutex_unlock(&log->lock);
    g_atomic_rc_box_release_full(log, log_clear);
    return NULL;
}

/* --- On the owner's thread --- */

Rd6FrameLog *rd6_frame_log_new(const char *path, Rd6Clock *clock, guint queue_length)
{
    Rd6FrameLog *log = g_atomic_rc_box_new0(Rd6FrameLog);

    log->path = g_strdup(path);
    log->clock = clock;
    log->queue = rd6_frame_ring_new(queue_length);
    g_mutex_init(&log->lock);
    g_cond_init(&log->changed);
    g_thread_unref(g_thread_new("rd6-frame-log", run_thread, g_atomic_rc_box_acquire(log)));
    return log;
}

void rd6_frame_log_free(Rd6FrameLog *log)
{
    rd6_frame_log_end(log);
    g_atomic_rc_box_release_full(log, log_clear);
}

void rd6_frame_log_add(Rd6FrameLog *log, const Rd6Frame *frame)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&log->lock);
    guint64 oldest = rd6_frame_ring_first(log->queue);

    if (log->ending)
        return;
    rd6_frame_ring_add(log->queue, frame);
    if (rd6_frame_ring_first(log->queue) > oldest && oldest >= log->next)
        log->state.lost++;
    g_cond_broadcast(&log->changed);
}

void rd6_frame_log_end(Rd6FrameLog *log)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&log->lock);

    log->ending = TRUE;
    g_cond_broadcast(&log->changed);
}

Rd6FrameLogState rd6_frame_log_get_state(Rd6FrameLog *log)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&log->lock);

    return log->state;
}

gboolean rd6_frame_log_check(Rd6FrameLog *log, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&log->lock);

    if (log->error != NULL) {
        g_propagate_error(error, g_error_copy(log->error));
        return FALSE;
    }
    return log->state.lost == 0 ||
           rd6_file_fail(error, log->path, 0, _("The disk is too slow. Frames left out: %s."),
                         rd6_integer_text((gint64)log->state.lost).text);
}

static gboolean wait_for(Rd6FrameLog *log, const gboolean *condition, guint patience_ms,
                         GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&log->lock);

    /* The thread signals each batch that it has written, which renews the patience. */
    while (!*condition && !log->state.ended) {
        if (!g_cond_wait_until(&log->changed, &log->lock,
                               g_get_monotonic_time() + RD6_MS(patience_ms)) &&
            !*condition && !log->state.ended)
            return rd6_file_fail(error, log->path, 0, _("The disk does not respond."));
    }
    return TRUE;
}

gboolean rd6_frame_log_wait_opened(Rd6FrameLog *log, guint patience_ms, GError **error)
{
    return wait_for(log, &log->state.opened, patience_ms, error) && rd6_frame_log_check(log, error);
}

gboolean rd6_frame_log_wait_ended(Rd6FrameLog *log, guint patience_ms, GError **error)
{
    rd6_frame_log_end(log);
    return wait_for(log, &log->state.ended, patience_ms, error) && rd6_frame_log_check(log, error);
}
