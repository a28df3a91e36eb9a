/* What a recipe will move, in what order, and all that speaks against it. Making a plan does no
 * I/O, so a window can keep one on the screen. */
#pragma once

#include "machine/machine.h"

typedef struct {
    guint axis;
    guint stage;     /* from 1. Those of one stage move together; lower stages finish first */
    gint64 from, to; /* pulses; known unless there is a problem */
    Rd6Scale scale;
    Rd6Fingerprint fingerprint; /* of the unit for which it was worked out */
    gboolean is_there;          /* it is at the target already */
    double duration_s;
    GError *problem; /* NULL if it may move. The message does not name the axis */
} Rd6PlanMove;

typedef struct {
    Rd6Machine *machine;
    const Rd6Recipe *recipe;
    Rd6PlanMove *moves; /* by stage */
    guint n_moves, n_stages;
    /* PC control of every axis is taken before the first moves. If a line cannot feed that many
     * watchdogs, each is taken for its own stage only. */
    gboolean holds_all;
    GError *problem; /* of the whole: no target, or a stage that a line cannot serve */
} Rd6Plan;

/* `only` is the one axis to move, or RD6_NO_AXIS for all of the recipe's. */
Rd6Plan *rd6_plan_new(Rd6Machine *machine, const Rd6Recipe *recipe, guint only,
                      Rd6MachineState state);
Rd6Plan *rd6_plan_ref(Rd6Plan *plan);
void rd6_plan_unref(Rd6Plan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Plan, rd6_plan_unref)

/* Fails with every problem, one to a line, each with its axis's name. */
gboolean rd6_plan_check(const Rd6Plan *plan, GError **error);

/* NULL if the axis is not in the plan. */
const Rd6PlanMove *rd6_plan_move(const Rd6Plan *plan, guint axis);

/* Whether the axis is at the move's target, so that it need not start. */
gboolean rd6_plan_move_is_done(const Rd6PlanMove *move, const Rd6Snapshot *snapshot);

/* Checks a move of the plan again, against a newer snapshot. */
gboolean rd6_plan_recheck(const Rd6PlanMove *move, const Rd6Snapshot *snapshot, GError **error);
