#include "gui/program/files.h"

#include "base/i18n.h"
#include "gui/program/import-dialog.h"
#include "gui/scope/scope.h"
#include "gui/widgets/dialogs.h"
#include "program/file.h"
#include "program/import-layout.h"
#include "record/trace-file.h"

/* What follows once the edits are saved or given up, or the user has cancelled. */
typedef struct {
    Rd6ProgramModel *model;
    GTask *leaving; /* is given the answer; may be NULL */
    gboolean opens;
    char *path; /* to open; NULL for a new program */
} Continuation;

static Continuation *continuation_new(Continuation next)
{
    return g_memdup2(&next, sizeof next);
}

static gboolean is_locked(Rd6ProgramModel *model)
{
    return rd6_program_model_get_lock_reason(model) != NULL && !rd6_program_model_prepare(model);
}

/* The file is read after the question, whose Save may have written to it. */
static void open_now(Rd6ProgramModel *model, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Rd6Program) program =
        path != NULL ? rd6_program_load(path, &error) : rd6_program_new();

    if (program != NULL)
        rd6_program_model_open(model, program, path);
    else
        rd6_program_model_set_error(model, error);
}

static void answer_task(gboolean may_leave, gpointer data)
{
    g_autoptr(GTask) task = data;

    g_task_return_boolean(task, may_leave);
}

static void finish_continuation(Continuation *next, gboolean go_on)
{
    if (next->leaving != NULL)
        answer_task(go_on, next->leaving);
    else if (next->opens && go_on && !is_locked(next->model))
        open_now(next->model, next->path);
    g_free(next->path);
    g_free(next);
}

static void save_to(const char *path, gpointer data)
{
    Continuation *next = data;
    gboolean saved = path != NULL && rd6_program_model_save(next->model, path);

    /* The question may have come over another page, and the cause is shown on this one. */
    if (path != NULL && !saved)
        rd6_workspace_show_page(rd6_context_get_workspace(rd6_context_of(next->model)), "program");
    finish_continuation(next, saved);
}

static void save(Continuation *next, gboolean choose_file)
{
    const char *path = rd6_program_model_get_path(next->model);
    const Rd6FileRequest request = {_("Save Program"), _("Step programs"), RD6_PROGRAM_ENDING,
                                    path != NULL ? path : "program" RD6_PROGRAM_ENDING};

    if (path != NULL && !choose_file)
        save_to(path, next);
    else
        rd6_choose_file_to_save(&request, save_to, next);
}

void rd6_program_files_save(Rd6ProgramModel *model)
{
    save(continuation_new((Continuation){model}), FALSE);
}

void rd6_program_files_save_as(Rd6ProgramModel *model)
{
    save(continuation_new((Continuation){model}), TRUE);
}

static char *describe_unsaved(Rd6ProgramModel *model)
{
    g_autofree char *title = rd6_program_model_get_title(model);

    return g_strdup_printf(_("“%s” has changes that are not saved."), title);
}

static void on_save_answer(const char *response, gpointer next)
{
    if (g_str_equal(response, "save"))
        save(next, FALSE);
    else
        finish_continuation(next, g_str_equal(response, "discard"));
}

static void offer_to_save(Continuation then)
{
    Continuation *next = continuation_new(then);

    if (!rd6_program_model_is_modified(next->model)) {
        finish_continuation(next, TRUE);
        return;
    }
    g_autofree char *body = describe_unsaved(next->model);
    AdwMessageDialog *dialog = rd6_ask(_("Save the Program?"), body, on_save_answer, next);
    adw_message_dialog_add_responses(dialog, "discard", _("_Discard"), "save", _("_Save"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
}

void rd6_program_files_new(Rd6ProgramModel *model)
{
    if (!is_locked(model))
        offer_to_save((Continuation){model, .opens = TRUE});
}

static void open_program(const char *path, gpointer model)
{
    g_autoptr(GError) error = NULL;

    if (path == NULL || is_locked(model))
        return;
    /* A bad file is not a reason to ask about the edits. */
    g_autoptr(Rd6Program) program = rd6_program_load(path, &error);
    if (program == NULL)
        rd6_program_model_set_error(model, error);
    else if (rd6_program_model_is_modified(model))
        offer_to_save((Continuation){model, .opens = TRUE, .path = g_strdup(path)});
    else
        rd6_program_model_open(model, program, path);
}

static void open_sheet(const char *path, gpointer model)
{
    g_autoptr(GError) error = NULL;

    if (path == NULL || !rd6_program_model_prepare(model))
        return;
    Rd6SheetOptions options = rd6_layout_sheet_options();
    Rd6Sheet *sheet = rd6_sheet_load(path, &options, &error);
    rd6_program_model_set_error(model, error);
    if (sheet != NULL)
        rd6_import_dialog_show(rd6_context_of(model), sheet);
}

void rd6_program_files_load(Rd6ProgramModel *model)
{
    const Rd6FileRequest request = {_("Load Program"), _("Step programs"), RD6_PROGRAM_ENDING};

    if (!is_locked(model))
        rd6_choose_file_to_open(&request, open_program, model);
}

void rd6_program_files_import(Rd6ProgramModel *model)
{
    const Rd6FileRequest request = {_("Import Steps"), _("CSV files"), ".csv"};

    if (rd6_program_model_prepare(model))
        rd6_choose_file_to_open(&request, open_sheet, model);
}

void rd6_program_files_open(gpointer model, const char *path)
{
    g_autofree char *folded = g_ascii_strdown(path, -1);

    if (g_str_has_suffix(folded, RD6_PROGRAM_ENDING)) {
        open_program(path, model);
    } else if (rd6_trace_file_is_likely(path)) {
        /* Traces end in .csv too. */
        rd6_workspace_show_page(rd6_context_get_workspace(rd6_context_of(model)), "scope");
        rd6_scope_open(rd6_scope_get(rd6_context_of(model)), path);
    } else {
        open_sheet(path, model);
    }
}

char *rd6_program_files_would_lose(gpointer model, Rd6Leaving leaving)
{
    if (rd6_program_model_get_lock_reason(model) != NULL)
        return g_strdup(_("A program is running. If you continue, the program ends and Stop is "
                          "sent to the unit."));
    if (leaving == RD6_LEAVING_APPLICATION && rd6_program_model_is_modified(model))
        return describe_unsaved(model);
    return NULL;
}

static void go_on_quitting(gboolean accepted, gpointer task)
{
    Rd6ProgramModel *model = g_task_get_source_object(task);

    if (!accepted) {
        answer_task(FALSE, task);
        return;
    }
    /* The user has agreed to the stop; it does not wait for the questions that may follow. */
    if (rd6_program_model_get_lock_reason(model) != NULL)
        rd6_context_halt(rd6_context_of(model), FALSE, NULL);
    offer_to_save((Continuation){model, task});
}

void rd6_program_files_ask_first(gpointer model, Rd6Leaving leaving, GTask *task)
{
    g_autofree char *loss = rd6_program_files_would_lose(model, leaving);

    if (leaving == RD6_LEAVING_UNIT)
        rd6_confirm(_("Disconnect From the Unit?"), loss, _("_Disconnect"), TRUE, answer_task,
                    task);
    else if (rd6_program_model_get_lock_reason(model) != NULL)
        rd6_confirm(_("Quit RD6 Setup?"), loss, _("_Quit"), TRUE, go_on_quitting, task);
    else
        offer_to_save((Continuation){model, task});
}
