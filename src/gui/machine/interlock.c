#include "gui/machine/interlock.h"

#include "base/i18n.h"

#define WATCH "rd6-interlock"
#define MAX_LINES 3

typedef struct {
    Rd6Context *unit;
    Rd6CoupledFunc are_coupled;
    gpointer data;
    gboolean controlled; /* by the events, since the snapshot may be ahead of them or behind */
} Watch;

static gboolean is_fault(const Rd6Event *event)
{
    /* Emergency is only our own command, or follows from another alarm. */
    if (event->kind == RD6_EVENT_ALARM_RAISED)
        return event->subject != RD6_ALARM_EMERGENCY;
    return event->kind == RD6_EVENT_STALL || event->kind == RD6_EVENT_LINK_LOST ||
           event->kind == RD6_EVENT_CONTROL_LOST;
}

static void stop_others(const Watch *watch, const Rd6Event *event)
{
    const GPtrArray *units = rd6_workspace_get_units(rd6_context_get_workspace(watch->unit));
    gboolean stopped = FALSE;

    for (guint i = 0; i < units->len; i++) {
        Rd6Context *other = units->pdata[i];
        if (other == watch->unit || watch->are_coupled(watch->unit, other, watch->data))
            continue;
        rd6_session_stop(rd6_context_get_session(other));
        stopped |= rd6_context_get_snapshot(other)->in_control;
    }
    if (stopped) {
        g_autofree char *cause = rd6_event_describe(event);
        rd6_context_toast(watch->unit, "%s: %s\n%s", rd6_context_get_title(watch->unit), cause,
                          _("Stop was sent to the other axes under PC control."));
    }
}

static void on_event(Rd6Context *unit, const Rd6Event *event)
{
    Watch *watch = g_object_get_data(G_OBJECT(unit), WATCH);

    if (watch->controlled && is_fault(event))
        stop_others(watch, event);
    if (event->kind == RD6_EVENT_CONTROL_TAKEN)
        watch->controlled = TRUE;
    if (event->kind == RD6_EVENT_CONTROL_RETURNED || event->kind == RD6_EVENT_CONTROL_LOST ||
        event->kind == RD6_EVENT_DISCONNECTED)
        watch->controlled = FALSE;
}

void rd6_interlock_watch(Rd6Context *unit, Rd6CoupledFunc are_coupled, gpointer data)
{
    g_object_set_data_full(G_OBJECT(unit), WATCH,
                           g_memdup2(&(Watch){unit, are_coupled, data}, sizeof(Watch)), g_free);
    rd6_signal_connect(rd6_context_get_session(unit), "event", on_event, unit);
}

static const char *describe(Rd6Context *unit)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(unit);
    double fraction = 0;
    const char *activity = rd6_context_get_activity(unit, &fraction);

    if (snapshot->link == RD6_LINK_CLOSED)
        return NULL;
    if (snapshot->link != RD6_LINK_ONLINE)
        return snapshot->in_control || snapshot->left_in_control || snapshot->halt_pending
                   ? _("The connection was lost under PC control. Check that the axis is stopped.")
                   : NULL;
    if (snapshot->in_sequence)
        return activity;
    return snapshot->motion != RD6_MOTION_NONE ? _("The axis is moving.") : NULL;
}

char *rd6_interlock_describe_others(Rd6Workspace *workspace)
{
    const GPtrArray *units = rd6_workspace_get_units(workspace);
    g_autoptr(GString) text = g_string_new(NULL);
    guint lines = 0;

    for (guint i = 0; i < units->len; i++) {
        Rd6Context *unit = units->pdata[i];
        const char *doing = describe(unit);
        if (doing == NULL || unit == rd6_workspace_get_subject(workspace))
            continue;
        if (++lines <= MAX_LINES)
            g_string_append_printf(text, "%s%s: %s", lines > 1 ? "\n" : "",
                                   rd6_context_get_title(unit), doing);
    }
    if (lines > MAX_LINES)
        g_string_append_printf(text, "\n%s", _("The Machine page shows the other axes."));
    return lines > 0 ? g_strdup(text->str) : NULL;
}
