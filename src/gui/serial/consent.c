#include "gui/serial/consent.h"

#include "base/i18n.h"
#include "parameters/gsd-plan.h"

gboolean rd6_gsd_choice_set(Rd6GsdChoice *self, const Rd6Model *model, const char *path,
                            const char *module, GError **error)
{
    Rd6GsdChoice old = *self;

    *self = (Rd6GsdChoice){g_strdup(path), g_strdup(module)};
    g_free(old.path);
    g_free(old.module);
    g_strfreev(old.modules);
    if (self->path == NULL)
        return TRUE;

    g_autoptr(Rd6Gsd) gsd = rd6_gsd_load(self->path, error);
    return gsd != NULL && (self->modules = rd6_gsd_list_fitting(model, gsd, error)) != NULL;
}

gboolean rd6_consent_prepare(Rd6Consent *self, Rd6Workspace *workspace, const Rd6Model *model,
                             GError **error)
{
    /* The demo's units have no GSD file. */
    Rd6GsdChoice gsd = rd6_workspace_get_sim(workspace) == NULL ? self->gsd : (Rd6GsdChoice){NULL};

    return model->profibus == NULL ||
           rd6_gsd_plan_from_file(model, gsd.path, gsd.module,
                                  rd6_workspace_get_line_settings(workspace)->baud, &self->plan,
                                  error);
}

typedef struct {
    Rd6Consent *consent;
    Rd6ConfirmFunc func;
    gpointer data;
} Warning;

static void on_warning_answer(gboolean accepted, gpointer data)
{
    g_autofree Warning *warning = data;

    warning->consent->was_warned = accepted;
    warning->func(accepted, warning->data);
}

void rd6_consent_warn(Rd6Consent *self, Rd6Workspace *workspace, const Rd6Model *model,
                      Rd6ConfirmFunc func, gpointer data)
{
    const char *text = rd6_model_text(model, RD6_TEXT_CONNECTION_WARNING);

    if (text == NULL || self->was_warned || rd6_workspace_get_sim(workspace) != NULL) {
        func(TRUE, data);
        return;
    }
    rd6_confirm(_("Is the Connection Isolated?"), text, _("It _Is Isolated"), TRUE,
                on_warning_answer, g_memdup2(&(Warning){self, func, data}, sizeof(Warning)));
}

void rd6_consent_ask(Rd6Consent *self, Rd6Context *context, const Rd6Model *model,
                     Rd6ConfirmFunc func, gpointer data)
{
    Rd6Workspace *workspace = rd6_context_get_workspace(context);

    if (model->profibus == NULL || rd6_workspace_get_sim(workspace) != NULL) {
        rd6_consent_warn(self, workspace, model, func, data);
        return;
    }

    g_autofree char *explanation =
        rd6_plan_explain(&self->plan, rd6_workspace_get_line_settings(workspace)->node);
    rd6_confirm_on_axis(context, _("Become the Unit's Master?"), explanation, _("_Become Master"),
                        TRUE, func, data);
}

static Rd6JobResult give_plan(Rd6Unit *unit, gpointer plan, GError **error)
{
    rd6_unit_set_plan(unit, plan);
    return RD6_JOB_DONE;
}

void rd6_plan_give(const Rd6DpPlan *plan, Rd6Session *session)
{
    rd6_session_run_async(session, give_plan, g_memdup2(plan, sizeof *plan), g_free, NULL, NULL,
                          NULL);
}
