#include "gui/leave.h"

#include "base/i18n.h"
#include "gui/widgets/dialogs.h"

typedef struct {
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
    gpointer model = rd6_feature_get_model(feature);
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

static void on_answer(gboolean may_leave, gpointer data)
{
    Round *round = data;

    while (may_leave && *round->next != NULL) {
        if (ask(round, *round->next++))
            return;
    }
    round->func(may_leave, round->data);
    g_free(round);
}

void rd6_ask_before_leaving(Rd6Leaving leaving, Rd6LeaveFunc func, gpointer data)
{
    Round *round = g_new(Round, 1);

    *round = (Round){leaving, rd6_features, func, data};
    on_answer(TRUE, round);
}
