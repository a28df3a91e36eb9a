/* A step program: positions to go to in turn, each with a wait. */
#pragma once

#include "unit/axis.h"

#define RD6_PROGRAM_MAX_STEPS 10000
#define RD6_STEP_MAX_WAIT_S 86400
#define RD6_STEP_MAX_NAME 200 /* characters */

typedef struct {
    gint32 position;
    gint64 wait_us; /* after arrival */
    gboolean enabled;
    const char *name; /* a program keeps its own copy, which is never NULL */
    guint number;     /* as its file numbers it; 0 counts it by its place */
} Rd6Step;

typedef struct {
    gboolean loop;
    gint64 distance_per_revolution; /* that the positions are meant for; 0 if it is not known */
    Rd6AxisLabel axis;              /* that they are meant for; empty if it is not known */
    gboolean needs_preset;          /* its zero was not valid when a position was taught */
    GArray *steps;                  /* use the functions below */
} Rd6Program;

Rd6Program *rd6_program_new(void);
Rd6Program *rd6_program_copy(const Rd6Program *program);
/* A copy with only `count` steps, from `index` on. */
Rd6Program *rd6_program_slice(const Rd6Program *program, guint index, guint count);
void rd6_program_free(Rd6Program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Program, rd6_program_free)

/* Everything but the steps. */
void rd6_program_copy_head(Rd6Program *program, const Rd6Program *source);
/* Its own unit of length; pulses unless it has both mechanics and a scaling. */
Rd6Scale rd6_program_scale(const Rd6Program *program);

/* The steps' numbers do not count. */
gboolean rd6_program_equal(const Rd6Program *a, const Rd6Program *b);

guint rd6_program_count(const Rd6Program *program);
guint rd6_program_count_enabled(const Rd6Program *program);
/* Valid until the program changes. */
const Rd6Step *rd6_program_step(const Rd6Program *program, guint index);
/* The first enabled step from `index` on; the count if there is none. */
guint rd6_program_next_enabled(const Rd6Program *program, guint index);

void rd6_program_append(Rd6Program *program, const Rd6Step *step);
/* Puts the steps of `source`, another program, in the place of `count` steps at `index`. */
void rd6_program_splice(Rd6Program *program, guint index, guint count, const Rd6Program *source);
/* Has every step counted by its place. */
void rd6_program_renumber(Rd6Program *program);

/* What people call the step: 3, and "Step 3" or "Step 3 (Clamp)". */
guint rd6_program_step_number(const Rd6Program *program, guint index);
char *rd6_program_step_title(const Rd6Program *program, guint index);

/* These check a value and put it in the step, which only borrows `name`. They fail with
 * RD6_ERROR_INVALID. */
gboolean rd6_step_set_position(Rd6Step *step, gint64 pulses, GError **error);
gboolean rd6_step_set_wait(Rd6Step *step, double wait_s, GError **error);
gboolean rd6_step_set_name(Rd6Step *step, const char *name, GError **error);

#define RD6_WAIT_DECIMALS 6
double rd6_step_wait_s(const Rd6Step *step);
