/* Running a program on a unit, and how far it has come. */
#pragma once

#include "program/program.h"
#include "unit/unit.h"

#define RD6_RUN_MAX_CYCLES 1000000000

typedef enum {
    RD6_RUN_ONE_STEP,
    RD6_RUN_ONCE,
    RD6_RUN_CYCLES,
    RD6_RUN_LOOP,
} Rd6RunMode;

typedef struct {
    Rd6RunMode mode;
    guint cycles; /* for RD6_RUN_CYCLES */
} Rd6RunPlan;

typedef enum {
    RD6_PHASE_NOT_BEGUN,
    RD6_PHASE_MOVING,
    RD6_PHASE_WAITING,
    RD6_PHASE_STEP_DONE,
    RD6_PHASE_FINISHED, /* the step is done, and was the last of the plan */
} Rd6Phase;

typedef struct {
    guint done;
    gint64 elapsed_us; /* while running */
    /* Of the cycles that ran without a break; 0 until there is one. */
    gint64 last_us, shortest_us, longest_us;
} Rd6Cycles;

/* All zero is a program that has not begun. A run that was cut short keeps its step and phase. */
typedef struct {
    guint step; /* an index */
    Rd6Phase phase;
    gint64 wait_left_us;
    Rd6Cycles cycles;
} Rd6Progress;

typedef struct Rd6Runner Rd6Runner;

/* Runs a copy of `program`, going on from `from` (may be NULL). A step that was cut short is done
 * again, move and wait, since the axis may have been moved meanwhile. */
Rd6Runner *rd6_runner_new(const Rd6Program *program, Rd6RunPlan plan, const Rd6Progress *from);
void rd6_runner_free(Rd6Runner *runner);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Runner, rd6_runner_free)

/* The Rd6Job, for an Rd6Runner and a unit that is ready. It checks the whole program before the
 * first move. An error after that names the step. */
Rd6JobResult rd6_runner_job(Rd6Unit *unit, gpointer data, GError **error);

/* From any thread. */
Rd6Progress rd6_runner_get_progress(Rd6Runner *runner);

/* The step with which a run from `progress` would begin; the count if none is enabled. */
guint rd6_progress_next_step(const Rd6Progress *progress, const Rd6Program *program);
gboolean rd6_progress_is_mid_step(const Rd6Progress *progress);
/* From 0 to 1, by steps: of all the cycles if the plan counts them, else of this one. */
double rd6_progress_fraction(const Rd6Progress *progress, const Rd6Program *program,
                             Rd6RunPlan plan);
