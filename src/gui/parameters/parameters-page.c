/* The page "Parameters": its four views, and the messages that concern them all. */
#include "base/i18n.h"
#include "gui/parameters/document.h"
#include "gui/parameters/parts.h"
#include "gui/parameters/questions.h"
#include "gui/parameters/writer.h"

/* A PLC can change the parameters for as long as it has the axis. */
#define REFRESH_US RD6_MS(3000)

G_DECLARE_FINAL_TYPE(Rd6ParametersPage, rd6_parameters_page, RD6, PARAMETERS_PAGE, Rd6Page)

struct _Rd6ParametersPage {
    Rd6Page parent_instance;
    GtkStack *views;
    GtkWidget *message_bar, *advice_bar;
    Rd6Notice *parameters_message, *advice;
    GtkButton *advice_button;
    void (*advised)(void);
};

G_DEFINE_FINAL_TYPE(Rd6ParametersPage, rd6_parameters_page, RD6_TYPE_PAGE)

/* The most urgent next step. */
typedef struct {
    Rd6NoticeKind kind;
    const char *text, *button;
    Rd6Need need;
    void (*act)(void);
} Advice;

static void set_zero(void)
{
    rd6_param_ask_to_set_zero(
        rd6_params_get(&rd6_context_get_snapshot(rd6_context_get())->params, RD6_ROLE_PRESET));
}

static void reset_alarms(void)
{
    rd6_param_writer_reset_alarms(rd6_param_writer_get());
}

static Advice find_trouble(const Rd6Snapshot *snapshot, const char *wrong_text, gboolean has_steps)
{
    if (rd6_snapshot_wrong_params(snapshot) != 0)
        return (Advice){RD6_NOTICE_ERROR, wrong_text};
    if (snapshot->reading.alarms & RD6_ALARM_MACHINE_DATA) {
        return (Advice){RD6_NOTICE_WARNING,
                        _("All values are in range, but the alarm is still set."), _("Reset Alarm"),
                        RD6_NEED_CONTROL, reset_alarms};
    }
    if (rd6_param_writer_needs_zero(rd6_param_writer_get())) {
        /* The steps have their own button, which offers the right preset. */
        return (Advice){
            RD6_NOTICE_WARNING,
            _("The zero is no longer valid. The preset must be set again before the axis is used."),
            _("Set Zero…"), RD6_NEED_STANDSTILL, has_steps ? NULL : set_zero};
    }
    return (Advice){RD6_NOTICE_INFO};
}

static Advice choose_advice(const Rd6Snapshot *snapshot, const char *wrong_text, gboolean has_steps)
{
    if (!rd6_snapshot_allows(snapshot, RD6_NEED_MODEL, NULL))
        return (Advice){RD6_NOTICE_INFO};

    Advice trouble = find_trouble(snapshot, wrong_text, has_steps);
    if (snapshot->in_control)
        return trouble;
    return (Advice){trouble.kind,
                    trouble.text != NULL ? trouble.text
                                         : _("Take PC control to change the unit's parameters."),
                    _("_Take Control"), RD6_NEED_MODEL, rd6_param_ask_to_take_control};
}

static void show_advice(Rd6ParametersPage *self, const Rd6Snapshot *snapshot)
{
    const char *view = gtk_stack_get_visible_child_name(self->views);
    g_autofree char *wrong = rd6_param_list_labels(rd6_snapshot_wrong_params(snapshot));
    g_autofree char *wrong_text = g_strdup_printf(_("The unit holds wrong values: %s."), wrong);
    Advice advice = choose_advice(snapshot, wrong_text, g_strcmp0(view, "unit") != 0);

    self->advised = advice.act;
    gtk_widget_set_visible(self->advice_bar,
                           advice.text != NULL && g_strcmp0(view, "profibus") != 0);
    rd6_notice_show(self->advice, advice.kind, advice.text);
    gtk_widget_set_visible(GTK_WIDGET(self->advice_button), advice.act != NULL);
    if (advice.act != NULL) {
        rd6_button_set_label(self->advice_button, advice.button);
        rd6_control_require(self->advice_button, advice.need);
    }
}

static void update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6ParametersPage *self = RD6_PARAMETERS_PAGE(page);
    const Rd6ParamWriterState *state = rd6_param_writer_get_state(rd6_param_writer_get());

    gtk_widget_set_visible(self->message_bar, state->message != NULL);
    rd6_notice_show(self->parameters_message, state->message_kind, state->message);
    show_advice(self, snapshot);
    if (!snapshot->in_control)
        rd6_param_writer_refresh(rd6_param_writer_get(), REFRESH_US);
}

static void on_map(void)
{
    rd6_param_writer_refresh(rd6_param_writer_get(), 0);
}

static void on_advice(Rd6ParametersPage *self)
{
    if (self->advised != NULL)
        self->advised();
}

static void on_dismiss(void)
{
    rd6_param_writer_report(rd6_param_writer_get(), NULL);
}

static void show_open_file(Rd6ParametersPage *self)
{
    if (rd6_param_document_get_file(rd6_param_document_get()) != NULL)
        gtk_stack_set_visible_child_name(self->views, "file");
}

static void rd6_parameters_page_class_init(Rd6ParametersPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    RD6_PAGE_CLASS(class)->update = update;
    g_type_ensure(rd6_param_unit_view_get_type());
    g_type_ensure(rd6_param_scaling_view_get_type());
    g_type_ensure(rd6_param_file_view_get_type());
    g_type_ensure(rd6_param_profibus_view_get_type());
    g_type_ensure(rd6_param_display_bar_get_type());
    gtk_widget_class_set_template_from_resource(widget_class, RD6_UI("parameters-page"));
    gtk_widget_class_bind_template_child(widget_class, Rd6ParametersPage, views);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParametersPage, message_bar);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParametersPage, advice_bar);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParametersPage, parameters_message);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParametersPage, advice);
    gtk_widget_class_bind_template_child(widget_class, Rd6ParametersPage, advice_button);
    gtk_widget_class_bind_template_callback(widget_class, on_map);
    gtk_widget_class_bind_template_callback(widget_class, on_advice);
    gtk_widget_class_bind_template_callback(widget_class, on_dismiss);
}

static void rd6_parameters_page_init(Rd6ParametersPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    show_open_file(self);
    rd6_param_view_watch(self);
    g_signal_connect_object(self->views, "notify::visible-child", G_CALLBACK(rd6_page_update), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(rd6_param_document_get(), "replaced", G_CALLBACK(show_open_file), self,
                            G_CONNECT_SWAPPED);
}

static void open_file(gpointer model, const char *path)
{
    rd6_param_document_open(rd6_param_document_get(), path);
}

static const char *const file_endings[] = {RD6_PARAM_FILE_ENDING, NULL};

const Rd6Feature rd6_parameters_feature = {
    .name = "parameters",
    .title = N_("Parameters"),
    .icon_name = "rd6-parameters-symbolic",
    .page_type = rd6_parameters_page_get_type,
    .model_type = rd6_param_writer_get_type,
    .file_endings = file_endings,
    .open_file = open_file,
    .would_lose = rd6_param_would_lose,
    .ask_first = rd6_param_ask_first,
};
