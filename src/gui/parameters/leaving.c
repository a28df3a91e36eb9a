/* The question before disconnecting or quitting with something unsaved, or without a zero. */
#include "base/i18n.h"
#include "gui/parameters/document.h"
#include "gui/parameters/parts.h"
#include "gui/parameters/questions.h"
#include "gui/parameters/writer.h"
#include "gui/widgets/dialogs.h"

static const Rd6Snapshot *get_snapshot(void)
{
    return rd6_context_get_snapshot(rd6_context_get());
}

static char *unit_loss(void)
{
    g_autofree char *names = rd6_param_list_labels(get_snapshot()->unsaved);

    if (rd6_param_unit_values() == NULL || get_snapshot()->unsaved == 0)
        return NULL;
    return g_strdup_printf(
        _("These parameters are not saved, and will be lost when the unit is switched off: %s."),
        names);
}

static const char *zero_loss(void)
{
    if (rd6_param_unit_values() == NULL || !rd6_param_writer_needs_zero(rd6_param_writer_get()))
        return NULL;
    return _("The zero is no longer valid. The preset must be set again before the axis is used.");
}

static char *file_loss(Rd6Leaving leaving)
{
    Rd6ParamDocument *document = rd6_param_document_get();

    if (leaving != RD6_LEAVING_APPLICATION || !rd6_param_document_is_edited(document))
        return NULL;

    g_autofree char *name = rd6_param_document_get_name(document);
    return g_strdup_printf(_("The edits to “%s” are not saved."), name);
}

char *rd6_param_would_lose(gpointer model, Rd6Leaving leaving)
{
    char *loss = unit_loss();

    if (loss == NULL)
        loss = g_strdup(zero_loss());
    return loss != NULL ? loss : file_loss(leaving);
}

static void on_unit_answer(const char *response, gpointer data)
{
    g_autoptr(GTask) task = data;

    if (g_str_equal(response, "save")) {
        /* Should saving fail, the user stays and reads why. */
        rd6_context_show_page(rd6_context_get(), rd6_parameters_feature.name);
        rd6_param_writer_save(rd6_param_writer_get(), g_steal_pointer(&task));
    } else {
        g_task_return_boolean(task, g_str_equal(response, "leave"));
    }
}

static void ask_about_unit(gboolean go_on, gpointer data)
{
    g_autoptr(GTask) task = data;
    g_autofree char *loss = unit_loss();
    g_autoptr(GError) obstacle = NULL;

    if (!go_on || loss == NULL) {
        g_task_return_boolean(task, go_on);
        return;
    }

    gboolean can_save = rd6_snapshot_allows(get_snapshot(), RD6_NEED_STANDSTILL, &obstacle);
    g_autofree char *body = g_strjoin("\n\n", loss, can_save ? NULL : obstacle->message, NULL);
    AdwMessageDialog *dialog =
        rd6_ask(_("Save the Parameters First?"), body, on_unit_answer, g_steal_pointer(&task));
    adw_message_dialog_add_responses(dialog, "leave", _("_Don't Save"), "save", _("_Save"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "leave", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_response_enabled(dialog, "save", can_save);
}

static void ask_about_zero(gboolean go_on, gpointer task)
{
    if (go_on && zero_loss() != NULL)
        rd6_confirm(_("Leave Without Setting the Zero?"), zero_loss(), _("_Leave"), TRUE,
                    ask_about_unit, task);
    else
        ask_about_unit(go_on, task);
}

void rd6_param_ask_first(gpointer model, Rd6Leaving leaving, GTask *task)
{
    g_autofree char *loss = file_loss(leaving);

    if (loss != NULL)
        rd6_confirm(_("Discard the Edits?"), loss, _("_Discard"), TRUE, ask_about_zero, task);
    else
        ask_about_zero(TRUE, task);
}
