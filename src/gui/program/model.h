/* The program that is open in the window, with its file, its selected step and its last error.
 *
 * Signals:
 *   "changed" ()                 anything here
 *   "edited" (gboolean)          the program itself; TRUE if steps came, went or changed places
 *   "reveal" (guint)             the selected step should come into view, with the keyboard in
 *                                this Rd6StepField, or left where it is for RD6_N_FIELDS */
#pragma once

#include "gui/context.h"
#include "model/scale.h"
#include "program/program.h"

G_DECLARE_FINAL_TYPE(Rd6ProgramModel, rd6_program_model, RD6, PROGRAM_MODEL, GObject)

Rd6ProgramModel *rd6_program_model_get(Rd6Context *context);

/* Never NULL, but it may have no steps. Valid until the main loop runs again. */
const Rd6Program *rd6_program_model_get_program(Rd6ProgramModel *self);
guint rd6_program_model_count(Rd6ProgramModel *self);
/* NULL for a program that has no file yet. */
const char *rd6_program_model_get_path(Rd6ProgramModel *self);
/* The file's name for people, or a word for a new program. */
char *rd6_program_model_get_title(Rd6ProgramModel *self);
gboolean rd6_program_model_is_modified(Rd6ProgramModel *self);
/* The program's own mechanics and scaling, and the axis's where it has none. */
Rd6Scale rd6_program_model_get_scale(Rd6ProgramModel *self);
/* For a change that sets a position: a program without mechanics takes the axis's label. */
void rd6_program_model_bind_to_axis(Rd6ProgramModel *self, Rd6Program *part);

/* Why the last command failed; NULL if it did not. */
const char *rd6_program_model_get_error(Rd6ProgramModel *self);
void rd6_program_model_set_error(Rd6ProgramModel *self, const GError *error);

/* While it runs, the program cannot change. The reason is NULL if it can. */
void rd6_program_model_set_locked(Rd6ProgramModel *self, gboolean locked);
const char *rd6_program_model_get_lock_reason(Rd6ProgramModel *self);

/* 0 in an empty program. */
guint rd6_program_model_get_selected(Rd6ProgramModel *self);
void rd6_program_model_select(Rd6ProgramModel *self, guint index);

/* --- Typing. The text is kept here, not in a row, which may be given to another step. --- */

typedef enum {
    RD6_FIELD_NAME,
    RD6_FIELD_POSITION,
    RD6_FIELD_WAIT,
    RD6_N_FIELDS,
} Rd6StepField;

void rd6_program_model_reveal(Rd6ProgramModel *self, guint index, Rd6StepField field);

void rd6_program_model_type(Rd6ProgramModel *self, guint index, Rd6StepField field,
                            const char *text);
/* What was typed there and is not yet in the program; else NULL. */
const char *rd6_program_model_get_typed(Rd6ProgramModel *self, guint index, Rd6StepField field,
                                        gboolean *refused);
/* Puts what was typed in the program. What is not a valid value stays as typed, and gives FALSE. */
gboolean rd6_program_model_commit(Rd6ProgramModel *self);
/* What a command does first: FALSE, with the error set and the place revealed, if the program is
 * locked or something typed is not a valid value. */
gboolean rd6_program_model_prepare(Rd6ProgramModel *self);

/* --- Commands. A failure becomes the model's error. --- */

/* See rd6_editor_replace(). Call rd6_program_model_prepare() before making `part`. */
gboolean rd6_program_model_replace(Rd6ProgramModel *self, guint index, guint count,
                                   const Rd6Program *part);

gboolean rd6_program_model_can_undo(Rd6ProgramModel *self);
gboolean rd6_program_model_can_redo(Rd6ProgramModel *self);
void rd6_program_model_undo(Rd6ProgramModel *self);
void rd6_program_model_redo(Rd6ProgramModel *self);

/* Drops the open program without asking. `path` may be NULL. */
void rd6_program_model_open(Rd6ProgramModel *self, const Rd6Program *program, const char *path);
gboolean rd6_program_model_save(Rd6ProgramModel *self, const char *path);
