#include "gui/drive/model.h"

#include "base/i18n.h"
#include "gui/widgets/dialogs.h"
#include "model/values.h"
#include "parameters/actions.h"

struct _Rd6DriveModel {
    GObject parent_instance;
    Rd6Context *context;
    Rd6DriveState state;
    Rd6ParamId id; /* with `value`: the action that is asked about, or runs */
    gint64 value;
    gboolean disposed;
};

typedef struct {
    Rd6Connector *connector;
    Rd6ParamId id;
    gint64 value;
} Action;

/* Takes `message`. */
static void set_message(Rd6DriveModel *self, Rd6NoticeKind kind, char *message)
{
    g_free(self->state.message);
    self->state.message = message;
    self->state.message_kind = kind;
    g_signal_emit_by_name(self, "changed");
}

static Rd6JobResult choose_job(Rd6Unit *unit, gpointer chosen, GError **error)
{
    rd6_unit_choose_numbers(unit, chosen);
    return RD6_JOB_DONE;
}

void rd6_drive_model_choose(Rd6DriveModel *self, const Rd6Chosen *chosen)
{
    self->state.chosen = *chosen;
    rd6_session_run_async(rd6_context_get_session(self->context), choose_job,
                          g_memdup2(chosen, sizeof *chosen), g_free, NULL, NULL, NULL);
}

static Rd6JobResult action_job(Rd6Unit *unit, gpointer data, GError **error)
{
    const Action *action = data;

    return rd6_job_result(
        rd6_action_run(unit, action->connector, action->id, action->value, error));
}

static void free_action(gpointer data)
{
    rd6_connector_unref(((Action *)data)->connector);
    g_free(data);
}

static void on_action_done(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6DriveModel) self = data;
    g_autoptr(GError) error = NULL;
    gboolean done = rd6_session_finish(RD6_SESSION(session), result, &error);

    if (self->disposed)
        return;

    Rd6Workspace *workspace = rd6_context_get_workspace(self->context);
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    self->state.is_busy = FALSE;
    rd6_workspace_release_port(workspace);
    if (!done) {
        set_message(self, RD6_NOTICE_ERROR, g_strdup(error->message));
        return;
    }
    rd6_workspace_set_line_settings(workspace, &snapshot->settings);
    rd6_workspace_remember_line(workspace);

    g_autofree char *outcome = rd6_action_describe_outcome(snapshot, self->id);
    g_autofree char *advice = rd6_keypad_advice(snapshot, RD6_PARAM_BIT(self->id));
    set_message(self, advice != NULL ? RD6_NOTICE_WARNING : RD6_NOTICE_INFO,
                g_strjoin(" ", outcome, advice, NULL));
}

static void on_answer(gboolean accepted, gpointer data)
{
    Rd6DriveModel *self = data;
    Rd6Workspace *workspace = rd6_context_get_workspace(self->context);
    g_autoptr(GError) error = NULL;

    if (!accepted)
        return;
    if (!rd6_workspace_claim_port(workspace, N_("A setting of the drive is being changed."),
                                  &error)) {
        set_message(self, RD6_NOTICE_ERROR, g_strdup(error->message));
        return;
    }

    Action action = {rd6_connector_ref(rd6_workspace_get_connector(workspace)), self->id,
                     self->value};
    self->state.is_busy = TRUE;
    set_message(self, RD6_NOTICE_INFO, g_strdup(_("A setting of the drive is being changed.")));
    rd6_session_run_async(rd6_context_get_session(self->context), action_job,
                          g_memdup2(&action, sizeof action), free_action, NULL, on_action_done,
                          g_object_ref(self));
}

void rd6_drive_model_ask(Rd6DriveModel *self, Rd6ParamId id, const char *text)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    const Rd6Param *param = rd6_param(snapshot->model, id);
    g_autoptr(GError) error = NULL;

    if (self->state.is_busy)
        return;
    self->id = id;
    if (!rd6_snapshot_allows(snapshot, RD6_NEED_STANDSTILL, &error) ||
        !rd6_param_parse(param, text, &self->value, &error) ||
        !rd6_param_check(id, self->value, &snapshot->params, &error) ||
        !rd6_param_check_new(id, self->value, &snapshot->params, &error)) {
        set_message(self, RD6_NOTICE_ERROR, g_strdup(error->message));
        return;
    }

    g_autofree char *body = rd6_action_explain(snapshot, id, self->value);
    if (param->role == RD6_ROLE_CALIBRATION)
        rd6_confirm_on_axis(self->context, _("Calibrate the Analog Input?"), body, _("C_alibrate"),
                            TRUE, on_answer, self);
    else
        rd6_confirm_on_axis(self->context, _("Change the Drive's Port?"), body, _("C_hange"), TRUE,
                            on_answer, self);
}

static void on_model_changed(Rd6DriveModel *self)
{
    self->state.chosen = (Rd6Chosen){0};
    set_message(self, RD6_NOTICE_INFO, NULL);
}

static void dispose(Rd6DriveModel *self)
{
    self->disposed = TRUE;
    g_clear_pointer(&self->state.message, g_free);
}

static void setup(Rd6DriveModel *self)
{
    rd6_signal_connect(self->context, "model-changed", on_model_changed, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6DriveModel, rd6_drive_model, setup, dispose, NULL)

const Rd6DriveState *rd6_drive_model_get_state(Rd6DriveModel *self)
{
    return &self->state;
}
