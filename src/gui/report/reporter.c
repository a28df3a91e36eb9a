#include "gui/report/reporter.h"

#include "base/i18n.h"
#include "files/writer.h"
#include "gui/preferences.h"
#include "gui/program/model.h"
#include "gui/scope/journal-model.h"
#include "gui/scope/scope.h"
#include "report/document.h"

enum {
    PROP_MACHINE = 1,
    PROP_AXIS,
    PROP_TECHNICIAN,
    PROP_NOTES,
    N_PROPS,
};

struct _Rd6Reporter {
    GObject parent_instance;
    Rd6Context *context;
    char *texts[N_PROPS];
    char *program_title;
};

G_DEFINE_FINAL_TYPE(Rd6Reporter, rd6_reporter, G_TYPE_OBJECT)

static guint saved_signal;

typedef struct {
    char *path, *html;
} Saving;

static void saving_free(gpointer data)
{
    Saving *saving = data;

    g_free(saving->path);
    g_free(saving->html);
    g_free(saving);
}

Rd6Report rd6_reporter_gather(Rd6Reporter *self)
{
    Rd6ProgramModel *program = rd6_program_model_get(self->context);
    gboolean is_axis =
        rd6_model_can(rd6_context_get_snapshot(self->context)->model, RD6_CAN_MOVE, NULL);

    g_free(self->program_title);
    self->program_title = rd6_program_model_get_title(program);
    return (Rd6Report){
        .machine = self->texts[PROP_MACHINE],
        .axis = self->texts[PROP_AXIS],
        .technician = self->texts[PROP_TECHNICIAN],
        .notes = self->texts[PROP_NOTES],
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

static void write_file(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Saving *saving = data;
    GError *error = NULL;

    if (rd6_file_save(saving->path, saving->html, -1, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_read(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    Saving *saving = g_task_get_task_data(task);
    GError *error = NULL;

    if (!rd6_session_finish(RD6_SESSION(session), result, &error)) {
        g_task_return_error(task, error);
        return;
    }
    Rd6Report report = rd6_reporter_gather(g_task_get_source_object(task));
    saving->html = rd6_report_to_html(&report);
    g_task_run_in_thread(task, write_file);
}

void rd6_reporter_save_async(Rd6Reporter *self, const char *path, GAsyncReadyCallback callback,
                             gpointer data)
{
    GTask *task = g_task_new(self, NULL, callback, data);
    Saving *saving = g_new0(Saving, 1);

    saving->path = g_strdup(path);
    g_task_set_task_data(task, saving, saving_free);
    rd6_session_call_async(rd6_context_get_session(self->context), rd6_unit_read_params, on_read,
                           task);
}

gboolean rd6_reporter_save_finish(Rd6Reporter *self, GAsyncResult *result, GError **error)
{
    g_return_val_if_fail(g_task_is_valid(result, self), FALSE);
    if (!g_task_propagate_boolean(G_TASK(result), error))
        return FALSE;
    g_signal_emit(self, saved_signal, 0);
    return TRUE;
}

char *rd6_reporter_suggest_name(Rd6Reporter *self)
{
    const char *axis = self->texts[PROP_AXIS];

    if (axis == NULL || *axis == '\0')
        axis = rd6_context_get_snapshot(self->context)->axis.label.name;
    return rd6_report_suggest_name(self->texts[PROP_MACHINE], axis);
}

static void rd6_reporter_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    const char *text = RD6_REPORTER(object)->texts[id];

    g_value_set_string(value, text != NULL ? text : "");
}

static void rd6_reporter_set_property(GObject *object, guint id, const GValue *value,
                                      GParamSpec *spec)
{
    Rd6Reporter *self = RD6_REPORTER(object);

    g_free(self->texts[id]);
    self->texts[id] = g_value_dup_string(value);
}

static void rd6_reporter_finalize(GObject *object)
{
    for (int id = 0; id < N_PROPS; id++)
        g_free(RD6_REPORTER(object)->texts[id]);
    g_free(RD6_REPORTER(object)->program_title);
    G_OBJECT_CLASS(rd6_reporter_parent_class)->finalize(object);
}

static void rd6_reporter_class_init(Rd6ReporterClass *class)
{
    static const char *const names[N_PROPS] = {NULL, "machine", "axis", "technician", "notes"};
    GObjectClass *object_class = G_OBJECT_CLASS(class);

    object_class->get_property = rd6_reporter_get_property;
    object_class->set_property = rd6_reporter_set_property;
    object_class->finalize = rd6_reporter_finalize;
    saved_signal = rd6_signal_new(class, "saved", G_TYPE_NONE);
    for (guint id = PROP_MACHINE; id < N_PROPS; id++) {
        g_object_class_install_property(
            object_class, id,
            g_param_spec_string(names[id], NULL, NULL, "",
                                G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
    }
}

static void on_axis_changed(Rd6Reporter *self)
{
    g_object_set(self, "axis", "", NULL);
}

static void setup(Rd6Reporter *self)
{
    rd6_signal_connect(self->context, "axis-changed", on_axis_changed, self);
}

static void rd6_reporter_init(Rd6Reporter *self)
{
    g_autoptr(GSettings) preferences = rd6_preferences_open(APP_ID ".report", NULL);

    if (preferences != NULL)
        g_settings_bind(preferences, "technician", self, "technician", G_SETTINGS_BIND_DEFAULT);
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}

Rd6Reporter *rd6_reporter_get(Rd6Context *context)
{
    return rd6_context_get_page_model(context, RD6_TYPE_REPORTER);
}
