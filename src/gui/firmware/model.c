/* The firmware model's choices: the file, and the line with its unfinished upgrade. */
#include "gui/firmware/model-private.h"

#include "base/i18n.h"
#include "gui/serial/scanner.h"
#include "gui/units.h"

const Rd6FirmwareState *rd6_firmware_model_get_state(Rd6FirmwareModel *self)
{
    return &self->state;
}

gboolean rd6_firmware_model_is_busy(Rd6FirmwareModel *self)
{
    return self->state.stage >= RD6_FIRMWARE_PREPARING &&
           self->state.stage <= RD6_FIRMWARE_RESTORING;
}

void rd6_firmware_model_set_pending(Rd6FirmwareModel *self, Rd6Pending *pending)
{
    g_clear_pointer(&self->state.pending, rd6_pending_unref);
    if (pending == NULL)
        return;
    self->state.pending = rd6_pending_ref(pending);
    g_free(self->state.backup_path);
    self->state.backup_path = g_strdup(pending->backup_path);
}

void rd6_firmware_model_clear_result(Rd6FirmwareModel *self)
{
    self->state.stage = RD6_FIRMWARE_IDLE;
    self->state.findings = (Rd6Findings){0};
    g_clear_error(&self->state.error);
    g_clear_pointer(&self->upgrade, rd6_upgrade_free);
}

/* --- The file --- */

/* Takes both. A refused file leaves none chosen, lest the one before it be sent by mistake. */
static void set_image(Rd6FirmwareModel *self, Rd6Image *image, GError *error)
{
    g_clear_pointer(&self->state.image, rd6_image_unref);
    g_clear_error(&self->state.image_error);
    self->state.image = image;
    self->state.image_error = error;
    g_signal_emit_by_name(self, "changed");
}

static void load_in_thread(GTask *task, gpointer source, gpointer path, GCancellable *cancellable)
{
    GError *error = NULL;
    Rd6Image *image = rd6_image_load(path, &error);

    if (image != NULL)
        g_task_return_pointer(task, image, (GDestroyNotify)rd6_image_unref);
    else
        g_task_return_error(task, error);
}

static void on_loaded(GObject *source, GAsyncResult *result, gpointer data)
{
    Rd6FirmwareModel *self = RD6_FIRMWARE_MODEL(source);
    g_autoptr(GError) error = NULL;
    g_autoptr(Rd6Image) image = g_task_propagate_pointer(G_TASK(result), &error);

    if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED) &&
        !rd6_firmware_model_is_busy(self))
        set_image(self, g_steal_pointer(&image), g_steal_pointer(&error));
}

static void cancel_loading(Rd6FirmwareModel *self)
{
    g_cancellable_cancel(self->loading);
    g_clear_object(&self->loading);
}

void rd6_firmware_model_open(Rd6FirmwareModel *self, const char *path)
{
    if (rd6_firmware_model_is_busy(self)) {
        rd6_context_toast(self->context, "%s", _("A firmware upgrade is in progress."));
        return;
    }
    cancel_loading(self);
    self->loading = g_cancellable_new();

    g_autoptr(GTask) task = g_task_new(self, self->loading, on_loaded, NULL);
    g_task_set_task_data(task, g_strdup(path), g_free);
    g_task_run_in_thread(task, load_in_thread);
}

void rd6_firmware_model_use_sample(Rd6FirmwareModel *self)
{
    cancel_loading(self);
    set_image(self, rd6_image_new_sample(RD6_INTERFACE_PROFIBUS), NULL);
}

/* --- The line --- */

static void find_pending(Rd6FirmwareModel *self)
{
    gboolean is_port = self->connector != NULL && rd6_workspace_get_sim(self->workspace) == NULL;
    g_autoptr(Rd6Pending) pending =
        is_port ? rd6_pending_find(rd6_connector_get_name(self->connector), self->node) : NULL;

    g_free(self->state.note_warning);
    self->state.note_warning = is_port ? rd6_pending_explain_unreadable() : NULL;
    g_clear_pointer(&self->state.backup_path, g_free);
    rd6_firmware_model_set_pending(self, pending);
    if (pending != NULL && self->state.image == NULL && self->loading == NULL)
        rd6_firmware_model_open(self, pending->image_path);
}

static void follow_line(Rd6FirmwareModel *self)
{
    Rd6Connector *connector = rd6_workspace_get_connector(self->workspace);
    guint node = rd6_workspace_get_line_settings(self->workspace)->node;

    if (rd6_workspace_get_subject(self->workspace) != self->context)
        return;
    if (rd6_firmware_model_is_busy(self) || (connector == self->connector && node == self->node))
        return;
    g_clear_pointer(&self->connector, rd6_connector_unref);
    self->connector = connector != NULL ? rd6_connector_ref(connector) : NULL;
    self->node = node;
    rd6_firmware_model_clear_result(self);
    find_pending(self);
    g_signal_emit_by_name(self, "changed");
}

void rd6_firmware_model_forget(Rd6FirmwareModel *self)
{
    if (self->state.pending != NULL)
        rd6_pending_remove_all(self->state.pending);
    rd6_firmware_model_set_pending(self, NULL);
    rd6_firmware_model_clear_result(self);
    g_signal_emit_by_name(self, "changed");
}

/* 0 if the last scan of this line found no other device. */
static guint find_other_node(Rd6FirmwareModel *self)
{
    const GArray *found = rd6_scanner_get_state(rd6_scanner_get(self->context))->found;

    for (guint i = 0; i < found->len; i++) {
        guint node = g_array_index(found, Rd6Found, i).settings.node;
        if (node != self->node)
            return node;
    }
    return 0;
}

Rd6Upgrade *rd6_firmware_model_propose(Rd6FirmwareModel *self, GError **error)
{
    const char *claim = self->holds_port ? NULL : rd6_workspace_get_port_claim(self->workspace);
    const char *obstacle = claim;

    if (self->connector != NULL &&
        !rd6_upgrade_check_port(rd6_connector_get_name(self->connector), error))
        return NULL;
    if (self->connector == NULL)
        obstacle = _("Choose the unit's port on the Serial Configuration page.");
    if (rd6_workspace_get_activity(self->workspace) != NULL)
        obstacle = _("Wait until the other axes have finished.");
    if (rd6_units_share_port(self->context))
        obstacle = _("The unit must be alone on the line, but the machine has other axes on this "
                     "port. Close the machine, and connect to this unit only.");
    if (self->state.image == NULL)
        obstacle = _("Select the firmware file first.");
    if (obstacle != NULL)
        return rd6_fail_null(error, RD6_ERROR_REFUSED, "%s", obstacle);

    Rd6Upgrade *upgrade = rd6_upgrade_new(self->state.image, self->connector,
                                          rd6_workspace_get_line_settings(self->workspace));
    upgrade->recovering = rd6_context_get_snapshot(self->context)->link != RD6_LINK_ONLINE;
    upgrade->simulated = rd6_workspace_get_sim(self->workspace) != NULL;
    upgrade->other_node = find_other_node(self);
    if (self->state.pending != NULL)
        upgrade->pending = rd6_pending_ref(self->state.pending);
    return upgrade;
}

/* --- The object --- */

static void dispose(Rd6FirmwareModel *self)
{
    cancel_loading(self);
    g_clear_handle_id(&self->progress_timer, g_source_remove);
}

static void finalize(Rd6FirmwareModel *self)
{
    rd6_firmware_model_clear_result(self);
    rd6_firmware_model_set_pending(self, NULL);
    g_clear_pointer(&self->state.image, rd6_image_unref);
    g_clear_error(&self->state.image_error);
    g_free(self->state.note_warning);
    g_free(self->state.backup_path);
    g_clear_pointer(&self->connector, rd6_connector_unref);
    g_clear_object(&self->cancellable);
    g_mutex_clear(&self->mutex);
}

static void setup(Rd6FirmwareModel *self)
{
    self->workspace = rd6_context_get_workspace(self->context);
    g_mutex_init(&self->mutex);
    rd6_signal_connect(self->context, "changed", follow_line, self);
    follow_line(self);
    rd6_clear_error_on(self->context, "language-changed", &self->state.image_error);
}

RD6_DEFINE_PAGE_MODEL(Rd6FirmwareModel, rd6_firmware_model, setup, dispose, finalize)
