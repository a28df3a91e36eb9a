/* The view "Profibus": the values for the PLC project, to copy or save. */
#include "base/error.h"
#include "base/i18n.h"
#include "files/writer.h"
#include "gui/parameters/document.h"
#include "gui/parameters/view-support.h"
#include "gui/parameters/writer.h"
#include "gui/widgets/dialogs.h"
#include "parameters/profibus.h"

G_DECLARE_FINAL_TYPE(Rd6ParamProfibusView, rd6_param_profibus_view, RD6, PARAM_PROFIBUS_VIEW,
                     Rd6Page)

struct _Rd6ParamProfibusView {
    Rd6Page parent_instance;
    Rd6Context *context;
    Rd6ParamDocument *document;
    GtkToggleButton *from_unit, *from_file;
    GtkWidget *copy_bytes, *copy_table, *save_table;
    Rd6Notice *plc_notice, *source_notice;
    GtkLabel *profibus_table;

    Rd6Profibus profibus;
    Rd6Profibus to_save; /* as it was when the user pressed Save */
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6ParamProfibusView, rd6_param_profibus_view, RD6_TYPE_PAGE)

static void copy(Rd6ParamProfibusView *self, const char *text)
{
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text);
    rd6_context_toast(self->context, "%s", _("Copied"));
}

static void on_copy_bytes(Rd6ParamProfibusView *self)
{
    copy(self, self->profibus.set_prm);
}

static void on_copy_table(Rd6ParamProfibusView *self)
{
    g_autofree char *text = rd6_profibus_to_text(&self->profibus);

    copy(self, text);
}

static void on_path_chosen(Rd6ParamProfibusView *self, const char *path)
{
    g_autofree char *text = rd6_profibus_to_text(&self->to_save);
    g_autoptr(GError) error = NULL;

    if (rd6_file_save(path, text, -1, &error))
        rd6_context_toast(self->context, "%s", _("The Profibus values are saved."));
    rd6_param_writer_report(rd6_param_writer_get(self->context), error);
}

static void on_save(Rd6ParamProfibusView *self)
{
    Rd6FileRequest request = {_("Save the Profibus Values"), _("Text files"), ".txt",
                              "rd6-profibus.txt"};

    self->to_save = self->profibus;
    rd6_choose_file_for(&request, G_CALLBACK(on_path_chosen), self);
}

static gboolean make(Rd6ParamProfibusView *self, const Rd6Snapshot *snapshot, GError **error)
{
    if (gtk_toggle_button_get_active(self->from_file)) {
        return rd6_param_document_check(self->document, error) &&
               rd6_profibus_make(&rd6_param_document_get_file(self->document)->values,
                                 &self->profibus, error);
    }
    if (rd6_param_unit_values(self->context) == NULL)
        return rd6_fail(error, RD6_ERROR_PORT, _("Connect to a unit, or open a parameter file."));
    return rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, error) &&
           rd6_profibus_make(&(Rd6ParamChange){rd6_params_all(snapshot->model), snapshot->params},
                             &self->profibus, error);
}

static void choose_source(Rd6ParamProfibusView *self)
{
    gboolean has_file = rd6_param_document_get_file(self->document) != NULL;
    gboolean has_unit = rd6_param_unit_values(self->context) != NULL;

    rd6_control_set_reason(self->from_file, has_file ? NULL : _("No file is open."));
    rd6_control_set_reason(self->from_unit, has_unit ? NULL : _("No unit is connected."));
    if (!has_file || !has_unit)
        gtk_toggle_button_set_active(has_file ? self->from_file : self->from_unit, TRUE);
}

static void update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6ParamProfibusView *self = RD6_PARAM_PROFIBUS_VIEW(page);
    g_autoptr(GError) error = NULL;

    choose_source(self);
    gboolean made = make(self, snapshot, &error);
    g_autofree char *table = made ? g_strchomp(rd6_profibus_to_text(&self->profibus)) : NULL;
    g_autofree char *assumed = made ? rd6_profibus_explain_assumed(&self->profibus) : NULL;
    const char *reason = made ? NULL : error->message;

    rd6_label_show(self->profibus_table, table);
    rd6_notice_show(self->source_notice, RD6_NOTICE_WARNING, made ? assumed : reason);
    rd6_control_set_reason(self->copy_bytes, reason);
    rd6_control_set_reason(self->copy_table, reason);
    rd6_control_set_reason(self->save_table, reason);
}

static void rd6_param_profibus_view_class_init(Rd6ParamProfibusViewClass *class)
{
    RD6_PAGE_CLASS(class)->update = update;
    RD6_SET_TEMPLATE(class, "parameters-profibus");
    RD6_BIND_CHILDREN(class, Rd6ParamProfibusView, from_unit, from_file, copy_bytes, copy_table,
                      save_table, plc_notice, source_notice, profibus_table);
    RD6_BIND_CALLBACKS(class, on_copy_bytes, on_copy_table, on_save, rd6_page_update);
}

static void setup(Rd6ParamProfibusView *self)
{
    self->document = rd6_param_document_get(self->context);
    rd6_notice_show(self->plc_notice, RD6_NOTICE_INFO,
                    rd6_profibus_warning(rd6_context_get_snapshot(self->context)->model));
    rd6_param_view_watch(self->context, self);
}
