/* A program that is being edited, with undo and redo. Its steps are counted by their place. */
#pragma once

#include "program/program.h"

#define RD6_EDITOR_UNDO_DEPTH 1000

typedef struct Rd6Editor Rd6Editor;

/* The steps that a change replaced. */
typedef struct {
    guint index, removed, added;
} Rd6Span;

/* Begins with a copy of `program`, which counts as saved. */
Rd6Editor *rd6_editor_new(const Rd6Program *program);
void rd6_editor_free(Rd6Editor *editor);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Editor, rd6_editor_free)

const Rd6Program *rd6_editor_get_program(const Rd6Editor *editor);

/* Whether it differs from what was last saved. */
gboolean rd6_editor_is_modified(const Rd6Editor *editor);
void rd6_editor_mark_saved(Rd6Editor *editor);

/* The one kind of change: the steps of `part` replace `count` steps at `index`, and its loop and
 * scaling become the program's. Begin `part` with rd6_program_slice(). What changes nothing is not
 * remembered. Fails with RD6_ERROR_INVALID if there would be too many steps. */
gboolean rd6_editor_replace(Rd6Editor *editor, guint index, guint count, const Rd6Program *part,
                            GError **error);

gboolean rd6_editor_can_undo(const Rd6Editor *editor);
gboolean rd6_editor_can_redo(const Rd6Editor *editor);
/* Only if they can. */
Rd6Span rd6_editor_undo(Rd6Editor *editor);
Rd6Span rd6_editor_redo(Rd6Editor *editor);
