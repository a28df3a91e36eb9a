#include "gui/parameters/writer.h"

#include "base/i18n.h"
#include "parameters/actions.h"
#include "parameters/backup.h"

#define REFRESH_SHARE 10 /* refreshing gets one part in so many of the line's time */

struct _Rd6ParamWriter {
    GObject parent_instance;
    Rd6Context *context;
    Rd6ParamWriterState state;
    gint64 refreshed_us, refresh_took_us;
    gboolean refreshing;
    gboolean disposed;
};

typedef struct {
    Rd6ParamChange change;
    Rd6ApplyFlags flags;
    gboolean is_undo;
    GTask *task;
    Rd6Applied applied;
    Rd6AxisLabel label; /* to pass on */
} Writing;

typedef struct {
    char *saved; /* the path, once it is there */
    Rd6Params before;
} Backup;

static Rd6Session *get_session(Rd6ParamWriter *self)
{
    return rd6_context_get_session(self->context);
}

/* Takes `message`. */
static void set_message(Rd6ParamWriter *self, Rd6NoticeKind kind, char *message)
{
    g_free(self->state.message);
    self->state.message = message;
    self->state.message_kind = kind;
    g_signal_emit_by_name(self, "changed");
}

void rd6_param_writer_report(Rd6ParamWriter *self, const GError *error)
{
    set_message(self, RD6_NOTICE_ERROR, error != NULL ? g_strdup(error->message) : NULL);
}

void rd6_param_writer_tell(Rd6ParamWriter *self, const char *text)
{
    set_message(self, RD6_NOTICE_INFO, g_strdup(text));
}

static void forget(Rd6ParamWriter *self)
{
    g_free(self->state.message);
    self->state = (Rd6ParamWriterState){NULL};
}

static void on_event(Rd6ParamWriter *self, const Rd6Event *event)
{
    /* It may be another unit, which nothing that we remember is true of. */
    if (event->kind == RD6_EVENT_CONNECTED)
        forget(self);
}

static void dispose(Rd6ParamWriter *self)
{
    self->disposed = TRUE;
    g_clear_pointer(&self->state.message, g_free);
}

static void setup(Rd6ParamWriter *self)
{
    rd6_signal_connect(get_session(self), "event", on_event, self);
    rd6_signal_connect(self->context, "axis-changed", forget, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6ParamWriter, rd6_param_writer, setup, dispose, NULL)

const Rd6ParamWriterState *rd6_param_writer_get_state(Rd6ParamWriter *self)
{
    return &self->state;
}

/* --- Writing and saving --- */

static Rd6JobResult write_job(Rd6Unit *unit, gpointer data, GError **error)
{
    Writing *writing = data;

    if (!rd6_change_apply(unit, &writing->change, writing->flags, &writing->applied, error))
        return RD6_JOB_FAILED;
    rd6_backup_pass_on_label(&writing->label, unit);
    return RD6_JOB_DONE;
}

static void note_applied(Rd6ParamWriter *self, const Writing *writing)
{
    Rd6ParamChange undo = rd6_applied_undo(&writing->applied);

    if (writing->is_undo && (writing->applied.not_written | writing->applied.in_doubt) != 0)
        self->state.undo = writing->change;
    if (undo.keys != 0 && !writing->is_undo)
        self->state.undo = undo;
    if (writing->applied.saved)
        rd6_context_toast(self->context, "%s", _("The parameters are saved in the unit."));
}

static void on_written(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6ParamWriter) self = data;
    g_autoptr(GError) error = NULL;
    Writing *writing = rd6_session_get_job_data(result);
    g_autoptr(GTask) task = writing->task;
    gboolean done = rd6_session_finish(RD6_SESSION(session), result, &error);

    if (!self->disposed) {
        note_applied(self, writing);
        g_autofree char *advice =
            rd6_keypad_advice(rd6_context_get_snapshot(self->context), writing->applied.written);

        /* A success leaves the message of a write that was queued before it and failed. */
        if (done && advice != NULL && self->state.message == NULL)
            set_message(self, RD6_NOTICE_WARNING, g_steal_pointer(&advice));
        else if (done)
            g_signal_emit_by_name(self, "changed");
        else
            rd6_param_writer_report(self, error);
    }
    if (task != NULL)
        g_task_return_boolean(task, done);
}

static void run(Rd6ParamWriter *self, Rd6Job job, gpointer data, GDestroyNotify destroy,
                GAsyncReadyCallback callback)
{
    rd6_param_writer_report(self, NULL);
    rd6_session_run_async(get_session(self), job, data, destroy, NULL, callback,
                          g_object_ref(self));
}

static void start_writing(Rd6ParamWriter *self, Writing writing)
{
    run(self, write_job, g_memdup2(&writing, sizeof writing), g_free, on_written);
}

void rd6_param_writer_write(Rd6ParamWriter *self, const Rd6ParamChange *change,
                            const Rd6AxisLabel *label)
{
    start_writing(self, (Writing){.change = *change,
                                  .label = label != NULL ? *label : (Rd6AxisLabel){.name = ""}});
}

void rd6_param_writer_undo(Rd6ParamWriter *self)
{
    Writing writing = {.change = self->state.undo, .is_undo = TRUE};

    self->state.undo.keys = 0;
    start_writing(self, writing);
}

void rd6_param_writer_save(Rd6ParamWriter *self, GTask *task)
{
    start_writing(self, (Writing){.flags = RD6_APPLY_SAVE, .task = task});
}

/* --- Defaults --- */

static void free_backup(gpointer data)
{
    Backup *backup = data;

    g_free(backup->saved);
    g_free(backup);
}

static Rd6JobResult defaults_job(Rd6Unit *unit, gpointer data, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    Backup *backup = data;

    if (rd6_snapshot_allows(now, RD6_NEED_STANDSTILL, error))
        backup->saved = rd6_backup_unit(unit, NULL, RD6_BACKUP_BEFORE_DEFAULTS, error);
    if (backup->saved == NULL) {
        g_prefix_error(error, "%s ", _("The defaults were not loaded."));
        return RD6_JOB_FAILED;
    }
    backup->before = now->params;
    return rd6_job_result(rd6_unit_load_defaults(unit, error));
}

static void on_defaults_loaded(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6ParamWriter) self = data;
    g_autoptr(GError) error = NULL;
    const Backup *backup = rd6_session_get_job_data(result);
    gboolean done = rd6_session_finish(RD6_SESSION(session), result, &error);
    Rd6Params factory = rd6_params_factory(rd6_context_get_snapshot(self->context)->model);

    if (self->disposed)
        return;
    if (backup->saved == NULL) {
        rd6_param_writer_report(self, error);
        return;
    }

    /* Even after a failure the unit may have loaded them. */
    self->state.undo = (Rd6ParamChange){rd6_params_differences(&backup->before, &factory) &
                                            rd6_params_settings(factory.model),
                                        backup->before};
    g_autofree char *shown = g_filename_display_name(backup->saved);
    set_message(self, done ? RD6_NOTICE_INFO : RD6_NOTICE_ERROR,
                g_strdup_printf(_("%s The previous parameters are backed up in %s"),
                                done ? _("The defaults are loaded.") : error->message, shown));
}

void rd6_param_writer_load_defaults(Rd6ParamWriter *self)
{
    run(self, defaults_job, g_new0(Backup, 1), free_backup, on_defaults_loaded);
}

/* --- Plain calls --- */

static void on_called(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6ParamWriter) self = data;
    g_autoptr(GError) error = NULL;

    rd6_session_finish(RD6_SESSION(session), result, &error);
    if (!self->disposed)
        rd6_param_writer_report(self, error);
}

void rd6_param_writer_call(Rd6ParamWriter *self, Rd6UnitCall call)
{
    rd6_session_call_async(get_session(self), call, on_called, g_object_ref(self));
}

/* A failure needs no message of its own: the window reports a lost connection. */
static void on_refreshed(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6ParamWriter) self = data;

    rd6_session_finish(RD6_SESSION(session), result, NULL);
    self->refreshing = FALSE;
    self->refresh_took_us = g_get_monotonic_time() - self->refreshed_us;
}

void rd6_param_writer_refresh(Rd6ParamWriter *self, gint64 max_age_us)
{
    /* There are no readings meanwhile, and some units need a request for each parameter. */
    if (max_age_us > 0)
        max_age_us =
            CLAMP(REFRESH_SHARE * self->refresh_took_us, max_age_us, REFRESH_SHARE * max_age_us);
    if (self->refreshing || g_get_monotonic_time() - self->refreshed_us < max_age_us ||
        rd6_workspace_get_port_claim(rd6_context_get_workspace(self->context)) != NULL ||
        !rd6_snapshot_allows(rd6_session_get_snapshot(get_session(self)), RD6_NEED_PARAMS, NULL))
        return;
    self->refreshing = TRUE;
    self->refreshed_us = g_get_monotonic_time();
    rd6_session_call_async(get_session(self), rd6_unit_read_params, on_refreshed,
                           g_object_ref(self));
}
