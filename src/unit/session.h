/* One unit on its bus's thread, as the main loop sees it. No call here blocks on the line.
 *
 * Signals, on the main context that made the session, in the order of what happened:
 *   "changed" ()                               the snapshot changed; at least every 250 ms
 *                                              unless closed, so that old values can grey out
 *   "reading" (const Rd6Snapshot *)            once for each reading
 *   "frame"   (const Rd6Frame *)
 *   "event"   (const Rd6Event *)
 *   "scan-found"    (const Rd6Found *)
 *   "scan-progress" (const Rd6ScanProgress *)
 * Times are those of rd6_clock_real(). */
#pragma once

#include "unit/scan.h"
#include "unit/unit.h"

#define RD6_TYPE_SESSION (rd6_session_get_type())
G_DECLARE_FINAL_TYPE(Rd6Session, rd6_session, RD6, SESSION, GObject)

/* Disposing of it disconnects and waits for the thread; disconnect first to avoid the wait. */
Rd6Session *rd6_session_new(void);
/* For another unit on the same port. The two share one thread, and one bus while both are
 * connected. A scan by either disconnects both. */
Rd6Session *rd6_session_new_beside(Rd6Session *other);

/* It changes only while the main loop runs, and is up to date in every callback below. */
const Rd6Snapshot *rd6_session_get_snapshot(Rd6Session *self);

/* Runs `job` on the bus's thread between polls, under a ticket taken now, so that a Stop pressed
 * later cancels its motion. Jobs start in order; those that wait let others run. `data` belongs to
 * that thread until `callback`, where rd6_session_get_job_data() gives it, and is then destroyed.
 * Cancelling drops a job that has not started; a job that waits must watch for that itself. */
void rd6_session_run_async(Rd6Session *self, Rd6Job job, gpointer data, GDestroyNotify destroy,
                           GCancellable *cancellable, GAsyncReadyCallback callback,
                           gpointer user_data);
gpointer rd6_session_get_job_data(GAsyncResult *result);

/* Ends every _async call of this file. */
gboolean rd6_session_finish(Rd6Session *self, GAsyncResult *result, GError **error);

/* Runs a unit call that has no argument, such as rd6_unit_take_control. */
typedef gboolean (*Rd6UnitCall)(Rd6Unit *unit, GError **error);
void rd6_session_call_async(Rd6Session *self, Rd6UnitCall call, GAsyncReadyCallback callback,
                            gpointer user_data);

/* The three stop the axis at once, and hand back the unit that was connected. */
void rd6_session_connect_async(Rd6Session *self, Rd6Connector *connector,
                               const Rd6Settings *settings, GAsyncReadyCallback callback,
                               gpointer user_data);
/* It also fails as rd6_snapshot_check_caused_alarms() does. */
void rd6_session_disconnect_async(Rd6Session *self, GAsyncReadyCallback callback,
                                  gpointer user_data);
void rd6_session_scan_async(Rd6Session *self, Rd6Connector *connector, const Rd6Settings *settings,
                            gboolean all_settings, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer user_data);

/* See rd6_unit_request_stop(). */
void rd6_session_stop(Rd6Session *self);
void rd6_session_emergency(Rd6Session *self);

/* These call back when the motion has ended; see rd6_unit_await_motion(). */
void rd6_session_move_async(Rd6Session *self, gint64 target, GAsyncReadyCallback callback,
                            gpointer user_data);
void rd6_session_step_async(Rd6Session *self, Rd6Direction direction, GAsyncReadyCallback callback,
                            gpointer user_data);
/* The session renews the lease from the main loop until rd6_session_end_jog(), so a frozen main
 * loop ends the jog too. */
void rd6_session_jog_async(Rd6Session *self, Rd6Direction direction, GAsyncReadyCallback callback,
                           gpointer user_data);
void rd6_session_end_jog(Rd6Session *self);

/* See rd6_unit_label_axis(). Confirm or refuse a candidate with rd6_session_call_async(). */
void rd6_session_label_axis_async(Rd6Session *self, const Rd6AxisLabel *label,
                                  GAsyncReadyCallback callback, gpointer user_data);
