/* One RD6 on one line, with every safety rule enforced.
 *
 * A unit has no thread of its own and its calls block for a few frames. It belongs to the one
 * thread that calls it: rd6ctl's main thread, a test, or the thread of an Rd6Session. That thread
 * must call rd6_unit_poll() whenever it has nothing else to do, which also feeds the watchdog.
 * Only the calls under "From any thread" may come from elsewhere. */
#pragma once

#include "bus/bus.h"
#include "port/port.h"
#include "unit/observer.h"

#include <gio/gio.h>

typedef struct Rd6Unit Rd6Unit;

typedef enum {
    RD6_NEGATIVE = -1,
    RD6_POSITIVE = 1,
} Rd6Direction;

typedef enum {
    RD6_JOB_FAILED,
    RD6_JOB_DONE,
    RD6_JOB_AGAIN, /* call again after the next poll */
} Rd6JobResult;

static inline Rd6JobResult rd6_job_result(gboolean done)
{
    return done ? RD6_JOB_DONE : RD6_JOB_FAILED;
}

/* Work on a unit. Whatever waits (a move, a program) returns RD6_JOB_AGAIN rather than block. */
typedef Rd6JobResult (*Rd6Job)(Rd6Unit *unit, gpointer data, GError **error);

Rd6Unit *rd6_unit_new(Rd6Clock *clock, const Rd6Observer *observer);
/* Disconnects first. */
void rd6_unit_free(Rd6Unit *unit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Unit, rd6_unit_free)

/* Names the expected model and its protocol, while disconnected. At first: an RD6, over Modbus. */
void rd6_unit_set_model(Rd6Unit *unit, const Rd6Model *model, const Rd6Protocol *protocol);

Rd6Clock *rd6_unit_get_clock(Rd6Unit *unit);
/* The unit's own, which changes with each call. */
const Rd6Snapshot *rd6_unit_get_snapshot(Rd6Unit *unit);

/* --- The connection --- */

/* Allows us to become the master of a Profibus unit, for which the user must have agreed. Without a
 * plan, connecting sends nothing and fails. It is copied, and may be NULL. */
void rd6_unit_set_plan(Rd6Unit *unit, const Rd6DpPlan *plan);

/* Disconnects, opens the port, identifies the device and reads it whole. It writes nothing to it.
 * A device that is no RD6 connects too, for looking only. After RD6_ERROR_NO_ANSWER the port stays
 * open and polling keeps asking. */
gboolean rd6_unit_connect(Rd6Unit *unit, Rd6Connector *connector, const Rd6Settings *settings,
                          GError **error);

/* The same on a bus that other units may share. Their owner calls rd6_bus_poll() for them all. */
gboolean rd6_unit_join(Rd6Unit *unit, Rd6Bus *bus, guint node, GError **error);

/* Hands back control if we took it, and closes the port in any case. FALSE says that the unit
 * could not be told and is left to its watchdog. */
gboolean rd6_unit_disconnect(Rd6Unit *unit, GError **error);

/* One turn of the owner's loop: a pending halt, else one reading, else an attempt to get the link
 * back. It always takes some time, so a loop on it never spins. TRUE if there is a new reading. A
 * failure may pass; the snapshot's `link` says whether the link is lost. */
gboolean rd6_unit_poll(Rd6Unit *unit, GError **error);

/* Polls its whole bus until `job` is done or fails. */
gboolean rd6_unit_run(Rd6Unit *unit, Rd6Job job, gpointer data, GError **error);

/* Reads the slow values in every poll rather than once a second, at three quarters of the rate. */
void rd6_unit_set_whole_readings(Rd6Unit *unit, gboolean whole);

/* A unit that is on the screen gets as many turns on a shared bus as one that moves. */
void rd6_unit_set_watched(Rd6Unit *unit, gboolean watched);

/* The user confirms that a unit with an RD6's model code but unexpected values is an RD6, which
 * allows writing. It holds for these values, until the unit disconnects. It writes nothing. */
gboolean rd6_unit_assume_model(Rd6Unit *unit, GError **error);

/* Words the snapshot's `problem` again, after a change of language. It writes nothing. */
gboolean rd6_unit_restate_problem(Rd6Unit *unit, GError **error);

/* --- Knowing the axis; see the snapshot's `axis`. These write nothing to the unit. --- */

/* Where the user's records are; see rd6_unit_keep_records(). */
char *rd6_user_records_folder(void);
/* Call it before connecting. With NULL, as at first and for a demo, they last as long as `unit`. */
void rd6_unit_keep_records(Rd6Unit *unit, const char *folder);

/* Gives the connected axis this name and mechanics, and keeps them in its record. */
gboolean rd6_unit_label_axis(Rd6Unit *unit, const Rd6AxisLabel *label, GError **error);
/* A name or mechanics from a machine file or an option. What is not empty in `label` overrides the
 * record and is not kept. It holds for the axis that is connected now, or else for the next one,
 * until another axis answers. */
void rd6_unit_assume_axis(Rd6Unit *unit, const Rd6AxisLabel *label);
/* The user's answer to whether the candidate is this axis, or to `may_be_other`. */
gboolean rd6_unit_confirm_axis(Rd6Unit *unit, GError **error);
gboolean rd6_unit_refuse_axis(Rd6Unit *unit, GError **error);
/* The user says that another axis answers than before, although its unit looks the same. */
void rd6_unit_change_axis(Rd6Unit *unit);
/* The connected unit is the one that had the fingerprint `before`, and has lost its zero since. */
gboolean rd6_unit_lose_zero(Rd6Unit *unit, Rd6Fingerprint before, GError **error);

/* --- From any thread --- */

/* The next frame on the wire, repeated until acknowledged. They cancel all motion asked for so
 * far. Stop writes only if we took PC control; Emergency takes it from an identified RD6 if need
 * be. Both are safe in a signal handler. */
void rd6_unit_request_stop(Rd6Unit *unit);
void rd6_unit_request_emergency(Rd6Unit *unit);

/* A continuous jog runs only under a lease: take it, have rd6_unit_jog() called, and renew it
 * well within RD6_JOG_LEASE_MS. A lease that has ended cannot be renewed; that returns FALSE. */
#define RD6_JOG_LEASE_MS 500
void rd6_unit_lease_jog(Rd6Unit *unit, Rd6Direction direction);
gboolean rd6_unit_renew_jog(Rd6Unit *unit);
void rd6_unit_end_jog(Rd6Unit *unit);

/* A ticket stands for "the user asked now". Stop, Emergency, a new alarm, a lost link and the end
 * of PC control void every ticket taken before them. */
guint rd6_unit_take_ticket(Rd6Unit *unit);

/* --- Commands --- */

/* Motion, releasing the emergency and resetting alarms act under the ticket set here, and fail
 * once it is void. A new unit starts with a good one; a session sets each job's own. */
void rd6_unit_use_ticket(Rd6Unit *unit, guint ticket);
/* Fails with what voided the ticket in use. */
gboolean rd6_unit_check_ticket(Rd6Unit *unit, GError **error);

/* Takes the axis from the PLC and turns the watchdog on, in one frame that also says Stop. An
 * emergency stays as it is. */
gboolean rd6_unit_take_control(Rd6Unit *unit, GError **error);
/* Stops, waits for standstill, turns the watchdog off and hands back. TRUE if there was no need. */
gboolean rd6_unit_release_control(Rd6Unit *unit, GError **error);

/* Returns once a requested Stop or Emergency is acknowledged and the axis stands. */
gboolean rd6_unit_wait_for_standstill(Rd6Unit *unit, GError **error);

/* Stop or Emergency, taking PC control in the same frame if need be, and then standstill. */
gboolean rd6_unit_halt(Rd6Unit *unit, gboolean emergency, GError **error);
/* Watches the axis until it is seen to be stopped, or fails because it moves. It writes nothing. */
gboolean rd6_unit_check_standstill(Rd6Unit *unit, GError **error);

gboolean rd6_unit_release_emergency(Rd6Unit *unit, GError **error);
/* Fails with RD6_ERROR_ALARM, cause and remedy if an alarm remains. Emergency does not count while
 * we hold it. */
gboolean rd6_unit_reset_alarms(Rd6Unit *unit, GError **error);
/* Takes control, releases the emergency and resets it. Refuses, with nothing written, if any other
 * alarm is active. */
gboolean rd6_unit_make_ready(Rd6Unit *unit, GError **error);
gboolean rd6_unit_set_torque_released(Rd6Unit *unit, gboolean released, GError **error);

/* --- Motion. These return once it has begun, and refuse while the axis moves. --- */

gboolean rd6_unit_move(Rd6Unit *unit, gint64 target, GError **error);
/* Redirects the move in progress; refuses if there is none. */
gboolean rd6_unit_retarget(Rd6Unit *unit, gint64 target, GError **error);
gboolean rd6_unit_step(Rd6Unit *unit, Rd6Direction direction, GError **error);
/* In the lease's direction. Fails with RD6_ERROR_STOPPED if the lease has already ended. */
gboolean rd6_unit_jog(Rd6Unit *unit, GError **error);

/* An Rd6Job that follows the latest motion: done when the axis has really arrived, or stands after
 * a jog. It fails on Stop, an alarm, a lost link, or a move that never arrives. `data` is unused.
 */
Rd6JobResult rd6_unit_await_motion(Rd6Unit *unit, gpointer data, GError **error);

/* Between begin and end a program has the axis: only rd6_unit_sequence_move() moves it. */
gboolean rd6_unit_begin_sequence(Rd6Unit *unit, GError **error);
gboolean rd6_unit_sequence_move(Rd6Unit *unit, gint64 target, GError **error);
void rd6_unit_end_sequence(Rd6Unit *unit);

/* --- Parameters. The results are in the snapshot. --- */

gboolean rd6_unit_read_params(Rd6Unit *unit, GError **error);

/* Checks, writes in one frame and reads back. It refuses the preset, and a scaling at which the
 * unit's deltas would be out of range. A value that the unit reports as wrong is taken back. If it
 * fails with RD6_ERROR_NO_ANSWER or RD6_ERROR_PORT and
 * `*in_doubt` (may be NULL), the unit may hold either value. */
gboolean rd6_unit_write_param(Rd6Unit *unit, Rd6ParamId id, gint64 value, gboolean *in_doubt,
                              GError **error);

/* Fails if the unit reports a parameter as wrong, except those of `ignored`. */
gboolean rd6_unit_check_wrong_params(Rd6Unit *unit, Rd6ParamSet ignored, GError **error);

/* For a model that `writes_together`: all of its settings at once, and read back. */
gboolean rd6_unit_write_settings(Rd6Unit *unit, const Rd6Params *wanted, GError **error);

/* Refuses while the unit reports a parameter as wrong. */
gboolean rd6_unit_save_params(Rd6Unit *unit, GError **error);
gboolean rd6_unit_load_defaults(Rd6Unit *unit, GError **error);
/* Re-zeroes the axis: the present position becomes `value`. */
gboolean rd6_unit_set_preset(Rd6Unit *unit, gint64 value, GError **error);

/* --- For a model with `menus` --- */

/* Gives RD6_NO_VALUE if the drive has no such parameter. */
gboolean rd6_unit_read_number(Rd6Unit *unit, guint number, Rd6Decimal *value, GError **error);
/* Adds these to each reading from now on, also after connecting again. */
void rd6_unit_choose_numbers(Rd6Unit *unit, const Rd6Chosen *chosen);
/* Writes a parameter with RD6_PARAM_IS_ACTION once, if the drive is not running. It does not read
 * it back, and a missing reply is no failure. See parameters/actions.h. */
gboolean rd6_unit_send_action(Rd6Unit *unit, Rd6ParamId id, gint64 value, gboolean *acknowledged,
                              GError **error);
