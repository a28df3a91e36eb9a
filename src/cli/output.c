#include "cli/output.h"

#include "base/clock.h"
#include "base/error.h"
#include "base/i18n.h"
#include "cli/console.h"
#include "cli/hint.h"

#include <errno.h>
#include <string.h>

#define CONGESTED_BYTES (256 * 1024)
#define PROGRESS_INTERVAL_MS 100
#define PROGRESS_MAX_WIDTH 79 /* a line that wraps cannot be overwritten */
#define FLUSH_PATIENCE_MS 250
#define GATHERING_MS 40
/* A pipe takes this much in one piece. */
#define JOINED_BYTES 4096

typedef struct {
    CliStream stream;
    char *text;
} Piece;

/* One queue for both streams keeps their order on a terminal. */
static struct {
    GMutex lock;
    GCond changed;
    GQueue pieces;
    gsize waiting_bytes;
    int stdout_errno;
    gboolean reader_left;
    gboolean failure_told;
    gboolean gathers;
} queue;

/* The main thread's own. */
static struct {
    gboolean wanted;
    int width; /* of what is on show */
    gint64 next_us;
} progress;
static const char *hint_options = "";

/* Gives the first piece, joined with those that follow it on its stream if they are gathered. */
static Piece *take_piece(void)
{
    Piece *piece = g_queue_pop_head(&queue.pieces);
    if (piece == NULL || !queue.gathers)
        return piece;

    GString *text = g_string_new(piece->text);
    for (Piece *next; (next = g_queue_peek_head(&queue.pieces)) != NULL &&
                      next->stream == piece->stream &&
                      text->len + strlen(next->text) <= JOINED_BYTES;) {
        g_string_append(text, next->text);
        g_free(next->text);
        g_free(g_queue_pop_head(&queue.pieces));
    }
    g_free(piece->text);
    piece->text = g_string_free(text, FALSE);
    return piece;
}

static gpointer write_pieces(gpointer unused)
{
    g_mutex_lock(&queue.lock);
    for (;;) {
        Piece *piece = take_piece();
        if (piece == NULL) {
            g_cond_wait(&queue.changed, &queue.lock);
            continue;
        }
        g_mutex_unlock(&queue.lock);
        int failure = cli_console_write(piece->stream, piece->text);
        g_mutex_lock(&queue.lock);

        if (piece->stream == CLI_STDOUT && queue.stdout_errno == 0)
            queue.stdout_errno = failure;
        queue.reader_left |= failure == EPIPE;
        queue.waiting_bytes -= strlen(piece->text);
        g_free(piece->text);
        g_free(piece);
        g_cond_broadcast(&queue.changed);
        if (queue.gathers && g_queue_is_empty(&queue.pieces)) {
            g_mutex_unlock(&queue.lock);
            g_usleep(RD6_MS(GATHERING_MS));
            g_mutex_lock(&queue.lock);
        }
    }
    return NULL;
}

void cli_output_start(void)
{
    progress.wanted = cli_console_is_terminal(CLI_STDERR);
    g_thread_unref(g_thread_new("output", write_pieces, NULL));
}

void cli_output_gather(void)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&queue.lock);

    queue.gathers = TRUE;
}

static void enqueue(CliStream stream, const char *text)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&queue.lock);
    /* What was typed and what a port calls itself may be in any encoding. */
    Piece piece = {stream, g_utf8_make_valid(text, -1)};

    queue.waiting_bytes += strlen(piece.text);
    g_queue_push_tail(&queue.pieces, g_memdup2(&piece, sizeof piece));
    g_cond_broadcast(&queue.changed);
}

static gsize waiting_bytes(void)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&queue.lock);

    return queue.waiting_bytes;
}

static void clear_progress(void)
{
    if (progress.width == 0)
        return;

    g_autofree char *blank = g_strdup_printf("\r%*s\r", progress.width, "");
    enqueue(CLI_STDERR, blank);
    progress.width = 0;
}

G_GNUC_PRINTF(2, 0)
static void print_line(CliStream stream, const char *format, va_list values)
{
    g_autoptr(GString) line = g_string_new(NULL);

    g_string_vprintf(line, format, values);
    g_string_append_c(line, '\n');
    clear_progress();

    g_autofree char *text = cli_hint_complete(line->str, stream == CLI_STDERR ? hint_options : "");
    enqueue(stream, text);
}

void cli_output_set_hint_options(const char *options)
{
    hint_options = options;
}

void cli_print_hint(const char *text)
{
    g_autofree char *completed = cli_hint_complete(text, hint_options);

    cli_print("%s", completed);
}

void cli_print(const char *format, ...)
{
    va_list values;

    va_start(values, format);
    print_line(CLI_STDOUT, format, values);
    va_end(values);
}

void cli_message(const char *format, ...)
{
    va_list values;

    va_start(values, format);
    print_line(CLI_STDERR, format, values);
    va_end(values);
}

void cli_warn(const char *text)
{
    if (text != NULL)
        cli_message(_("Warning: %s"), text);
}

void cli_prompt(const char *text)
{
    clear_progress();
    enqueue(CLI_STDERR, text);
}

void cli_progress(const char *format, ...)
{
    gint64 now_us = g_get_monotonic_time();
    va_list values;

    if (!progress.wanted || now_us < progress.next_us || waiting_bytes() > 0)
        return;
    va_start(values, format);
    g_autofree char *text = g_strdup_vprintf(format, values);
    va_end(values);

    g_autofree char *valid = g_utf8_make_valid(text, -1);
    int width = (int)MIN(g_utf8_strlen(valid, -1), PROGRESS_MAX_WIDTH);
    *g_utf8_offset_to_pointer(valid, width) = '\0';
    g_autofree char *line = g_strdup_printf("\r%s%*s", valid, MAX(progress.width - width, 0), "");
    enqueue(CLI_STDERR, line);
    progress.width = width;
    progress.next_us = now_us + RD6_MS(PROGRESS_INTERVAL_MS);
}

gboolean cli_output_is_congested(void)
{
    return waiting_bytes() > CONGESTED_BYTES;
}

gboolean cli_output_is_closed(void)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&queue.lock);

    return queue.stdout_errno != 0;
}

gboolean cli_output_lost_reader(void)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&queue.lock);

    return queue.reader_left;
}

gboolean cli_output_flush(GCancellable *interrupt, GError **error)
{
    clear_progress();

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&queue.lock);
    while (queue.waiting_bytes > 0) {
        gint64 deadline_us = g_get_monotonic_time() + RD6_MS(FLUSH_PATIENCE_MS);
        if (!g_cond_wait_until(&queue.changed, &queue.lock, deadline_us) &&
            g_cancellable_is_cancelled(interrupt))
            break;
    }
    if (queue.stdout_errno == 0 || queue.stdout_errno == EPIPE || queue.failure_told)
        return TRUE;
    queue.failure_told = TRUE;
    return rd6_fail(error, RD6_ERROR_FILE, _("The results could not be written: %s."),
                    g_strerror(queue.stdout_errno));
}
