#include "gui/commissioning/model.h"

#include "base/i18n.h"
#include "commissioning/outcome.h"
#include "commissioning/progress-file.h"
#include "gui/operative/operation.h"
#include "gui/operative/speed-check.h"
#include "gui/report/reporter.h"
#include "gui/widgets/dialogs.h"
#include "parameters/backup.h"

struct _Rd6Commissioning {
    GObject parent_instance;
    Rd6Context *context;
    Rd6CommissioningState state;
    gboolean stage_is_chosen;
    char axis_id[RD6_AXIS_ID_SIZE];
    guint epoch;
    Rd6StageAction action; /* while the user is asked about it */
    char *backup_path;
    gboolean disposed;
};

typedef struct {
    Rd6StageAction action;
    Rd6Progress progress;
} Work;

static const Rd6Snapshot *get_snapshot(Rd6Commissioning *self)
{
    return rd6_context_get_snapshot(self->context);
}

/* An axis without a record shares its id with all factory units. */
static gboolean is_kept(Rd6Commissioning *self)
{
    return get_snapshot(self)->axis.recognition == RD6_AXIS_KNOWN &&
           rd6_workspace_get_sim(rd6_context_get_workspace(self->context)) == NULL;
}

static void keep(Rd6Commissioning *self)
{
    g_autofree char *path = rd6_progress_path(&get_snapshot(self)->axis);

    if (is_kept(self))
        rd6_progress_save(&self->state.progress, path,
                          self->state.error == NULL ? &self->state.error : NULL);
}

/* A backup that was chosen before any unit was connected is meant for the first one. */
static void follow_axis(Rd6Commissioning *self)
{
    const Rd6Snapshot *snapshot = get_snapshot(self);
    Rd6CommissioningState *state = &self->state;
    g_autofree char *path = rd6_progress_path(&snapshot->axis);
    gboolean backup_waits = state->backup.keys != 0 && state->progress.backup.keys == 0 &&
                            state->backup.to.model == snapshot->model;

    if (*snapshot->axis.id == '\0' ||
        (g_str_equal(self->axis_id, snapshot->axis.id) && self->epoch == snapshot->axis.epoch))
        return;
    g_strlcpy(self->axis_id, snapshot->axis.id, sizeof self->axis_id);
    self->epoch = snapshot->axis.epoch;
    g_clear_error(&state->error);
    state->progress = (Rd6Progress){0};
    if (is_kept(self))
        rd6_progress_load(&state->progress, snapshot->model, path, &state->error);
    if (!backup_waits) {
        state->backup = state->progress.backup;
        state->backup_label = (Rd6AxisLabel){0};
        self->stage_is_chosen = FALSE;
    }
    state->revision++;
}

static void follow_unit(Rd6Commissioning *self)
{
    const Rd6Snapshot *snapshot = get_snapshot(self);
    Rd6CommissioningState *state = &self->state;

    if (state->busy || !rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, NULL) ||
        !rd6_model_can(snapshot->model, RD6_CAN_MOVE, NULL))
        return;
    follow_axis(self);
    if (rd6_progress_observe(&state->progress, snapshot))
        keep(self);
    rd6_speed_check_set_untried_limits(self->context,
                                       rd6_progress_has_untried_limits(&state->progress, snapshot));
    if (!self->stage_is_chosen)
        state->stage = MIN(rd6_progress_next(&state->progress, snapshot), RD6_STAGE_REPORT);
}

static void changed(Rd6Commissioning *self)
{
    follow_unit(self);
    g_signal_emit_by_name(self, "changed");
}

static void on_report_saved(Rd6Commissioning *self)
{
    if (!rd6_progress_is_done(&self->state.progress, get_snapshot(self), RD6_STAGE_SAVE))
        return;
    self->state.progress.reported = TRUE;
    keep(self);
    changed(self);
}

static void on_model_changed(Rd6Commissioning *self)
{
    g_clear_error(&self->state.error);
    self->state = (Rd6CommissioningState){.busy = self->state.busy};
    *self->axis_id = '\0';
}

static void dispose(Rd6Commissioning *self)
{
    self->disposed = TRUE;
}

static void finalize(Rd6Commissioning *self)
{
    g_clear_error(&self->state.error);
    g_free(self->backup_path);
}

static void setup(Rd6Commissioning *self)
{
    rd6_signal_connect(self->context, "changed", follow_unit, self);
    rd6_signal_connect(self->context, "model-changed", on_model_changed, self);
    rd6_signal_connect(rd6_reporter_get(self->context), "saved", on_report_saved, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6Commissioning, rd6_commissioning, setup, dispose, finalize)

const Rd6CommissioningState *rd6_commissioning_get_state(Rd6Commissioning *self)
{
    return &self->state;
}

void rd6_commissioning_choose_stage(Rd6Commissioning *self, Rd6Stage stage)
{
    self->state.stage = stage;
    self->stage_is_chosen = stage != rd6_progress_next(&self->state.progress, get_snapshot(self));
    g_clear_error(&self->state.error);
    changed(self);
}

/* --- The backup of an actuator that is replaced --- */

void rd6_commissioning_use_backup(Rd6Commissioning *self, const Rd6ParamFile *file)
{
    Rd6CommissioningState *state = &self->state;

    g_clear_error(&state->error);
    if (file == NULL) {
        state->backup.keys = 0;
        state->backup_label = (Rd6AxisLabel){0};
    } else if (rd6_backup_check_for_replacing(file, get_snapshot(self)->model, &state->error)) {
        state->backup = file->values;
        state->backup_label = file->axis;
        if (file->needs_preset)
            rd6_set_error(&state->error, RD6_ERROR_INVALID,
                          _("The zero was not valid when this backup was made. Check its "
                            "preset and its limit switches."));
    }
    state->revision++;
    state->stage = RD6_STAGE_NAME;
    self->stage_is_chosen = TRUE;
    changed(self);
}

static void on_backup_opened(const char *path, gpointer data)
{
    Rd6Commissioning *self = data;

    if (path == NULL)
        return;
    g_clear_error(&self->state.error);

    g_autoptr(Rd6ParamFile) file =
        rd6_param_file_load(get_snapshot(self)->model, path, &self->state.error);
    if (file != NULL)
        rd6_commissioning_use_backup(self, file);
    else
        changed(self);
}

void rd6_commissioning_ask_for_backup(Rd6Commissioning *self)
{
    Rd6FileRequest request = {_("Open the Backup of the Old Actuator"), _("Parameter files"),
                              RD6_PARAM_FILE_ENDING};

    rd6_choose_file_to_open(&request, on_backup_opened, self);
}

/* --- Actions --- */

static Rd6JobResult action_job(Rd6Unit *unit, gpointer data, GError **error)
{
    Work *work = data;

    return rd6_stage_action_run(&work->action, &work->progress, unit, error) ? RD6_JOB_DONE
                                                                             : RD6_JOB_FAILED;
}

static void on_done(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Commissioning) self = data;
    const Work *work = rd6_session_get_job_data(result);
    Rd6CommissioningState *state = &self->state;

    if (self->disposed)
        return;
    state->busy = FALSE;
    if (rd6_session_finish(RD6_SESSION(session), result, &state->error)) {
        self->stage_is_chosen = work->action.kind == RD6_ACTION_REMOVE_LIMITS;
        state->backup = work->progress.backup;
        state->revision++;
    }
    /* Naming a factory unit gives it an id of its own. */
    if (work->action.epoch == get_snapshot(self)->axis.epoch) {
        g_strlcpy(self->axis_id, get_snapshot(self)->axis.id, sizeof self->axis_id);
        state->progress = work->progress;
        keep(self);
    }
    changed(self);
}

static void start(Rd6Commissioning *self)
{
    Work work = {self->action, self->state.progress};

    g_clear_error(&self->state.error);
    self->state.busy = TRUE;
    rd6_session_run_async(rd6_context_get_session(self->context), action_job,
                          g_memdup2(&work, sizeof work), g_free, NULL, on_done, g_object_ref(self));
    changed(self);
}

static void ask_for_control(gboolean accepted, gpointer data)
{
    Rd6Commissioning *self = data;

    if (accepted && rd6_stage_action_needs_control(&self->action) &&
        !get_snapshot(self)->in_control)
        rd6_operation_ask_for_control(rd6_operation_get(self->context), G_CALLBACK(start), self);
    else if (accepted)
        start(self);
}

static void on_backup_named(const char *path, gpointer data)
{
    Rd6Commissioning *self = data;

    g_free(self->backup_path);
    self->action.backup_path = self->backup_path = g_strdup(path);
    ask_for_control(path != NULL, self);
}

void rd6_commissioning_run(Rd6Commissioning *self, const Rd6StageAction *action, const char *label)
{
    const Rd6Snapshot *snapshot = get_snapshot(self);
    Rd6ParamChange change;

    g_clear_error(&self->state.error);
    if (self->state.busy || !rd6_stage_action_plan(action, &self->state.progress, snapshot, &change,
                                                   &self->state.error)) {
        changed(self);
        return;
    }
    self->action = *action;

    g_autofree char *warning = rd6_outcome_warn(action, snapshot, &change);
    if (action->kind == RD6_ACTION_SAVE) {
        g_autofree char *name = rd6_backup_name(snapshot, NULL);
        rd6_choose_file_to_save(&(Rd6FileRequest){_("Back Up the Unit"), _("Parameter files"),
                                                  RD6_PARAM_FILE_ENDING, name},
                                on_backup_named, self);
    } else if (warning != NULL) {
        g_autofree char *heading = g_strconcat(label, "?", NULL);
        rd6_confirm_on_axis(self->context, heading, warning, label, TRUE, ask_for_control, self);
    } else {
        ask_for_control(TRUE, self);
    }
}
