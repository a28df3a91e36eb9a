#include "gui/monitor/frame-saver.h"

#include "base/i18n.h"
#include "gui/monitor/monitor.h"
#include "monitor/log.h"

#include <string.h>

#define POLL_MS 100
#define EXIT_TIMEOUT_MS 2000

struct _Rd6FrameSaver {
    GObject parent_instance;
    Rd6Context *context;
    Rd6SavingState state;
    char *chosen_path;
    guint number; /* of the file among those named after `chosen_path` */
    Rd6FrameLog *log;
    guint timer;
};

static void on_frame(Rd6FrameSaver *self, const Rd6Frame *frame)
{
    if (self->log != NULL)
        rd6_frame_log_add(self->log, frame);
}

static void drop_log(Rd6FrameSaver *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_pointer(&self->log, rd6_frame_log_free);
    self->state.saving = self->state.closing = FALSE;
}

static gboolean poll_log(gpointer data)
{
    Rd6FrameSaver *self = data;
    Rd6FrameLogState now = rd6_frame_log_get_state(self->log);
    gboolean told = self->state.error != NULL;

    self->state.opened = now.opened;
    self->state.written = now.written;
    g_clear_error(&self->state.error);
    if (!rd6_frame_log_check(self->log, &self->state.error) && !told)
        rd6_context_toast(self->context, "%s", _("Messages could not be saved."));
    if (now.ended)
        drop_log(self);
    return G_SOURCE_CONTINUE;
}

static void finalize(Rd6FrameSaver *self)
{
    g_autoptr(GError) error = NULL;

    /* The window has gone by now, and the last frames are those of handing the unit back. */
    if (self->log != NULL && !rd6_frame_log_wait_ended(self->log, EXIT_TIMEOUT_MS, &error))
        g_printerr("%s: %s\n", g_get_prgname(), error->message);
    drop_log(self);
    g_free(self->chosen_path);
    g_free(self->state.path);
    g_clear_error(&self->state.error);
}

static void setup(Rd6FrameSaver *self)
{
    rd6_signal_connect(rd6_context_get_session(self->context), "frame", on_frame, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6FrameSaver, rd6_frame_saver, setup, NULL, finalize)

const Rd6SavingState *rd6_frame_saver_get_state(Rd6FrameSaver *self)
{
    return &self->state;
}

static void switch_to_file(Rd6FrameSaver *self, char *path)
{
    drop_log(self);
    g_free(self->state.path);
    g_clear_error(&self->state.error);
    self->state = (Rd6SavingState){.path = path, .with_past = self->state.with_past};
}

void rd6_frame_saver_set_path(Rd6FrameSaver *self, const char *path)
{
    g_free(self->chosen_path);
    self->chosen_path = g_strdup(path);
    self->number = 1;
    switch_to_file(self, g_strdup(path));
}

void rd6_frame_saver_set_with_past(Rd6FrameSaver *self, gboolean with_past)
{
    self->state.with_past = with_past;
}

static char *next_free_path(Rd6FrameSaver *self)
{
    const char *chosen = self->chosen_path;
    g_autofree char *name = g_path_get_basename(chosen);
    const char *dot = strrchr(name, '.');
    const char *ending = dot != NULL ? dot : "";

    for (;;) {
        g_autofree char *path = g_strdup_printf("%.*s-%u%s", (int)(strlen(chosen) - strlen(ending)),
                                                chosen, ++self->number, ending);
        if (!g_file_test(path, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&path);
    }
}

void rd6_frame_saver_start(Rd6FrameSaver *self)
{
    const Rd6FrameRing *kept = rd6_monitor_get_kept(rd6_monitor_get(self->context));
    guint64 end = rd6_frame_ring_end(kept);
    guint past = self->state.with_past ? rd6_frame_ring_count(kept) : 0;

    g_return_if_fail(self->state.path != NULL && self->log == NULL);
    switch_to_file(self,
                   self->state.written > 0 ? next_free_path(self) : g_strdup(self->state.path));
    self->log = rd6_frame_log_new(self->state.path, rd6_clock_real(), RD6_FRAME_LOG_QUEUE + past);
    for (guint64 serial = end - past; serial < end; serial++)
        rd6_frame_log_add(self->log, rd6_frame_ring_get(kept, serial));
    self->timer = g_timeout_add(POLL_MS, poll_log, self);
    self->state.saving = TRUE;
}

void rd6_frame_saver_stop(Rd6FrameSaver *self)
{
    if (!self->state.saving)
        return;
    rd6_frame_log_end(self->log);
    self->state.saving = FALSE;
    self->state.closing = TRUE;
}
