#include "gui/parameters/leaving.h"

#include "base/i18n.h"
#include "gui/parameters/document.h"
#include "gui/parameters/view-support.h"
#include "gui/parameters/writer.h"
#include "gui/widgets/dialogs.h"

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

char *rd6_param_would_lose(gpointer model, Rd6Leaving leaving)
{
    Rd6Context *context = rd6_param_writer_get_context(model);
    char *loss = unit_loss(context);

    if (loss == NULL)
        loss = g_strdup(zero_loss(context));
    return loss != NULL ? loss : file_loss(context, leaving);
}

static Rd6Context *get_context(GTask *task)
{
    return rd6_param_writer_get_context(g_task_get_source_object(task));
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

void rd6_param_ask_first(gpointer model, Rd6Leaving leaving, GTask *task)
{
    g_autofree char *loss = file_loss(get_context(task), leaving);

    if (loss != NULL)
        rd6_confirm(_("Discard the Edits?"), loss, _("_Discard"), TRUE, ask_about_zero, task);
    else
        ask_about_zero(TRUE, task);
}
