#include "gui/report/report.h"

#include "base/i18n.h"
#include "gui/report/reporter.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/notice.h"

G_DECLARE_FINAL_TYPE(Rd6ReportDialog, rd6_report_dialog, RD6, REPORT_DIALOG, AdwWindow)

struct _Rd6ReportDialog {
    AdwWindow parent_instance;
    Rd6Context *context;
    Rd6Reporter *reporter;
    GtkEntry *machine;
    GtkEntry *axis;
    GtkEntry *technician;
    GtkTextView *notes;
    GtkWidget *save_report;
    Rd6Notice *report_notice;

    char *path; /* while it is being saved */
    GError *error;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6ReportDialog, rd6_report_dialog, ADW_TYPE_WINDOW)

static void update(Rd6ReportDialog *self)
{
    g_autoptr(GError) obstacle = NULL;

    gtk_entry_set_placeholder_text(self->axis,
                                   rd6_context_get_snapshot(self->context)->axis.label.name);
    if (!rd6_snapshot_allows(rd6_context_get_snapshot(self->context), RD6_NEED_PARAMS, &obstacle)) {
        rd6_control_set_reason(self->save_report, obstacle->message);
        rd6_notice_show(self->report_notice, RD6_NOTICE_WARNING,
                        _("A report needs a unit that is connected and answers. What you type here "
                          "is kept until you quit."));
        return;
    }
    rd6_control_set_reason(self->save_report,
                           self->path != NULL ? _("The report is being saved.") : NULL);
    rd6_notice_show_error(self->report_notice, self->error);
}

static void on_open_answer(const char *response, gpointer data)
{
    g_autoptr(GFile) file = data;
    g_autofree char *uri = g_file_get_uri(file);

    if (g_str_equal(response, "open"))
        gtk_show_uri(rd6_dialogs_get_main(), uri, GDK_CURRENT_TIME);
}

void rd6_report_offer_to_open(const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *body =
        g_strdup_printf(_("Open “%s” in the browser to read or print it."), name);
    AdwMessageDialog *dialog =
        rd6_ask(_("Report Saved"), body, on_open_answer, g_file_new_for_path(path));

    adw_message_dialog_set_response_label(dialog, "cancel", _("_Close"));
    adw_message_dialog_add_response(dialog, "open", _("_Open"));
    adw_message_dialog_set_response_appearance(dialog, "open", ADW_RESPONSE_SUGGESTED);
}

static void on_saved(GObject *reporter, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6ReportDialog) self = data;
    g_autofree char *path = g_steal_pointer(&self->path);
    gboolean saved = rd6_reporter_save_finish(RD6_REPORTER(reporter), result, &self->error);

    if (!gtk_widget_get_mapped(GTK_WIDGET(self))) { /* it was closed meanwhile */
        if (!saved && rd6_dialogs_get_main() != NULL)
            rd6_context_toast(self->context, "%s", self->error->message);
    } else if (saved) {
        gtk_window_destroy(GTK_WINDOW(self));
        rd6_report_offer_to_open(path);
    } else {
        update(self);
    }
}

static void on_chosen(const char *path, gpointer data)
{
    g_autoptr(Rd6ReportDialog) self = data;

    if (path == NULL)
        return;
    self->path = g_strdup(path);
    g_clear_error(&self->error);
    rd6_reporter_save_async(self->reporter, path, on_saved, g_object_ref(self));
    update(self);
}

static void on_save(Rd6ReportDialog *self)
{
    g_autofree char *name = rd6_reporter_suggest_name(self->reporter);

    rd6_choose_file_to_save(&(Rd6FileRequest){_("Save Report"), _("HTML files"), ".html", name},
                            on_chosen, g_object_ref(self));
}

static void rd6_report_dialog_finalize(GObject *object)
{
    g_clear_error(&RD6_REPORT_DIALOG(object)->error);
    G_OBJECT_CLASS(rd6_report_dialog_parent_class)->finalize(object);
}

static void rd6_report_dialog_class_init(Rd6ReportDialogClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_report_dialog_finalize;
    RD6_SET_TEMPLATE(class, "report-dialog");
    RD6_BIND_CHILDREN(class, Rd6ReportDialog, machine, axis, technician, notes, save_report,
                      report_notice);
    RD6_BIND_CALLBACKS(class, on_save);
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, "window.close",
                                        NULL);
}

static void setup(Rd6ReportDialog *self)
{
    self->reporter = rd6_reporter_get(self->context);
    const Rd6ReportFields *fields = rd6_reporter_get_fields(self->reporter);

    gtk_entry_set_buffer(self->machine, fields->machine);
    gtk_entry_set_buffer(self->axis, fields->axis);
    gtk_entry_set_buffer(self->technician, fields->technician);
    gtk_text_view_set_buffer(self->notes, fields->notes);
    rd6_signal_connect(self->context, "changed", update, self);
    update(self);
}

void rd6_report_present(Rd6Context *context, GtkWindow *parent)
{
    Rd6ReportDialog *self =
        g_object_new(rd6_report_dialog_get_type(), "transient-for", parent, NULL);

    rd6_context_give(context, self);
    gtk_widget_grab_focus(GTK_WIDGET(self->machine));
    gtk_window_present(GTK_WINDOW(self));
}
