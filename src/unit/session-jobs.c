/* The jobs that every front end needs, as asynchronous calls of the session. */
#include "unit/session-private.h"

static Rd6JobResult run_call(Rd6Unit *unit, gpointer data, GError **error)
{
    return rd6_job_result((*(Rd6UnitCall *)data)(unit, error));
}

void rd6_session_call_async(Rd6Session *self, Rd6UnitCall call, GAsyncReadyCallback callback,
                            gpointer user_data)
{
    rd6_session_run_async(self, run_call, g_memdup2(&call, sizeof call), g_free, NULL, callback,
                          user_data);
}

typedef struct {
    Rd6Worker *worker;
    Rd6Connector *connector;
    Rd6Settings settings;
    gboolean all_settings;
    Rd6ScanObserver observer;
    GCancellable *cancellable;
} Line;

static Line *line_new(Rd6Session *self, Rd6Connector *connector, const Rd6Settings *settings)
{
    return g_memdup2(&(Line){rd6_session_get_worker(self), rd6_connector_ref(connector), *settings},
                     sizeof(Line));
}

static void line_free(gpointer data)
{
    Line *line = data;

    rd6_connector_unref(line->connector);
    g_clear_object(&line->cancellable);
    g_free(line);
}

static Rd6JobResult run_connect(Rd6Unit *unit, gpointer data, GError **error)
{
    Line *line = data;

    return rd6_job_result(
        rd6_worker_connect(line->worker, unit, line->connector, &line->settings, error));
}

void rd6_session_connect_async(Rd6Session *self, Rd6Connector *connector,
                               const Rd6Settings *settings, GAsyncReadyCallback callback,
                               gpointer user_data)
{
    rd6_session_leave_unit(self, NULL);
    rd6_session_run_async(self, run_connect, line_new(self, connector, settings), line_free, NULL,
                          callback, user_data);
}

static gboolean disconnect(Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    gboolean was_online = now->link == RD6_LINK_ONLINE;

    return rd6_unit_disconnect(unit, error) &&
           (!was_online || rd6_snapshot_check_caused_alarms(now, error));
}

void rd6_session_disconnect_async(Rd6Session *self, GAsyncReadyCallback callback,
                                  gpointer user_data)
{
    rd6_session_leave_unit(self, NULL);
    rd6_session_call_async(self, disconnect, callback, user_data);
}

static Rd6JobResult run_scan(Rd6Unit *unit, gpointer data, GError **error)
{
    Line *line = data;

    /* A unit that cannot be handed back does not answer, which is a reason to scan. */
    rd6_worker_disconnect_all(line->worker);
    return rd6_job_result(rd6_scan(line->connector, &line->settings, line->all_settings,
                                   &line->observer, line->cancellable, error));
}

void rd6_session_scan_async(Rd6Session *self, Rd6Connector *connector, const Rd6Settings *settings,
                            gboolean all_settings, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer user_data)
{
    Line *line = line_new(self, connector, settings);

    line->all_settings = all_settings;
    line->observer = rd6_session_scan_observer(self);
    line->cancellable = cancellable != NULL ? g_object_ref(cancellable) : g_cancellable_new();
    rd6_session_leave_unit(self, line->cancellable);
    rd6_session_run_async(self, run_scan, line, line_free, line->cancellable, callback, user_data);
}

typedef struct {
    Rd6Motion motion;
    gint64 target;
    Rd6Direction direction;
    gboolean started;
} Motion;

static gboolean start_motion(Rd6Unit *unit, const Motion *motion, GError **error)
{
    if (motion->motion == RD6_MOTION_JOG)
        return rd6_unit_jog(unit, error);
    if (motion->motion == RD6_MOTION_STEP)
        return rd6_unit_step(unit, motion->direction, error);
    return rd6_unit_move(unit, motion->target, error);
}

static Rd6JobResult run_motion(Rd6Unit *unit, gpointer data, GError **error)
{
    Motion *motion = data;

    if (!motion->started && !start_motion(unit, motion, error))
        return RD6_JOB_FAILED;
    motion->started = TRUE;
    return rd6_unit_await_motion(unit, NULL, error);
}

static void motion_async(Rd6Session *self, Motion motion, GAsyncReadyCallback callback,
                         gpointer user_data)
{
    rd6_session_run_async(self, run_motion, g_memdup2(&motion, sizeof motion), g_free, NULL,
                          callback, user_data);
}

void rd6_session_move_async(Rd6Session *self, gint64 target, GAsyncReadyCallback callback,
                            gpointer user_data)
{
    motion_async(self, (Motion){RD6_MOTION_MOVE, .target = target}, callback, user_data);
}

void rd6_session_step_async(Rd6Session *self, Rd6Direction direction, GAsyncReadyCallback callback,
                            gpointer user_data)
{
    motion_async(self, (Motion){RD6_MOTION_STEP, .direction = direction}, callback, user_data);
}

void rd6_session_jog_async(Rd6Session *self, Rd6Direction direction, GAsyncReadyCallback callback,
                           gpointer user_data)
{
    rd6_session_hold_jog(self, direction);
    motion_async(self, (Motion){RD6_MOTION_JOG}, callback, user_data);
}

static Rd6JobResult run_label(Rd6Unit *unit, gpointer data, GError **error)
{
    return rd6_job_result(rd6_unit_label_axis(unit, data, error));
}

void rd6_session_label_axis_async(Rd6Session *self, const Rd6AxisLabel *label,
                                  GAsyncReadyCallback callback, gpointer user_data)
{
    rd6_session_run_async(self, run_label, g_memdup2(label, sizeof *label), g_free, NULL, callback,
                          user_data);
}
