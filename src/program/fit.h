/* How a program fits a unit: its limit switches, its scaling, its mechanics and its speed. */
#pragma once

#include "program/program.h"
#include "unit/snapshot.h"

/* Whether the program may run: it has an enabled step, is meant for the unit's scaling and
 * mechanics, and every enabled step lies within the limit switches. With a NULL `unit` only the
 * first is asked. Fails with RD6_ERROR_INVALID. */
gboolean rd6_program_check(const Rd6Program *program, const Rd6Snapshot *unit, GError **error);

/* Whether it was made for another scaling or another travel per turn. */
gboolean rd6_program_scaling_differs(const Rd6Program *program, const Rd6Snapshot *unit);

/* Reasons to doubt that its positions are right for this axis, though it may run. NULL if none. */
char *rd6_program_explain_doubts(const Rd6Program *program, const Rd6Snapshot *unit);

typedef enum {
    RD6_RESCALE_CONVERT, /* the same lengths if both sides have mechanics, else the same turns */
    RD6_RESCALE_KEEP,    /* the same numbers */
} Rd6Rescale;

/* A copy that is meant for the unit's scaling and axis. Fails with RD6_ERROR_INVALID. */
Rd6Program *rd6_program_rescale(const Rd6Program *program, const Rd6Snapshot *unit, Rd6Rescale how,
                                GError **error);

/* One cycle, from the last enabled step round to it again: moves, waits and the line's delay. */
double rd6_program_cycle_time_s(const Rd6Program *program, const Rd6Params *params, guint baud);

/* "12.3 s" under a minute, then "4:05 min" and "1:02:03 h". */
char *rd6_duration_text(double seconds);
