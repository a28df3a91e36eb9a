/* Running a plan. Each axis does its share as a job on its own unit, on whatever thread has that
 * unit, and the jobs wait for each other here. So any number of buses can take part.
 *
 * Every axis is read and checked again before anything is written to any. Then PC control is taken,
 * an emergency is released, and the stages move. An alarm, a stall, a lost unit, Stop or Emergency
 * on one axis sends Stop to all at once and ends the run for good. PC control that the run took is
 * returned at its end, unless the axis is held in emergency. */
#pragma once

#include "machine/plan.h"
#include "machine/progress.h"
#include "unit/unit.h"

typedef struct Rd6Changeover Rd6Changeover;

/* Fails as rd6_plan_check() does. Axes of `state` that are under PC control but not in the plan
 * take part too: they do not move, but they halt the run and are halted with it. */
Rd6Changeover *rd6_changeover_new(Rd6Plan *plan, Rd6MachineState state, GError **error);
Rd6Changeover *rd6_changeover_ref(Rd6Changeover *self);
void rd6_changeover_unref(Rd6Changeover *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Changeover, rd6_changeover_unref)

/* Before the run: if it ends early, its axes stay under PC control, so the PLC cannot move them.
 * The caller goes on polling them, and returns them later. */
void rd6_changeover_keep_halted_axes(Rd6Changeover *self);

/* Before the run: each axis moves at no more than rd6_slow_speed(), and gets its own work speed
 * back before it is returned. Nothing is saved. */
void rd6_changeover_move_slowly(Rd6Changeover *self);

/* Run rd6_changeover_work() as an Rd6Job on the unit of every axis that takes part, until it ends.
 * Do not cancel such a job; stop the run. A job fails only if its own axis could not be stopped or
 * returned. The outcome is that of rd6_changeover_finish(). */
gboolean rd6_changeover_has_axis(Rd6Changeover *self, guint axis);
Rd6JobResult rd6_changeover_work(Rd6Changeover *self, guint axis, Rd6Unit *unit, GError **error);

/* --- From any thread --- */

/* It sends Stop. `by_emergency` says that the caller has given Emergency to the axes already. */
void rd6_changeover_stop(Rd6Changeover *self, gboolean by_emergency);

Rd6AxisProgress rd6_changeover_get_progress(Rd6Changeover *self, guint axis);

/* Once all jobs have ended: TRUE if every axis has arrived. The error names the axis and the cause,
 * and then each axis that could not be stopped or returned. */
gboolean rd6_changeover_finish(Rd6Changeover *self, GError **error);
