/* The run of the open program: how it is to run, how far it has come, and how it ended.
 * Signal: "changed" (). */
#pragma once

#include "gui/context.h"
#include "program/runner.h"

G_DECLARE_FINAL_TYPE(Rd6ProgramRun, rd6_program_run, RD6, PROGRAM_RUN, GObject)

Rd6ProgramRun *rd6_program_run_get(Rd6Context *context);

/* The infinite loop is part of the program, so choosing or leaving it is an edit. */
Rd6RunPlan rd6_program_run_get_plan(Rd6ProgramRun *self);
void rd6_program_run_set_plan(Rd6ProgramRun *self, Rd6RunPlan plan);

gboolean rd6_program_run_is_running(Rd6ProgramRun *self);
const Rd6Progress *rd6_program_run_get_progress(Rd6ProgramRun *self);
/* What cut the last run short; else NULL. */
const GError *rd6_program_run_get_failure(Rd6ProgramRun *self);

/* Whether Start is allowed now. */
gboolean rd6_program_run_can_start(Rd6ProgramRun *self, GError **error);
/* Continues from where the last run ended. */
void rd6_program_run_start(Rd6ProgramRun *self);
/* Has the next run begin with the first step. */
void rd6_program_run_reset(Rd6ProgramRun *self);
