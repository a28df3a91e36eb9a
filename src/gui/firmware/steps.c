/* The firmware model's steps: each is a job on the session's thread, and starts the next. */
#include "gui/firmware/model-private.h"

#include "base/i18n.h"

#define PROGRESS_MS 100

static gboolean claim_port(Rd6FirmwareModel *self)
{
    const char *reason = N_("A firmware upgrade is in progress.");

    g_clear_error(&self->state.error);
    g_clear_object(&self->cancellable);
    self->cancellable = g_cancellable_new();
    if (self->holds_port)
        return TRUE;

    self->holds_port = rd6_workspace_claim_port(self->workspace, reason, &self->state.error);
    g_signal_emit_by_name(self, "changed");
    return self->holds_port;
}

static void release_port(Rd6FirmwareModel *self)
{
    self->holds_port = FALSE;
    rd6_context_set_activity(self->context, NULL, -1);
    rd6_workspace_release_port(self->workspace);
}

static void enter(Rd6FirmwareModel *self, Rd6FirmwareStage stage)
{
    self->state.stage = stage;
    if (self->holds_port && !rd6_firmware_model_is_busy(self))
        release_port(self);
    else if (self->holds_port)
        rd6_context_set_activity(self->context, _("A firmware upgrade is in progress."), -1);
    g_signal_emit_by_name(self, "changed");
}

static void run_step(Rd6FirmwareModel *self, Rd6FirmwareStage stage, Rd6Job job,
                     GAsyncReadyCallback callback)
{
    enter(self, stage);
    rd6_session_run_async(rd6_context_get_session(self->context), job, self, NULL, NULL, callback,
                          g_object_ref(self));
}

/* The user may be on another page, and the result needs an answer. */
static void show_page(Rd6FirmwareModel *self)
{
    if (!g_cancellable_is_cancelled(self->cancellable))
        rd6_workspace_show_page(self->workspace, "firmware");
}

/* --- Verify and restore --- */

static Rd6JobResult verify(Rd6Unit *unit, gpointer data, GError **error)
{
    Rd6FirmwareModel *self = data;

    return rd6_job_result(rd6_upgrade_verify(self->upgrade, unit, self->cancellable, error));
}

static void show_findings(Rd6FirmwareModel *self)
{
    self->state.findings = self->upgrade->findings;
    if (rd6_findings_are_final(&self->state.findings))
        rd6_firmware_model_set_pending(self, NULL);
    enter(self, RD6_FIRMWARE_ANSWERED);
}

static void on_verified(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6FirmwareModel) self = data;

    rd6_session_finish(RD6_SESSION(session), result, &self->state.error);
    if (self->upgrade->findings.answered)
        show_findings(self);
    else if (g_error_matches(self->state.error, RD6_ERROR, RD6_ERROR_NO_ANSWER))
        enter(self, RD6_FIRMWARE_NEEDS_RECOVERY);
    else
        enter(self, RD6_FIRMWARE_IDLE);
    show_page(self);
}

void rd6_firmware_model_verify(Rd6FirmwareModel *self)
{
    g_autoptr(GError) error = NULL;
    Rd6Upgrade *upgrade = rd6_firmware_model_propose(self, &error);

    rd6_firmware_model_clear_result(self);
    self->upgrade = upgrade;
    self->state.error = g_steal_pointer(&error);
    if (upgrade != NULL && claim_port(self))
        run_step(self, RD6_FIRMWARE_VERIFYING, verify, on_verified);
    else
        enter(self, RD6_FIRMWARE_IDLE);
}

static Rd6JobResult restore(Rd6Unit *unit, gpointer data, GError **error)
{
    return rd6_job_result(rd6_upgrade_restore(((Rd6FirmwareModel *)data)->upgrade, unit, error));
}

static void on_restored(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6FirmwareModel) self = data;

    rd6_session_finish(RD6_SESSION(session), result, &self->state.error);
    show_findings(self);
}

void rd6_firmware_model_restore(Rd6FirmwareModel *self)
{
    if (self->state.stage == RD6_FIRMWARE_ANSWERED && claim_port(self))
        run_step(self, RD6_FIRMWARE_RESTORING, restore, on_restored);
}

/* --- Prepare and transfer --- */

/* On the session's thread. */
static void on_progress(const Rd6TransferProgress *progress, gpointer data)
{
    Rd6FirmwareModel *self = data;

    g_mutex_lock(&self->mutex);
    self->reported = *progress;
    g_mutex_unlock(&self->mutex);
}

static gboolean show_progress(gpointer data)
{
    Rd6FirmwareModel *self = data;

    g_mutex_lock(&self->mutex);
    self->state.progress = self->reported;
    g_mutex_unlock(&self->mutex);
    /* Until the first report the port is not open, and a power cycle would be missed. */
    if (self->state.progress.total_bytes > 0) {
        enter(self, self->state.progress.phase == RD6_TRANSFER_SENDING ? RD6_FIRMWARE_SENDING
                                                                       : RD6_FIRMWARE_LISTENING);
    }
    return G_SOURCE_CONTINUE;
}

static Rd6JobResult transfer(Rd6Unit *unit, gpointer data, GError **error)
{
    Rd6FirmwareModel *self = data;

    return rd6_job_result(rd6_upgrade_transfer(self->upgrade, unit, self->cancellable, error));
}

/* Nothing has happened to the unit, so the window is left as it was found. */
static void go_back(Rd6FirmwareModel *self)
{
    rd6_firmware_model_set_pending(self, NULL);
    if (!self->quitting) {
        rd6_session_connect_async(rd6_context_get_session(self->context), self->connector,
                                  &self->upgrade->settings, NULL, NULL);
    }
    enter(self, RD6_FIRMWARE_IDLE);
}

static void on_transferred(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6FirmwareModel) self = data;
    Rd6TransferOutcome outcome = self->upgrade->outcome;

    g_clear_handle_id(&self->progress_timer, g_source_remove);
    rd6_session_finish(RD6_SESSION(session), result, &self->state.error);
    if (outcome == RD6_TRANSFER_NO_BOOTLOADER) {
        enter(self, RD6_FIRMWARE_HANDED_OVER);
    } else if (outcome == RD6_TRANSFER_INTERRUPTED) {
        enter(self, RD6_FIRMWARE_NEEDS_RECOVERY);
    } else if (outcome == RD6_TRANSFER_NOT_BEGUN && !self->upgrade->recovering) {
        go_back(self);
    } else if (outcome == RD6_TRANSFER_NOT_BEGUN || g_cancellable_is_cancelled(self->cancellable)) {
        enter(self, RD6_FIRMWARE_IDLE);
    } else {
        run_step(self, RD6_FIRMWARE_VERIFYING, verify, on_verified);
        return;
    }
    show_page(self);
}

static Rd6JobResult prepare(Rd6Unit *unit, gpointer data, GError **error)
{
    return rd6_job_result(rd6_upgrade_prepare(((Rd6FirmwareModel *)data)->upgrade, unit, error));
}

static void on_prepared(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6FirmwareModel) self = data;

    if (!rd6_session_finish(RD6_SESSION(session), result, &self->state.error)) {
        enter(self, RD6_FIRMWARE_IDLE);
        return;
    }
    rd6_firmware_model_set_pending(self, self->upgrade->pending);
    self->reported = (Rd6TransferProgress){0};
    self->progress_timer = g_timeout_add(PROGRESS_MS, show_progress, self);
    run_step(self, RD6_FIRMWARE_PREPARING, transfer, on_transferred);
}

void rd6_firmware_model_start(Rd6FirmwareModel *self, Rd6Upgrade *upgrade)
{
    rd6_firmware_model_clear_result(self);
    self->upgrade = upgrade;
    upgrade->func = on_progress;
    upgrade->data = self;
    if (upgrade->recovering && rd6_context_get_snapshot(self->context)->link == RD6_LINK_ONLINE) {
        rd6_set_error(&self->state.error, RD6_ERROR_REFUSED,
                      _("The unit is now answering, so it does not need a recovery."));
        enter(self, RD6_FIRMWARE_IDLE);
    } else if (claim_port(self)) {
        run_step(self, RD6_FIRMWARE_PREPARING, prepare, on_prepared);
    }
}

void rd6_firmware_model_hand_over(Rd6FirmwareModel *self)
{
    if (self->state.stage == RD6_FIRMWARE_LISTENING)
        rd6_upgrade_end_wait(self->upgrade);
}

void rd6_firmware_model_cancel(Rd6FirmwareModel *self)
{
    g_cancellable_cancel(self->cancellable);
    if (self->state.stage == RD6_FIRMWARE_HANDED_OVER) {
        g_clear_error(&self->state.error);
        enter(self, RD6_FIRMWARE_IDLE);
    }
}

void rd6_firmware_model_quit(Rd6FirmwareModel *self)
{
    self->quitting = TRUE;
    rd6_firmware_model_cancel(self);
}
