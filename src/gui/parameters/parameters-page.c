/* The page "Parameters": its views, and the messages that concern them all. */
#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/parameters/document.h"
#include "gui/parameters/questions.h"
#include "gui/parameters/view-support.h"
#include "gui/parameters/writer.h"
#include "gui/widgets/dialogs.h"

/* A PLC can change the parameters for as long as it has the axis. */
#define REFRESH_US RD6_MS(3000)

G_DECLARE_FINAL_TYPE(Rd6ParametersPage, rd6_parameters_page, RD6, PARAMETERS_PAGE, Rd6Page)

struct _Rd6ParametersPage {
    Rd6Page parent_instance;
    Rd6Context *context;
    Rd6ParamWriter *writer;
    Rd6ParamDocument *document;
    GtkStack *views;
    GtkBox *top_bar;
    GtkWidget *message_bar, *advice_bar;
    Rd6Notice *parameters_message, *advice;
    GtkButton *advice_button;
    void (*advised)(Rd6Context *context);
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6ParametersPage, rd6_parameters_page, RD6_TYPE_PAGE)

/* The most urgent next step. */
typedef struct {
    Rd6NoticeKind kind;
    const char *text, *button;
    Rd6Need need;
    void (*act)(Rd6Context *context);
} Advice;

/* The deltas of a file that was restored belong to that file's preset. */
static void set_zero(Rd6Context *context)
{
    const Rd6ParamFile *file = rd6_param_document_get_file(rd6_param_document_get(context));
    Rd6Params params = rd6_context_get_snapshot(context)->params;

    if (file != NULL &&
        (rd6_change_differences(&file->values, &params) & rd6_params_settings(params.model)) == 0)
        params = rd6_change_merge(&file->values, &params);
    rd6_param_ask_to_set_zero(context, rd6_params_get(&params, RD6_ROLE_PRESET));
}

static void reset_alarms(Rd6Context *context)
{
    rd6_param_writer_call(rd6_param_writer_get(context), rd6_unit_reset_alarms);
}

static Advice find_trouble(Rd6ParametersPage *self, const Rd6Snapshot *snapshot,
                           const char *wrong_text)
{
    if (rd6_snapshot_wrong_params(snapshot) != 0)
        return (Advice){RD6_NOTICE_ERROR, wrong_text};
    if (rd6_model_can(snapshot->model, RD6_CAN_MOVE, NULL) &&
        (snapshot->reading.alarms & RD6_ALARM_MACHINE_DATA)) {
        return (Advice){RD6_NOTICE_WARNING,
                        _("All values are in range, but the alarm is still set."), _("Reset Alarm"),
                        RD6_NEED_CONTROL, reset_alarms};
    }
    if (rd6_context_get_snapshot(self->context)->axis.needs_preset) {
        return (Advice){
            RD6_NOTICE_WARNING,
            _("The zero is no longer valid. The preset must be set again before the axis is used."),
            _("Set Zero…"), RD6_NEED_STANDSTILL, set_zero};
    }
    return (Advice){RD6_NOTICE_INFO};
}

static Advice choose_advice(Rd6ParametersPage *self, const Rd6Snapshot *snapshot,
                            const char *wrong_text)
{
    if (!rd6_snapshot_allows(snapshot, RD6_NEED_MODEL, NULL))
        return (Advice){RD6_NOTICE_INFO};

    const char *no_write = rd6_model_text(snapshot->model, RD6_TEXT_NO_WRITE_IN_MOTION);
    if (no_write != NULL && snapshot->moving)
        return (Advice){RD6_NOTICE_INFO, no_write};

    Advice trouble = find_trouble(self, snapshot, wrong_text);
    if (snapshot->in_control || *snapshot->conflict != '\0' ||
        rd6_snapshot_allows(snapshot, RD6_NEED_CONTROL, NULL))
        return trouble;
    return (Advice){trouble.kind,
                    trouble.text != NULL ? trouble.text
                                         : _("Take PC control to change the unit's parameters."),
                    _("_Take Control"), RD6_NEED_MODEL, rd6_param_ask_to_take_control};
}

static void show_advice(Rd6ParametersPage *self, const Rd6Snapshot *snapshot)
{
    const char *view = gtk_stack_get_visible_child_name(self->views);
    g_autofree char *wrong =
        rd6_params_list_labels(snapshot->model, rd6_snapshot_wrong_params(snapshot));
    g_autofree char *wrong_text = g_strdup_printf(_("The unit holds wrong values: %s."), wrong);
    g_autofree char *caution =
        snapshot->has_params ? rd6_params_describe_caution(&snapshot->params) : NULL;
    Advice advice = choose_advice(self, snapshot, wrong_text);
    g_autofree char *joined = NULL;

    if (caution != NULL) {
        advice.text = joined = g_strjoin("\n", caution, advice.text, NULL);
        advice.kind = advice.kind == RD6_NOTICE_ERROR ? advice.kind : RD6_NOTICE_WARNING;
    }

    self->advised = advice.act;
    gtk_widget_set_visible(self->advice_bar,
                           advice.text != NULL && g_strcmp0(view, "profibus") != 0);
    rd6_notice_show(self->advice, advice.kind, advice.text);
    gtk_widget_set_visible(GTK_WIDGET(self->advice_button), advice.act != NULL);
    if (advice.act != NULL) {
        rd6_button_set_label(self->advice_button, advice.button);
        rd6_control_needs(self->advice_button, snapshot, advice.need);
    }
}

static void update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6ParametersPage *self = RD6_PARAMETERS_PAGE(page);
    const Rd6ParamWriterState *state = rd6_param_writer_get_state(self->writer);

    gtk_widget_set_visible(self->message_bar, state->message != NULL);
    rd6_notice_show(self->parameters_message, state->message_kind, state->message);
    show_advice(self, snapshot);
    if (!snapshot->in_control)
        rd6_param_writer_refresh(self->writer, REFRESH_US);
}

static void on_map(Rd6ParametersPage *self)
{
    rd6_param_writer_refresh(self->writer, 0);
}

static void on_advice(Rd6ParametersPage *self)
{
    if (self->advised != NULL)
        self->advised(self->context);
}

static void on_dismiss(Rd6ParametersPage *self)
{
    rd6_param_writer_report(self->writer, NULL);
}

static void show_open_file(Rd6ParametersPage *self)
{
    if (rd6_param_document_get_file(self->document) != NULL)
        gtk_stack_set_visible_child_name(self->views, "file");
}

static void rd6_parameters_page_class_init(Rd6ParametersPageClass *class)
{
    RD6_PAGE_CLASS(class)->update = update;
    RD6_SET_TEMPLATE(class, "parameters-page");
    RD6_BIND_CHILDREN(class, Rd6ParametersPage, views, top_bar, message_bar, advice_bar,
                      parameters_message, advice, advice_button);
    RD6_BIND_CALLBACKS(class, on_map, on_advice, on_dismiss);
}

static void add_view(Rd6ParametersPage *self, GType type, const char *name, const char *title)
{
    gtk_stack_add_titled(self->views, rd6_context_give(self->context, g_object_new(type, NULL)),
                         name, title);
}

static void add_views(Rd6ParametersPage *self)
{
    const Rd6Model *model = rd6_context_get_snapshot(self->context)->model;

    add_view(self, rd6_param_unit_view_get_type(), "unit", _("Unit"));
    add_view(self, rd6_param_file_view_get_type(), "file", _("File"));
    if (rd6_model_can(model, RD6_CAN_BROWSE, NULL))
        gtk_box_append(self->top_bar,
                       rd6_context_give(self->context,
                                        g_object_new(rd6_param_progress_view_get_type(), NULL)));
    if (rd6_param_has_profibus_values(model))
        add_view(self, rd6_param_profibus_view_get_type(), "profibus", _("Profibus"));
    if (rd6_param_id(model, RD6_ROLE_SCALING) != RD6_NO_PARAM)
        gtk_box_append(
            self->top_bar,
            rd6_context_give(self->context, g_object_new(rd6_param_display_bar_get_type(), NULL)));
}

static void setup(Rd6ParametersPage *self)
{
    self->writer = rd6_param_writer_get(self->context);
    self->document = rd6_param_document_get(self->context);
    add_views(self);
    show_open_file(self);
    rd6_param_view_watch(self->context, self);
    rd6_signal_connect(self->views, "notify::visible-child", rd6_page_update, self);
    rd6_signal_connect(self->document, "replaced", show_open_file, self);
}

static void open_file(gpointer model, const char *path)
{
    rd6_param_document_open(rd6_param_document_get(rd6_context_of(model)), path);
}

/* --- The questions before leaving with something unsaved, or without a valid zero --- */

static char *unit_loss(Rd6Context *context)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(context);
    g_autofree char *names = rd6_params_list_labels(snapshot->model, snapshot->unsaved);

    if (rd6_param_unit_values(context) == NULL || snapshot->unsaved == 0 ||
        !rd6_model_can(snapshot->model, RD6_CAN_SAVE, NULL))
        return NULL;
    return g_strdup_printf(
        _("These parameters are not saved, and will be lost when the unit is switched off: %s."),
        names);
}

static const char *zero_loss(Rd6Context *context)
{
    if (rd6_param_unit_values(context) == NULL ||
        !rd6_context_get_snapshot(context)->axis.needs_preset)
        return NULL;
    return _("The zero is no longer valid. The preset must be set again before the axis is used.");
}

static char *file_loss(Rd6Context *context, Rd6Leaving leaving)
{
    Rd6ParamDocument *document = rd6_param_document_get(context);

    if (leaving != RD6_LEAVING_APPLICATION || !rd6_param_document_is_edited(document))
        return NULL;

    g_autofree char *name = rd6_param_document_get_name(document);
    return g_strdup_printf(_("The edits to “%s” are not saved."), name);
}

static char *would_lose(gpointer model, Rd6Leaving leaving)
{
    Rd6Context *context = rd6_context_of(model);
    char *loss = unit_loss(context);

    if (loss == NULL)
        loss = g_strdup(zero_loss(context));
    return loss != NULL ? loss : file_loss(context, leaving);
}

static Rd6Context *get_context(GTask *task)
{
    return rd6_context_of(g_task_get_source_object(task));
}

static void on_unit_answer(const char *response, gpointer data)
{
    g_autoptr(GTask) task = data;
    Rd6Context *context = get_context(task);

    if (g_str_equal(response, "save")) {
        /* Should saving fail, the user stays and reads why. */
        rd6_workspace_show_page(rd6_context_get_workspace(context), "parameters");
        rd6_param_writer_save(rd6_param_writer_get(context), g_steal_pointer(&task));
    } else {
        g_task_return_boolean(task, g_str_equal(response, "leave"));
    }
}

static void ask_about_unit(gboolean go_on, gpointer data)
{
    g_autoptr(GTask) task = data;
    Rd6Context *context = get_context(task);
    g_autofree char *loss = unit_loss(context);
    g_autoptr(GError) obstacle = NULL;

    if (!go_on || loss == NULL) {
        g_task_return_boolean(task, go_on);
        return;
    }

    gboolean can_save =
        rd6_snapshot_allows(rd6_context_get_snapshot(context), RD6_NEED_STANDSTILL, &obstacle);
    g_autofree char *body = g_strjoin("\n\n", loss, can_save ? NULL : obstacle->message, NULL);
    AdwMessageDialog *dialog =
        rd6_ask(_("Save the Parameters First?"), body, on_unit_answer, g_steal_pointer(&task));
    rd6_dialog_name_axis(dialog, context);
    adw_message_dialog_add_responses(dialog, "leave", _("_Don't Save"), "save", _("_Save"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "leave", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_response_enabled(dialog, "save", can_save);
}

static void ask_about_zero(gboolean go_on, gpointer task)
{
    Rd6Context *context = get_context(task);

    if (go_on && zero_loss(context) != NULL)
        rd6_confirm(_("Leave Without Setting the Zero?"), zero_loss(context), _("_Leave"), TRUE,
                    ask_about_unit, task);
    else
        ask_about_unit(go_on, task);
}

static void ask_first(gpointer model, Rd6Leaving leaving, GTask *task)
{
    g_autofree char *loss = file_loss(get_context(task), leaving);

    if (loss != NULL)
        rd6_confirm(_("Discard the Edits?"), loss, _("_Discard"), TRUE, ask_about_zero, task);
    else
        ask_about_zero(TRUE, task);
}

const Rd6Feature rd6_parameters_feature = {
    .name = "parameters",
    .title = N_("Parameters"),
    .icon_name = "rd6-parameters-symbolic",
    .page_type = rd6_parameters_page_get_type,
    .page_model_type = rd6_param_writer_get_type,
    .file_endings = (const char *const[]){RD6_PARAM_FILE_ENDING, NULL},
    .open_file = open_file,
    .would_lose = would_lose,
    .ask_first = ask_first,
};
