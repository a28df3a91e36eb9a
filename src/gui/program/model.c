#include "gui/program/model.h"

#include "base/i18n.h"
#include "program/editor.h"
#include "program/file.h"

typedef struct {
    guint index;
    Rd6StepField field;
    char *text;
    Rd6Scale scale; /* in force when it was typed */
    char *refusal;
} Draft;

struct _Rd6ProgramModel {
    GObject parent_instance;
    Rd6Context *context;
    Rd6Editor *editor;
    char *path;
    char *error;
    gboolean locked;
    guint selected;
    Rd6Scale announced_scale;
    GPtrArray *drafts; /* no step changes its place while there are any */
};

static void draft_free(gpointer data)
{
    Draft *draft = data;

    g_free(draft->text);
    g_free(draft->refusal);
    g_free(draft);
}

static void emit_changed(Rd6ProgramModel *self)
{
    self->announced_scale = rd6_program_model_get_scale(self);
    g_signal_emit_by_name(self, "changed");
}

static void note_edit(Rd6ProgramModel *self, gboolean places_changed)
{
    guint count = rd6_program_model_count(self);

    self->selected = MIN(self->selected, MAX(count, 1) - 1);
    g_clear_pointer(&self->error, g_free);
    g_signal_emit_by_name(self, "edited", places_changed);
    emit_changed(self);
}

static void note_span(Rd6ProgramModel *self, Rd6Span span)
{
    note_edit(self, span.removed != span.added || span.added > 1);
}

/* Not "scale-changed": a program with a scaling of its own has a scale even with no unit. */
static void on_context_changed(Rd6ProgramModel *self)
{
    Rd6Scale now = rd6_program_model_get_scale(self);

    if (now.unit != self->announced_scale.unit || now.per_pulse != self->announced_scale.per_pulse)
        emit_changed(self);
}

static void finalize(Rd6ProgramModel *self)
{
    rd6_editor_free(self->editor);
    g_ptr_array_unref(self->drafts);
    g_free(self->path);
    g_free(self->error);
}

static void on_language_changed(Rd6ProgramModel *self)
{
    g_clear_pointer(&self->error, g_free);
    /* What was refused is refused again, in the new words. */
    rd6_program_model_commit(self);
}

static void setup(Rd6ProgramModel *self)
{
    g_autoptr(Rd6Program) empty = rd6_program_new();

    self->editor = rd6_editor_new(empty);
    self->drafts = g_ptr_array_new_with_free_func(draft_free);
    rd6_signal_connect(self->context, "changed", on_context_changed, self);
    rd6_signal_connect(self->context, "language-changed", on_language_changed, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6ProgramModel, rd6_program_model, setup, NULL, finalize,
                      rd6_signal_new(class, "edited", G_TYPE_BOOLEAN),
                      rd6_signal_new(class, "reveal", G_TYPE_UINT))

const Rd6Program *rd6_program_model_get_program(Rd6ProgramModel *self)
{
    return rd6_editor_get_program(self->editor);
}

guint rd6_program_model_count(Rd6ProgramModel *self)
{
    return rd6_program_count(rd6_program_model_get_program(self));
}

const char *rd6_program_model_get_path(Rd6ProgramModel *self)
{
    return self->path;
}

char *rd6_program_model_get_title(Rd6ProgramModel *self)
{
    return self->path != NULL ? g_filename_display_basename(self->path)
                              : g_strdup(_("New program"));
}

gboolean rd6_program_model_is_modified(Rd6ProgramModel *self)
{
    return rd6_editor_is_modified(self->editor) || self->drafts->len > 0;
}

Rd6Scale rd6_program_model_get_scale(Rd6ProgramModel *self)
{
    const Rd6Program *program = rd6_program_model_get_program(self);

    if (program->distance_per_revolution == 0 || rd6_program_count(program) == 0)
        return rd6_context_get_scale(self->context);
    if (rd6_travel_is_known(program->axis.travel_per_turn))
        return rd6_program_scale(program);
    return rd6_context_get_scale_at(self->context, program->distance_per_revolution);
}

void rd6_program_model_bind_to_axis(Rd6ProgramModel *self, Rd6Program *part)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);

    if (!snapshot->has_params || rd6_travel_is_known(part->axis.travel_per_turn) ||
        snapshot->axis.recognition != RD6_AXIS_KNOWN)
        return;
    part->axis = snapshot->axis.label;
    if (part->distance_per_revolution == 0)
        part->distance_per_revolution = rd6_params_get(&snapshot->params, RD6_ROLE_SCALING);
}

const char *rd6_program_model_get_error(Rd6ProgramModel *self)
{
    for (guint i = 0; self->error == NULL && i < self->drafts->len; i++) {
        const Draft *draft = self->drafts->pdata[i];
        if (draft->refusal != NULL)
            return draft->refusal;
    }
    return self->error;
}

static void set_error_text(Rd6ProgramModel *self, const char *text)
{
    g_free(self->error);
    self->error = g_strdup(text);
    emit_changed(self);
}

void rd6_program_model_set_error(Rd6ProgramModel *self, const GError *error)
{
    set_error_text(self, error != NULL ? error->message : NULL);
}

void rd6_program_model_set_locked(Rd6ProgramModel *self, gboolean locked)
{
    self->locked = locked;
    set_error_text(self, NULL);
}

const char *rd6_program_model_get_lock_reason(Rd6ProgramModel *self)
{
    return self->locked ? _("The program is running. Stop it first.") : NULL;
}

guint rd6_program_model_get_selected(Rd6ProgramModel *self)
{
    return self->selected;
}

void rd6_program_model_select(Rd6ProgramModel *self, guint index)
{
    if (index == self->selected || index >= rd6_program_model_count(self))
        return;
    self->selected = index;
    emit_changed(self);
}

void rd6_program_model_reveal(Rd6ProgramModel *self, guint index, Rd6StepField field)
{
    rd6_program_model_select(self, index);
    g_signal_emit_by_name(self, "reveal", field);
}

static Draft *find_draft(Rd6ProgramModel *self, guint index, Rd6StepField field)
{
    for (guint i = 0; i < self->drafts->len; i++) {
        Draft *draft = self->drafts->pdata[i];
        if (draft->index == index && draft->field == field)
            return draft;
    }
    return NULL;
}

void rd6_program_model_type(Rd6ProgramModel *self, guint index, Rd6StepField field,
                            const char *text)
{
    if (self->locked)
        return;

    Draft *draft = g_new(Draft, 1);
    *draft = (Draft){index, field, g_strdup(text), rd6_program_model_get_scale(self), NULL};
    g_ptr_array_remove(self->drafts, find_draft(self, index, field));
    g_ptr_array_add(self->drafts, draft);
    set_error_text(self, NULL);
}

const char *rd6_program_model_get_typed(Rd6ProgramModel *self, guint index, Rd6StepField field,
                                        gboolean *refused)
{
    const Draft *draft = find_draft(self, index, field);

    *refused = draft != NULL && draft->refusal != NULL;
    return draft != NULL ? draft->text : NULL;
}

static gboolean read_draft(const Draft *draft, Rd6Step *step, GError **error)
{
    gint64 pulses = 0;
    double wait_s = 0;

    if (draft->field == RD6_FIELD_NAME)
        return rd6_step_set_name(step, draft->text, error);
    if (draft->field == RD6_FIELD_POSITION)
        return rd6_scale_parse(draft->scale, draft->text, &pulses, error) &&
               rd6_step_set_position(step, pulses, error);
    return rd6_parse_decimal(draft->text, &wait_s, error) && rd6_step_set_wait(step, wait_s, error);
}

static gboolean apply_draft(Rd6ProgramModel *self, Draft *draft)
{
    const Rd6Program *program = rd6_program_model_get_program(self);
    Rd6Step step = *rd6_program_step(program, draft->index);
    g_autoptr(GError) error = NULL;

    if (!read_draft(draft, &step, &error)) {
        g_autofree char *title = rd6_program_step_title(program, draft->index);
        g_free(draft->refusal);
        draft->refusal = g_strdup_printf("%s: %s", title, error->message);
        return FALSE;
    }
    g_autoptr(Rd6Program) part = rd6_program_slice(program, 0, 0);
    if (draft->field == RD6_FIELD_POSITION)
        rd6_program_model_bind_to_axis(self, part);
    rd6_program_append(part, &step);
    return rd6_editor_replace(self->editor, draft->index, 1, part, NULL);
}

gboolean rd6_program_model_commit(Rd6ProgramModel *self)
{
    if (self->drafts->len == 0)
        return TRUE;
    for (guint i = self->drafts->len; i > 0; i--) {
        if (apply_draft(self, self->drafts->pdata[i - 1]))
            g_ptr_array_remove_index(self->drafts, i - 1);
    }
    note_edit(self, FALSE);
    return self->drafts->len == 0;
}

static gboolean commit_or_reveal(Rd6ProgramModel *self)
{
    if (rd6_program_model_commit(self))
        return TRUE;

    const Draft *draft = self->drafts->pdata[0];
    rd6_program_model_reveal(self, draft->index, draft->field);
    return FALSE;
}

gboolean rd6_program_model_prepare(Rd6ProgramModel *self)
{
    if (self->locked)
        set_error_text(self, rd6_program_model_get_lock_reason(self));
    return !self->locked && commit_or_reveal(self);
}

gboolean rd6_program_model_replace(Rd6ProgramModel *self, guint index, guint count,
                                   const Rd6Program *part)
{
    g_autoptr(GError) error = NULL;

    g_return_val_if_fail(!self->locked && self->drafts->len == 0, FALSE);
    if (!rd6_editor_replace(self->editor, index, count, part, &error)) {
        rd6_program_model_set_error(self, error);
        return FALSE;
    }
    note_span(self, (Rd6Span){index, count, rd6_program_count(part)});
    return TRUE;
}

gboolean rd6_program_model_can_undo(Rd6ProgramModel *self)
{
    return !self->locked && (self->drafts->len > 0 || rd6_editor_can_undo(self->editor));
}

gboolean rd6_program_model_can_redo(Rd6ProgramModel *self)
{
    return !self->locked && self->drafts->len == 0 && rd6_editor_can_redo(self->editor);
}

static void show_span(Rd6ProgramModel *self, Rd6Span span)
{
    note_span(self, span);
    if (span.removed + span.added > 0)
        rd6_program_model_reveal(self, span.index, RD6_N_FIELDS);
}

void rd6_program_model_undo(Rd6ProgramModel *self)
{
    if (!rd6_program_model_can_undo(self))
        return;
    if (self->drafts->len == 0) {
        show_span(self, rd6_editor_undo(self->editor));
        return;
    }
    g_ptr_array_remove_index(self->drafts, self->drafts->len - 1);
    set_error_text(self, NULL);
}

void rd6_program_model_redo(Rd6ProgramModel *self)
{
    if (rd6_program_model_can_redo(self))
        show_span(self, rd6_editor_redo(self->editor));
}

static void set_path(Rd6ProgramModel *self, const char *path)
{
    g_autofree char *before = self->path;

    self->path = path != NULL ? g_canonicalize_filename(path, NULL) : NULL;
}

void rd6_program_model_open(Rd6ProgramModel *self, const Rd6Program *program, const char *path)
{
    g_return_if_fail(!self->locked);
    g_ptr_array_set_size(self->drafts, 0);
    rd6_editor_free(self->editor);
    self->editor = rd6_editor_new(program);
    set_path(self, path);
    note_edit(self, TRUE);
    rd6_program_model_reveal(self, 0, RD6_N_FIELDS);
}

gboolean rd6_program_model_save(Rd6ProgramModel *self, const char *path)
{
    g_autoptr(GError) error = NULL;

    if (!commit_or_reveal(self))
        return FALSE;
    if (rd6_program_save(rd6_program_model_get_program(self), path, &error)) {
        rd6_editor_mark_saved(self->editor);
        set_path(self, path);
    }
    rd6_program_model_set_error(self, error);
    return error == NULL;
}
