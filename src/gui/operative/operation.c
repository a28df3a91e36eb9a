#include "gui/operative/operation.h"

#include "base/error.h"
#include "base/i18n.h"
#include "gui/widgets/dialogs.h"
#include "parameters/apply.h"
#include "port/address.h"

struct _Rd6Operation {
    GObject parent_instance;
    Rd6Context *context;
    Rd6Session *session;
    Rd6OperationState state;
    guint motions_pending;
    gboolean control_asked; /* the user has accepted the warning on this connection */
};

void rd6_operation_set_error(Rd6Operation *self, const GError *error)
{
    g_clear_error(&self->state.error);
    self->state.error = error != NULL ? g_error_copy(error) : NULL;
    g_signal_emit_by_name(self, "changed");
}

/* Alarms and a lost link have their own place on the page, and a Stop is the user's doing. */
static gboolean is_told_elsewhere(const GError *error, const Rd6Snapshot *snapshot)
{
    return g_error_matches(error, RD6_ERROR, RD6_ERROR_STOPPED) ||
           (g_error_matches(error, RD6_ERROR, RD6_ERROR_ALARM) && snapshot->reading.alarms != 0) ||
           *snapshot->problem != '\0' || *snapshot->conflict != '\0';
}

static void report(Rd6Operation *self, GObject *session, GAsyncResult *result)
{
    g_autoptr(GError) error = NULL;

    if (rd6_session_finish(RD6_SESSION(session), result, &error) ||
        is_told_elsewhere(error, rd6_session_get_snapshot(RD6_SESSION(session))))
        g_signal_emit_by_name(self, "changed");
    else
        rd6_operation_set_error(self, error);
}

static void on_call_done(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Operation) self = data;

    self->state.calls_pending--;
    report(self, session, result);
}

static void on_motion_done(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Operation) self = data;

    self->motions_pending--;
    report(self, session, result);
}

static void on_reset_done(GObject *session, GAsyncResult *result, gpointer data)
{
    const Rd6Snapshot *snapshot = rd6_session_get_snapshot(RD6_SESSION(session));

    if (snapshot->link == RD6_LINK_ONLINE && (snapshot->reading.alarms & ~RD6_ALARM_EMERGENCY))
        rd6_context_toast(RD6_OPERATION(data)->context,
                          _("The alarm is still active. Remove its cause, then reset it again."));
    on_call_done(session, result, data);
}

/* Returns the reference for the callback. */
static gpointer begin(Rd6Operation *self, guint *pending)
{
    (*pending)++;
    rd6_operation_set_error(self, NULL);
    return g_object_ref(self);
}

static void call(Rd6Operation *self, Rd6UnitCall drive_call, GAsyncReadyCallback callback)
{
    rd6_session_call_async(self->session, drive_call, callback,
                           begin(self, &self->state.calls_pending));
}

static void on_event(Rd6Operation *self, const Rd6Event *event)
{
    if (event->kind != RD6_EVENT_CONNECTED && event->kind != RD6_EVENT_DISCONNECTED)
        return;
    self->control_asked = FALSE;
    rd6_operation_set_error(self, NULL);
}

static void finalize(Rd6Operation *self)
{
    g_clear_error(&self->state.error);
}

static void on_language_changed(Rd6Operation *self)
{
    rd6_operation_set_error(self, NULL);
}

static void on_axis_changed(Rd6Operation *self)
{
    rd6_operation_set_target(self, FALSE, 0);
}

static void setup(Rd6Operation *self)
{
    self->session = rd6_context_get_session(self->context);
    rd6_signal_connect(self->session, "event", on_event, self);
    rd6_signal_connect(self->context, "axis-changed", on_axis_changed, self);
    rd6_signal_connect(self->context, "language-changed", on_language_changed, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6Operation, rd6_operation, setup, NULL, finalize)

const Rd6OperationState *rd6_operation_get_state(Rd6Operation *self)
{
    return &self->state;
}

void rd6_operation_set_jog_by_steps(Rd6Operation *self, gboolean by_steps)
{
    self->state.jog_by_steps = by_steps;
    g_signal_emit_by_name(self, "changed");
}

void rd6_operation_set_target(Rd6Operation *self, gboolean has_target, gint64 target)
{
    self->state.has_target = has_target;
    self->state.target = target;
    rd6_operation_set_error(self, NULL);
}

static void on_control_accepted(Rd6Operation *self)
{
    self->control_asked = TRUE;
}

void rd6_operation_ask_for_control(Rd6Operation *self, GCallback func, gpointer data)
{
    const Rd6Snapshot *snapshot = rd6_session_get_snapshot(self->session);
    const char *warning = rd6_port_motion_warning(snapshot->port);
    gboolean moving = snapshot->moving;

    /* Control of an encoder takes nothing from anyone. */
    if ((self->control_asked && !moving && warning == NULL) ||
        rd6_param_id(snapshot->model, RD6_ROLE_TOTAL) != RD6_NO_PARAM) {
        ((void (*)(gpointer))func)(data);
        return;
    }

    g_autofree char *body = g_strjoin(
        "\n\n",
        moving ? _("The axis is moving now. Taking PC control sends Stop. The PLC cannot move or "
                   "stop the axis until you return control to it.")
               : _("The PLC cannot move or stop the axis until you return control to it. Make sure "
                   "that the axis is free to move."),
        warning, NULL);
    AdwMessageDialog *dialog = rd6_confirm_on_axis(self->context, _("Take PC Control of the Axis?"),
                                                   body, _("_Take Control"), moving, NULL, NULL);
    rd6_signal_connect(dialog, "response::accept", on_control_accepted, self);
    rd6_signal_connect(dialog, "response::accept", func, data);
}

void rd6_operation_take_control(Rd6Operation *self)
{
    call(self, rd6_unit_take_control, on_call_done);
}

void rd6_operation_return_control(Rd6Operation *self)
{
    rd6_session_stop(self->session);
    call(self, rd6_unit_release_control, on_call_done);
}

void rd6_operation_release_emergency(Rd6Operation *self)
{
    call(self, rd6_unit_release_emergency, on_call_done);
}

void rd6_operation_reset_alarms(Rd6Operation *self)
{
    call(self, rd6_unit_reset_alarms, on_reset_done);
}

static gboolean make_ready(Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);

    return (now->in_control || rd6_unit_take_control(unit, error)) &&
           (!now->emergency_held || rd6_unit_release_emergency(unit, error)) &&
           (now->reading.alarms == 0 || rd6_unit_reset_alarms(unit, error));
}

void rd6_operation_make_ready(Rd6Operation *self)
{
    call(self, make_ready, on_reset_done);
}

static Rd6JobResult write_job(Rd6Unit *unit, gpointer change, GError **error)
{
    Rd6Applied applied;

    return rd6_job_result(rd6_change_apply(unit, change, 0, &applied, error));
}

void rd6_operation_write(Rd6Operation *self, const Rd6ParamChange *change)
{
    rd6_session_run_async(self->session, write_job, g_memdup2(change, sizeof *change), g_free, NULL,
                          on_call_done, begin(self, &self->state.calls_pending));
}

static gboolean release_torque(Rd6Unit *unit, GError **error)
{
    return rd6_unit_set_torque_released(unit, TRUE, error);
}

static gboolean hold_torque(Rd6Unit *unit, GError **error)
{
    return rd6_unit_set_torque_released(unit, FALSE, error);
}

void rd6_operation_set_torque_released(Rd6Operation *self, gboolean released)
{
    call(self, released ? release_torque : hold_torque, on_call_done);
}

void rd6_operation_move(Rd6Operation *self, gint64 target)
{
    if (self->motions_pending == 0)
        rd6_session_move_async(self->session, target, on_motion_done,
                               begin(self, &self->motions_pending));
}

static Rd6JobResult retarget_job(Rd6Unit *unit, gpointer target, GError **error)
{
    return rd6_job_result(rd6_unit_retarget(unit, *(gint64 *)target, error));
}

void rd6_operation_retarget(Rd6Operation *self, gint64 target)
{
    rd6_session_run_async(self->session, retarget_job, g_memdup2(&target, sizeof target), g_free,
                          NULL, on_call_done, begin(self, &self->state.calls_pending));
}

void rd6_operation_jog(Rd6Operation *self, Rd6Direction direction)
{
    if (!self->state.jog_by_steps)
        rd6_session_jog_async(self->session, direction, on_motion_done,
                              begin(self, &self->motions_pending));
    else if (self->motions_pending == 0)
        rd6_session_step_async(self->session, direction, on_motion_done,
                               begin(self, &self->motions_pending));
}
