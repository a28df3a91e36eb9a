#include "gui/leave.h"

#include "base/i18n.h"

typedef struct {
    Rd6Context *context;
    Rd6Leaving leaving;
    const Rd6Feature *const *next;
    Rd6LeaveFunc func;
    gpointer data;
} Round;

static void on_answer(gboolean may_leave, gpointer data);

static void on_own_answer(GObject *source, GAsyncResult *result, gpointer data)
{
    on_answer(g_task_propagate_boolean(G_TASK(result), NULL), data);
}

/* FALSE if the feature has nothing to lose. */
static gboolean ask(Round *round, const Rd6Feature *feature)
{
    if (feature->would_lose == NULL)
        return FALSE;
    gpointer model = rd6_feature_get_page_model(feature, round->context);
    g_autofree char *loss = feature->would_lose(model, round->leaving);
    if (loss == NULL)
        return FALSE;

    if (feature->ask_first != NULL)
        feature->ask_first(model, round->leaving, g_task_new(model, NULL, on_own_answer, round));
    else if (round->leaving == RD6_LEAVING_UNIT)
        rd6_confirm(_("Disconnect From the Unit?"), loss, _("_Disconnect"), TRUE, on_answer, round);
    else
        rd6_confirm(_("Quit RD6 Setup?"), loss, _("_Quit"), TRUE, on_answer, round);
    return TRUE;
}

void rd6_warn_control_not_returned(const GError *error, Rd6AnswerFunc func, gpointer data)
{
    rd6_alert(_("PC Control Was Not Returned to the PLC"), error->message, func, data);
}

static void on_disconnected(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;

    if (!rd6_session_finish(RD6_SESSION(session), result, &error))
        rd6_warn_control_not_returned(error, NULL, NULL);
}

/* A scan or a new connection would disconnect too, but would not report a failure. */
static void return_control(Rd6Context *context)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(context);

    if (snapshot->in_control || snapshot->left_in_control)
        rd6_session_disconnect_async(rd6_context_get_session(context), on_disconnected, NULL);
}

static void on_answer(gboolean may_leave, gpointer data)
{
    Round *round = data;

    while (may_leave && *round->next != NULL) {
        if (ask(round, *round->next++))
            return;
    }
    if (may_leave && round->leaving == RD6_LEAVING_UNIT)
        return_control(round->context);
    round->func(may_leave, round->data);
    g_free(round);
}

void rd6_ask_before_leaving(Rd6Context *context, Rd6Leaving leaving, Rd6LeaveFunc func,
                            gpointer data)
{
    Round *round = g_new(Round, 1);

    *round = (Round){context, leaving,
                     rd6_workspace_get_features(rd6_context_get_workspace(context)), func, data};
    on_answer(TRUE, round);
}
