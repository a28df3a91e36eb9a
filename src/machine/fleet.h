/* The units of a whole machine, for a program without a main loop. Each port works on a thread of
 * its own during a call, so one never delays another. Between calls nothing is polled, so PC
 * control must be taken and returned within one call. */
#pragma once

#include "machine/machine.h"
#include "unit/unit.h"

typedef struct Rd6Fleet Rd6Fleet;

typedef struct {
    Rd6Connector *connector;
    Rd6Settings settings;
} Rd6FleetLine;

/* Called on the ports' threads, one call at a time. Any may be NULL. `axis` is RD6_NO_AXIS for a
 * unit on a shared cable that is not recognized. */
typedef struct {
    void (*frame)(guint axis, const Rd6Frame *frame, gpointer data);
    void (*reading)(guint axis, const Rd6Snapshot *snapshot, gpointer data);
    void (*event)(guint axis, const Rd6Event *event, gpointer data);
    void (*changed)(guint axis, const Rd6Snapshot *snapshot, gpointer data);
    gpointer data;
} Rd6FleetObserver;

/* `lines` has an entry for each of the machine's. Only the axes that `wanted` marks are used, or
 * all if it is NULL. If it marks just one of the axes of a shared cable, the user has said that
 * this one is plugged in. Simulated lines need a clock each, and take turns on the caller's thread.
 */
Rd6Fleet *rd6_fleet_new(Rd6Machine *machine, const Rd6FleetLine *lines, const gboolean *wanted,
                        const Rd6FleetObserver *observer);
void rd6_fleet_free(Rd6Fleet *fleet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Fleet, rd6_fleet_free)

/* To set it up between calls. The axes of a shared cable have the same; NULL if none is wanted. */
Rd6Unit *rd6_fleet_get_unit(Rd6Fleet *fleet, guint axis);

/* Keeps each axis's journal in `folder`; see rd6_journal_new(). Call it before connecting. */
void rd6_fleet_keep_journals(Rd6Fleet *fleet, const char *folder);
/* As rd6_journal_check(). Call it as the observer is called, or between calls. */
gboolean rd6_fleet_check_journals(Rd6Fleet *fleet, gboolean wait, GError **error);

/* Valid until the next call. An axis that does not answer has a snapshot that says so. */
Rd6MachineState rd6_fleet_get_state(Rd6Fleet *fleet);

/* These go on with the other axes after a failure, and then fail with a line for each axis. */
gboolean rd6_fleet_connect(Rd6Fleet *fleet, GError **error);

/* Runs `job` for each axis of the state, polling meanwhile, until all have ended. */
typedef Rd6JobResult (*Rd6AxisJob)(guint axis, Rd6Unit *unit, gpointer data, GError **error);
gboolean rd6_fleet_run(Rd6Fleet *fleet, Rd6AxisJob job, gpointer data, GError **error);

/* Polls until `is_over`, which is called as the observer is. A shared cable may be moved meanwhile.
 */
void rd6_fleet_watch(Rd6Fleet *fleet, gboolean (*is_over)(gpointer data), gpointer data);

/* Connects and gives Stop or Emergency to every unit that answers, recognized or not. It then waits
 * for standstill and returns PC control. `assumes_model` is the user's word for units with
 * unexpected values; see rd6_unit_assume_model(). `confirmed` has room for each axis. */
gboolean rd6_fleet_halt(Rd6Fleet *fleet, gboolean emergency, gboolean assumes_model,
                        gboolean *confirmed, GError **error);

/* From any thread: Stop for every axis that we control. Nothing moves afterwards. */
void rd6_fleet_request_stop(Rd6Fleet *fleet);
