#include "gui/units.h"

#include "base/error.h"

gboolean rd6_units_any_connected(Rd6Workspace *workspace)
{
    const GPtrArray *units = rd6_workspace_get_units(workspace);

    for (guint i = 0; i < units->len; i++) {
        if (rd6_context_get_snapshot(units->pdata[i])->link != RD6_LINK_CLOSED)
            return TRUE;
    }
    return FALSE;
}

gboolean rd6_units_any_in_control(Rd6Workspace *workspace)
{
    const GPtrArray *units = rd6_workspace_get_units(workspace);

    for (guint i = 0; i < units->len; i++) {
        if (rd6_context_get_snapshot(units->pdata[i])->in_control)
            return TRUE;
    }
    return FALSE;
}

gboolean rd6_units_any_axis(Rd6Workspace *workspace)
{
    const GPtrArray *units = rd6_workspace_get_units(workspace);

    for (guint i = 0; i < units->len; i++) {
        if (rd6_model_can(rd6_context_get_snapshot(units->pdata[i])->model, RD6_CAN_MOVE, NULL))
            return TRUE;
    }
    return FALSE;
}

gboolean rd6_units_share_port(Rd6Context *context)
{
    Rd6Workspace *workspace = rd6_context_get_workspace(context);
    const GPtrArray *units = rd6_workspace_get_units(workspace);
    Rd6Connector *connector = rd6_workspace_get_connector(workspace);

    for (guint i = 0; i < units->len && connector != NULL; i++) {
        const Rd6Snapshot *other = rd6_context_get_snapshot(units->pdata[i]);
        if (units->pdata[i] != context && other->link != RD6_LINK_CLOSED &&
            g_str_equal(other->port, rd6_connector_get_name(connector)))
            return TRUE;
    }
    return FALSE;
}

typedef struct {
    GPtrArray *units;
    GString *failures;
    guint left;
    Rd6DisconnectedFunc func;
    gpointer data;
    gboolean any_kept; /* a unit's PC control was not returned */
} Parting;

static void note_failure(Parting *parting, Rd6Session *session, const GError *error)
{
    parting->any_kept |= error->code != RD6_ERROR_ALARM;
    if (parting->failures->len > 0)
        g_string_append_c(parting->failures, '\n');
    for (guint i = 0; i < parting->units->len; i++) {
        Rd6Context *unit = parting->units->pdata[i];
        if (rd6_context_get_session(unit) == session && rd6_context_get_title(unit) != NULL)
            g_string_append_printf(parting->failures, "%s: ", rd6_context_get_title(unit));
    }
    g_string_append(parting->failures, error->message);
}

static void on_disconnected(GObject *session, GAsyncResult *result, gpointer data)
{
    Parting *parting = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(GError) all = NULL;

    if (!rd6_session_finish(RD6_SESSION(session), result, &error))
        note_failure(parting, RD6_SESSION(session), error);
    if (--parting->left > 0)
        return;
    if (parting->failures->len > 0)
        rd6_set_error(&all, parting->any_kept ? RD6_ERROR_NO_ANSWER : RD6_ERROR_ALARM, "%s",
                      parting->failures->str);
    parting->func(all, parting->data);
    g_string_free(parting->failures, TRUE);
    g_ptr_array_unref(parting->units);
    g_free(parting);
}

void rd6_units_disconnect(const GPtrArray *units, Rd6DisconnectedFunc func, gpointer data)
{
    Parting *parting = g_new(Parting, 1);

    *parting = (Parting){g_ptr_array_new_with_free_func(g_object_unref), g_string_new(NULL),
                         units->len, func, data};
    for (guint i = 0; i < units->len; i++) {
        g_ptr_array_add(parting->units, g_object_ref(units->pdata[i]));
        rd6_session_stop(rd6_context_get_session(units->pdata[i]));
    }
    for (guint i = 0; i < units->len; i++)
        rd6_session_disconnect_async(rd6_context_get_session(units->pdata[i]), on_disconnected,
                                     parting);
}
