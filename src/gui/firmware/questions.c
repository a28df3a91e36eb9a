#include "gui/firmware/questions.h"

#include "base/i18n.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"

static void on_toggled(GtkWidget *toggled, AdwMessageDialog *dialog)
{
    gboolean all = TRUE;

    for (GtkWidget *check = gtk_widget_get_first_child(gtk_widget_get_parent(toggled));
         check != NULL; check = gtk_widget_get_next_sibling(check))
        all = all && gtk_check_button_get_active(GTK_CHECK_BUTTON(check));
    adw_message_dialog_set_response_enabled(dialog, "accept", all);
}

static GtkWidget *new_checks(const GPtrArray *questions, AdwMessageDialog *dialog)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);

    gtk_widget_set_name(box, "firmware_questions");
    for (guint i = 0; i < questions->len; i++) {
        GtkWidget *label =
            g_object_new(GTK_TYPE_LABEL, "label", questions->pdata[i], "wrap", TRUE, "wrap-mode",
                         PANGO_WRAP_WORD_CHAR, "xalign", 0.0, "width-chars", 46, "max-width-chars",
                         46, "margin-start", 6, NULL);
        GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", label, NULL);
        rd6_control_set_name(check, questions->pdata[i]);
        g_signal_connect(check, "toggled", G_CALLBACK(on_toggled), dialog);
        gtk_box_append(GTK_BOX(box), check);
    }
    return box;
}

static void on_answer(gboolean accepted, gpointer data)
{
    g_autoptr(Rd6Upgrade) upgrade = data;

    if (accepted) {
        Rd6FirmwareModel *model = upgrade->data;
        rd6_firmware_model_start(model, g_steal_pointer(&upgrade));
    }
}

void rd6_firmware_ask_and_start(Rd6Context *context)
{
    Rd6FirmwareModel *model = rd6_firmware_model_get(context);
    g_autoptr(GError) error = NULL;
    g_autoptr(Rd6Upgrade) upgrade = rd6_firmware_model_propose(model, &error);
    g_autoptr(GPtrArray) questions =
        upgrade != NULL ? rd6_upgrade_review(upgrade, rd6_context_get_snapshot(context), &error)
                        : NULL;

    if (questions == NULL) {
        rd6_context_toast(context, "%s", error->message);
        return;
    }

    upgrade->data = model;
    const char *heading = upgrade->recovering ? _("Recover the Unit?") : _("Upgrade the Firmware?");
    AdwMessageDialog *dialog = rd6_confirm_on_axis(
        context, heading,
        _("The unit erases its firmware first. With a wrong file, the unit may no "
          "longer work. Tick each question to answer yes."),
        _("_Start"), TRUE, on_answer, g_steal_pointer(&upgrade));
    adw_message_dialog_set_response_enabled(dialog, "accept", FALSE);
    adw_message_dialog_set_extra_child(dialog, new_checks(questions, dialog));
}
