#include "gui/leave.h"

#include "base/error.h"
#include "base/i18n.h"
#include "gui/units.h"

typedef struct {
    Rd6Leaving leaving;
    gboolean closing; /* the application goes on */
    Rd6LeaveFunc func;
    gpointer data;
    GPtrArray *units;
    guint unit, feature; /* the next to ask */
} Round;

static void on_answer(gboolean may_leave, gpointer data);

static void on_own_answer(GObject *source, GAsyncResult *result, gpointer data)
{
    on_answer(g_task_propagate_boolean(G_TASK(result), NULL), data);
}

/* The question may be about another axis than the one on the screen. */
static void name_axis(Rd6Context *context)
{
    GtkWindow *top = rd6_dialogs_get_top();

    if (rd6_context_get_title(context) == NULL || !ADW_IS_MESSAGE_DIALOG(top))
        return;
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(top);
    adw_message_dialog_format_heading(dialog, "%s: %s", rd6_context_get_title(context),
                                      adw_message_dialog_get_heading(dialog));
}

/* FALSE if the feature has nothing to lose. */
static gboolean ask(Round *round, Rd6Context *context, const Rd6Feature *feature)
{
    if (feature->would_lose == NULL || (feature->is_shared && (round->unit > 0 || round->closing)))
        return FALSE;
    gpointer model = rd6_feature_get_page_model(feature, context);
    g_autofree char *loss = feature->would_lose(model, round->leaving);
    if (loss == NULL)
        return FALSE;

    if (feature->ask_first != NULL)
        feature->ask_first(model, round->leaving, g_task_new(model, NULL, on_own_answer, round));
    else if (round->leaving == RD6_LEAVING_UNIT || round->closing)
        rd6_confirm(_("Disconnect From the Unit?"), loss, _("_Disconnect"), TRUE, on_answer, round);
    else
        rd6_confirm(_("Quit RD6 Setup?"), loss, _("_Quit"), TRUE, on_answer, round);
    if (!feature->is_shared)
        name_axis(context);
    return TRUE;
}

void rd6_warn_control_not_returned(const GError *error, Rd6AnswerFunc func, gpointer data)
{
    rd6_alert(error->code == RD6_ERROR_ALARM ? _("An Alarm Is Still Active")
                                             : _("PC Control Was Not Returned to the PLC"),
              error->message, func, data);
}

static void on_disconnected(const GError *error, gpointer data)
{
    if (error != NULL)
        rd6_warn_control_not_returned(error, NULL, NULL);
}

/* A scan or a new connection would disconnect too, but would not report a failure. */
static void return_control(const GPtrArray *units)
{
    g_autoptr(GPtrArray) held = g_ptr_array_new();

    for (guint i = 0; i < units->len; i++) {
        const Rd6Snapshot *snapshot = rd6_context_get_snapshot(units->pdata[i]);
        if (snapshot->in_control || snapshot->left_in_control)
            g_ptr_array_add(held, units->pdata[i]);
    }
    if (held->len > 0)
        rd6_units_disconnect(held, on_disconnected, NULL);
}

static void on_answer(gboolean may_leave, gpointer data)
{
    Round *round = data;

    while (may_leave && round->unit < round->units->len) {
        Rd6Context *context = round->units->pdata[round->unit];
        const Rd6Feature *feature =
            rd6_workspace_get_features(rd6_context_get_workspace(context))[round->feature++];
        if (feature == NULL) {
            round->unit++;
            round->feature = 0;
        } else if (ask(round, context, feature)) {
            return;
        }
    }
    if (may_leave && round->leaving == RD6_LEAVING_UNIT && !round->closing)
        return_control(round->units);
    round->func(may_leave, round->data);
    g_ptr_array_unref(round->units);
    g_free(round);
}

static void begin(const GPtrArray *units, Round round)
{
    round.units = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0; i < units->len; i++)
        g_ptr_array_add(round.units, g_object_ref(units->pdata[i]));
    on_answer(TRUE, g_memdup2(&round, sizeof round));
}

void rd6_ask_before_leaving_all(const GPtrArray *units, Rd6Leaving leaving, Rd6LeaveFunc func,
                                gpointer data)
{
    begin(units, (Round){leaving, FALSE, func, data});
}

void rd6_ask_before_closing(const GPtrArray *units, Rd6Leaving leaving, Rd6LeaveFunc func,
                            gpointer data)
{
    begin(units, (Round){leaving, TRUE, func, data});
}

void rd6_ask_before_leaving(Rd6Context *context, Rd6Leaving leaving, Rd6LeaveFunc func,
                            gpointer data)
{
    rd6_ask_before_leaving_all(&(GPtrArray){(gpointer[]){context}, 1}, leaving, func, data);
}
