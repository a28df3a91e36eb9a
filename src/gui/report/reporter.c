#include "gui/report/reporter.h"

#include "base/i18n.h"
#include "files/writer.h"
#include "gui/preferences.h"
#include "gui/program/model.h"
#include "gui/scope/journal-model.h"
#include "gui/scope/scope.h"
#include "report/document.h"

struct _Rd6Reporter {
    GObject parent_instance;
    Rd6Context *context;
    Rd6ReportFields fields;
    char *notes, *program_title; /* of the latest gathering */
};

Rd6Report rd6_reporter_gather(Rd6Reporter *self)
{
    Rd6ProgramModel *program = rd6_program_model_get(self->context);
    gboolean is_axis =
        rd6_model_can(rd6_context_get_snapshot(self->context)->model, RD6_CAN_MOVE, NULL);

    g_free(self->notes);
    g_object_get(self->fields.notes, "text", &self->notes, NULL);
    g_free(self->program_title);
    self->program_title = rd6_program_model_get_title(program);
    return (Rd6Report){
        .machine = gtk_entry_buffer_get_text(self->fields.machine),
        .axis = gtk_entry_buffer_get_text(self->fields.axis),
        .technician = gtk_entry_buffer_get_text(self->fields.technician),
        .notes = self->notes,
        .snapshot = rd6_context_get_snapshot(self->context),
        .clock = rd6_clock_real(),
        .simulated = rd6_workspace_get_sim(rd6_context_get_workspace(self->context)) != NULL,
        .scale = rd6_context_get_scale(self->context),
        .journal = rd6_journal_model_get_own_view(rd6_journal_model_get(self->context)),
        .history = rd6_scope_get_history(rd6_scope_get(self->context)),
        .capture = rd6_scope_get_last_capture(rd6_scope_get(self->context)),
        .program = is_axis ? rd6_program_model_get_program(program) : NULL,
        .program_title = self->program_title,
        .program_modified = rd6_program_model_is_modified(program),
        .program_scale = rd6_program_model_get_scale(program),
    };
}

static void write_file(GTask *task, gpointer source, gpointer path, GCancellable *cancellable)
{
    GError *error = NULL;

    if (rd6_file_save(path, g_object_get_data(G_OBJECT(task), "html"), -1, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_read(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    GError *error = NULL;

    if (!rd6_session_finish(RD6_SESSION(session), result, &error)) {
        g_task_return_error(task, error);
        return;
    }
    Rd6Report report = rd6_reporter_gather(g_task_get_source_object(task));
    g_object_set_data_full(G_OBJECT(task), "html", rd6_report_to_html(&report), g_free);
    g_task_run_in_thread(task, write_file);
}

void rd6_reporter_save_async(Rd6Reporter *self, const char *path, GAsyncReadyCallback callback,
                             gpointer data)
{
    GTask *task = g_task_new(self, NULL, callback, data);

    g_task_set_task_data(task, g_strdup(path), g_free);
    rd6_session_call_async(rd6_context_get_session(self->context), rd6_unit_read_params, on_read,
                           task);
}

gboolean rd6_reporter_save_finish(Rd6Reporter *self, GAsyncResult *result, GError **error)
{
    g_return_val_if_fail(g_task_is_valid(result, self), FALSE);
    if (!g_task_propagate_boolean(G_TASK(result), error))
        return FALSE;
    g_signal_emit_by_name(self, "saved");
    return TRUE;
}

char *rd6_reporter_suggest_name(Rd6Reporter *self)
{
    const char *axis = gtk_entry_buffer_get_text(self->fields.axis);

    if (*axis == '\0')
        axis = rd6_context_get_snapshot(self->context)->axis.label.name;
    return rd6_report_suggest_name(gtk_entry_buffer_get_text(self->fields.machine), axis);
}

const Rd6ReportFields *rd6_reporter_get_fields(Rd6Reporter *self)
{
    return &self->fields;
}

static void finalize(Rd6Reporter *self)
{
    g_object_unref(self->fields.machine);
    g_object_unref(self->fields.axis);
    g_object_unref(self->fields.technician);
    g_object_unref(self->fields.notes);
    g_free(self->notes);
    g_free(self->program_title);
}

static void on_axis_changed(Rd6Reporter *self)
{
    gtk_entry_buffer_set_text(self->fields.axis, "", -1);
}

static void setup(Rd6Reporter *self)
{
    g_autoptr(GSettings) preferences = rd6_preferences_open(APP_ID ".report", NULL);

    self->fields = (Rd6ReportFields){gtk_entry_buffer_new(NULL, 0), gtk_entry_buffer_new(NULL, 0),
                                     gtk_entry_buffer_new(NULL, 0), gtk_text_buffer_new(NULL)};
    if (preferences != NULL)
        g_settings_bind(preferences, "technician", self->fields.technician, "text",
                        G_SETTINGS_BIND_DEFAULT);
    rd6_signal_connect(self->context, "axis-changed", on_axis_changed, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6Reporter, rd6_reporter, setup, NULL, finalize,
                      rd6_signal_new(class, "saved", G_TYPE_NONE))
