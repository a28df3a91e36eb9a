/* The view "File": a parameter file beside the unit, and restoring it. */
#include "base/i18n.h"
#include "gui/commissioning/model.h"
#include "gui/parameters/document.h"
#include "gui/parameters/file-row.h"
#include "gui/parameters/long-reading.h"
#include "gui/parameters/questions.h"
#include "gui/parameters/writer.h"
#include "parameters/backup.h"

G_DECLARE_FINAL_TYPE(Rd6ParamFileView, rd6_param_file_view, RD6, PARAM_FILE_VIEW, Rd6Page)

struct _Rd6ParamFileView {
    Rd6Page parent_instance;
    Rd6Context *context;
    Rd6ParamDocument *document;
    const Rd6Model *model;
    GtkWidget *close_file;
    GtkStack *file_stack;
    GtkLabel *file_name, *file_origin, *backup_folder;
    GtkWidget *back_up, *save_file, *save_file_as;
    GtkBox *comparison;
    GtkWidget *restore, *replace;
    GtkLabel *restore_remark;
    Rd6Notice *preset_notice;

    Rd6ParamFileRow *rows[RD6_MAX_PARAMS];
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6ParamFileView, rd6_param_file_view, RD6_TYPE_PAGE)

static const Rd6ParamFile *get_file(Rd6ParamFileView *self)
{
    return rd6_param_document_get_file(self->document);
}

static void on_new(Rd6ParamFileView *self)
{
    rd6_param_document_start_new(self->document);
}

static void on_open(Rd6ParamFileView *self)
{
    rd6_param_ask_to_open(self->context);
}

static void on_save(Rd6ParamFileView *self)
{
    g_autofree char *path = g_strdup(get_file(self)->path);
    g_autoptr(GError) error = NULL;

    if (path == NULL) {
        rd6_param_ask_to_save_as(self->context);
        return;
    }
    rd6_param_document_save(self->document, path, &error);
    rd6_param_writer_report(rd6_param_writer_get(self->context), error);
}

static gboolean passes_on_label(const Rd6ParamFile *file, const Rd6Snapshot *snapshot)
{
    return snapshot->axis.recognition != RD6_AXIS_KNOWN && !rd6_axis_label_is_empty(&file->axis);
}

/* What a restore does about the name and the mechanics. May be NULL. */
static char *explain_label(const Rd6ParamFile *file, const Rd6Snapshot *snapshot)
{
    g_autofree char *warning = rd6_param_file_explain_axis(file, snapshot);

    if (!passes_on_label(file, snapshot))
        return g_steal_pointer(&warning);

    g_autofree char *naming = g_strdup_printf(_("This unit will be known as the axis %s."),
                                              rd6_axis_label_describe(&file->axis).text);
    return g_strjoin(" ", naming, warning, NULL);
}

static void ask_to_restore(Rd6Context *context)
{
    const Rd6ParamFile *file = rd6_param_document_get_file(rd6_param_document_get(context));
    Rd6ParamChange change = rd6_param_file_change(file, FALSE);
    const Rd6Params *unit = rd6_param_unit_values(context);

    if (unit != NULL)
        change.keys &= ~unit->absent;
    if (unit != NULL && rd6_change_differences(&change, unit) == 0 &&
        !passes_on_label(file, rd6_context_get_snapshot(context))) {
        rd6_context_toast(context, "%s", rd6_model_text(unit->model, RD6_TEXT_RESTORED));
        return;
    }

    g_autofree char *about_label = explain_label(file, rd6_context_get_snapshot(context));
    g_autofree char *body =
        g_strjoin(" ", rd6_model_text(change.to.model, RD6_TEXT_RESTORING), about_label, NULL);
    rd6_param_ask_to_write(context, _("Restore the File to the Unit?"), body, _("_Restore"),
                           &change, &file->axis);
}

static void on_restore(Rd6ParamFileView *self)
{
    rd6_long_reading_compare(rd6_long_reading_get(self->context), ask_to_restore);
}

static void on_replace(Rd6ParamFileView *self)
{
    rd6_commissioning_use_backup(rd6_commissioning_get(self->context), get_file(self));
    rd6_workspace_show_page(rd6_context_get_workspace(self->context), "commissioning");
}

static void show_restoring(Rd6ParamFileView *self, const Rd6ParamChange *change,
                           const GError *problem)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    g_autoptr(GError) obstacle = problem != NULL ? g_error_copy(problem) : NULL;
    gboolean held =
        problem == NULL && rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, NULL) &&
        (rd6_change_differences(change, &snapshot->params) & rd6_params_settings(self->model)) == 0;

    if (obstacle == NULL)
        rd6_snapshot_allows(snapshot, RD6_NEED_STANDSTILL, &obstacle);

    const char *reason = obstacle != NULL ? obstacle->message : NULL;
    rd6_control_set_reason(self->restore, reason);
    rd6_control_set_reason(self->replace, problem != NULL ? problem->message : NULL);
    rd6_label_show(self->restore_remark,
                   held ? rd6_model_text(self->model, RD6_TEXT_RESTORED) : reason);
}

static void show_head(Rd6ParamFileView *self, const Rd6ParamFile *file, const GError *problem)
{
    gboolean edited = rd6_param_document_is_edited(self->document);
    g_autofree char *name = rd6_param_document_get_name(self->document);
    g_autofree char *title = edited ? g_strdup_printf(_("%s (edited)"), name) : g_strdup(name);
    g_autofree char *origin = rd6_param_file_describe(file);
    const char *reason = problem != NULL ? problem->message : NULL;

    rd6_label_set(self->file_name, title);
    rd6_label_show(self->file_origin, *origin != '\0' ? origin : NULL);
    rd6_control_set_reason(self->save_file_as, reason);
    rd6_control_set_reason(self->save_file,
                           edited || file->path == NULL ? reason : _("The file is unchanged."));
}

static void update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6ParamFileView *self = RD6_PARAM_FILE_VIEW(page);
    const Rd6ParamFile *file = get_file(self);
    const Rd6Params *unit = rd6_param_unit_values(self->context);
    g_autoptr(GError) problem = NULL;

    gtk_stack_set_visible_child_name(self->file_stack, file != NULL ? "file" : "empty");
    rd6_control_needs(self->back_up, snapshot, RD6_NEED_PARAMS);
    if (file == NULL)
        return;

    gboolean valid = rd6_param_document_check(self->document, &problem);
    show_head(self, file, problem);
    for (Rd6ParamId id = 0; id < snapshot->model->n_params; id++)
        rd6_param_file_row_update(self->rows[id]);

    Rd6ParamChange change = rd6_param_file_change(file, TRUE);
    change.keys &= unit != NULL ? ~unit->absent : change.keys;
    if (valid && unit != NULL)
        rd6_change_check(&change, unit, NULL, &problem);
    show_restoring(self, &change, problem);
    g_autofree char *preset =
        unit != NULL ? rd6_param_file_explain_preset(file, rd6_context_get_snapshot(self->context))
                     : NULL;
    g_autofree char *axis = unit != NULL ? rd6_param_file_explain_axis(file, snapshot) : NULL;
    g_autofree char *both = axis != NULL ? g_strjoin("\n", axis, preset, NULL) : NULL;
    rd6_notice_show(self->preset_notice, RD6_NOTICE_WARNING, both != NULL ? both : preset);
}

static void rd6_param_file_view_class_init(Rd6ParamFileViewClass *class)
{
    RD6_PAGE_CLASS(class)->update = update;
    RD6_SET_TEMPLATE(class, "parameters-file");
    RD6_BIND_CHILDREN(class, Rd6ParamFileView, file_stack, file_name, file_origin, backup_folder,
                      back_up, save_file, save_file_as, comparison, restore, replace,
                      restore_remark, preset_notice, close_file);
    RD6_BIND_CALLBACKS(class, on_new, on_save, on_restore, on_replace, on_open);
}

static void add_rows(Rd6ParamFileView *self)
{
    GtkWidget *card = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

    gtk_widget_add_css_class(card, "card");
    if (rd6_model_can(self->model, RD6_CAN_BROWSE, NULL))
        gtk_box_append(
            self->comparison,
            rd6_context_give(self->context, g_object_new(rd6_param_rest_view_get_type(), NULL)));
    gtk_box_append(self->comparison, rd6_param_file_row_new_heading());
    gtk_box_append(self->comparison, card);
    for (guint group = 0; group < self->model->n_groups; group++) {
        for (Rd6ParamId id = 0; id < self->model->n_params; id++) {
            if (rd6_param(self->model, id)->group != group)
                continue;
            self->rows[id] = rd6_param_file_row_new(self->context, id);
            gtk_box_append(GTK_BOX(card), GTK_WIDGET(self->rows[id]));
        }
    }
}

static void setup(Rd6ParamFileView *self)
{
    self->document = rd6_param_document_get(self->context);
    self->model = rd6_context_get_snapshot(self->context)->model;

    g_autofree char *folder = rd6_backup_folder();
    g_autofree char *shown = g_filename_display_name(folder);
    g_autofree char *text = g_strdup_printf(_("Automatic backups are kept in %s"), shown);

    gtk_label_set_text(self->backup_folder, text);
    gtk_widget_set_visible(self->replace,
                           rd6_model_can(self->model, RD6_CAN_MOVE | RD6_CAN_PRESET, NULL));
    add_rows(self);
    rd6_param_view_watch(self->context, self);
    rd6_signal_connect(self->close_file, "clicked", rd6_param_document_close, self->document);
    rd6_signal_connect(self->back_up, "clicked", rd6_param_ask_to_back_up, self->context);
    rd6_signal_connect(self->save_file_as, "clicked", rd6_param_ask_to_save_as, self->context);
}
