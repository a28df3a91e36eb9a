#include "program/editor.h"

#include "base/error.h"
#include "base/i18n.h"

/* `part` is to replace `count` steps at `index`. */
typedef struct {
    guint index, count;
    Rd6Program *part;
} Change;

struct Rd6Editor {
    Rd6Program *program, *saved;
    gboolean modified;
    GQueue undo, redo; /* Change, the next at the head */
};

static void change_free(gpointer data)
{
    Change *change = data;

    rd6_program_free(change->part);
    g_free(change);
}

/* Leaves in `change` what undoes it. */
static Rd6Span apply(Rd6Editor *editor, Change *change)
{
    Rd6Program *program = editor->program;
    g_autoptr(Rd6Program) part = change->part;
    Rd6Span span = {change->index, change->count, rd6_program_count(part)};

    change->part = rd6_program_slice(program, span.index, span.removed);
    change->count = span.added;
    rd6_program_splice(program, span.index, span.removed, part);
    rd6_program_copy_head(program, part);
    editor->modified = !rd6_program_equal(program, editor->saved);
    return span;
}

Rd6Editor *rd6_editor_new(const Rd6Program *program)
{
    Rd6Editor *editor = g_new0(Rd6Editor, 1);

    editor->program = rd6_program_copy(program);
    rd6_program_renumber(editor->program);
    editor->saved = rd6_program_copy(editor->program);
    return editor;
}

void rd6_editor_free(Rd6Editor *editor)
{
    g_queue_clear_full(&editor->undo, change_free);
    g_queue_clear_full(&editor->redo, change_free);
    rd6_program_free(editor->program);
    rd6_program_free(editor->saved);
    g_free(editor);
}

const Rd6Program *rd6_editor_get_program(const Rd6Editor *editor)
{
    return editor->program;
}

gboolean rd6_editor_is_modified(const Rd6Editor *editor)
{
    return editor->modified;
}

void rd6_editor_mark_saved(Rd6Editor *editor)
{
    rd6_program_free(editor->saved);
    editor->saved = rd6_program_copy(editor->program);
    editor->modified = FALSE;
}

gboolean rd6_editor_replace(Rd6Editor *editor, guint index, guint count, const Rd6Program *part,
                            GError **error)
{
    g_autoptr(Rd6Program) before = rd6_program_slice(editor->program, index, count);

    if (rd6_program_equal(before, part))
        return TRUE;
    if (rd6_program_count(editor->program) - count + rd6_program_count(part) >
        RD6_PROGRAM_MAX_STEPS)
        return rd6_fail(error, RD6_ERROR_INVALID, _("A program can have at most %d steps."),
                        RD6_PROGRAM_MAX_STEPS);

    Change *change = g_new(Change, 1);
    *change = (Change){index, count, rd6_program_copy(part)};
    rd6_program_renumber(change->part);
    apply(editor, change);
    g_queue_push_head(&editor->undo, change);
    if (editor->undo.length > RD6_EDITOR_UNDO_DEPTH)
        change_free(g_queue_pop_tail(&editor->undo));
    g_queue_clear_full(&editor->redo, change_free);
    return TRUE;
}

gboolean rd6_editor_can_undo(const Rd6Editor *editor)
{
    return editor->undo.length > 0;
}

gboolean rd6_editor_can_redo(const Rd6Editor *editor)
{
    return editor->redo.length > 0;
}

static Rd6Span replay(Rd6Editor *editor, GQueue *from, GQueue *to)
{
    g_assert(from->length > 0);
    g_queue_push_head(to, g_queue_pop_head(from));
    return apply(editor, g_queue_peek_head(to));
}

Rd6Span rd6_editor_undo(Rd6Editor *editor)
{
    return replay(editor, &editor->undo, &editor->redo);
}

Rd6Span rd6_editor_redo(Rd6Editor *editor)
{
    return replay(editor, &editor->redo, &editor->undo);
}
