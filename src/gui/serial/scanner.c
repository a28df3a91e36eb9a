#include "gui/serial/scanner.h"

#include "base/i18n.h"
#include "gui/leave.h"
#include "gui/serial/connection.h"
#include "gui/units.h"

struct _Rd6Scanner {
    GObject parent_instance;
    Rd6Context *context;
    Rd6Workspace *workspace;
    Rd6ScanState state;
    Rd6Connector *connector; /* the line that was scanned */
    GCancellable *cancellable;
    gboolean connect_next;
    Rd6Settings next;
};

static void forget(Rd6Scanner *self)
{
    g_clear_pointer(&self->connector, rd6_connector_unref);
    g_clear_error(&self->state.error);
    g_array_set_size(self->state.found, 0);
    self->state.completed = FALSE;
    g_signal_emit_by_name(self, "found-changed");
}

static void on_context_changed(Rd6Scanner *self)
{
    gboolean obsolete = rd6_context_get_snapshot(self->context)->link == RD6_LINK_ONLINE &&
                        !self->state.running && self->state.found->len == 0;

    if (self->connector != NULL &&
        (obsolete || self->connector != rd6_workspace_get_connector(self->workspace)))
        forget(self);
}

static void on_found(Rd6Scanner *self, const Rd6Found *found)
{
    g_array_append_vals(self->state.found, found, 1);
    g_signal_emit_by_name(self, "found-changed");
}

static void on_progress(Rd6Scanner *self, const Rd6ScanProgress *progress)
{
    self->state.progress = *progress;
    g_signal_emit_by_name(self, "changed");
}

static void on_scanned(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Scanner) self = data;

    self->state.completed = rd6_session_finish(RD6_SESSION(session), result, &self->state.error);
    if (g_cancellable_is_cancelled(self->cancellable))
        g_clear_error(&self->state.error);
    self->state.running = FALSE;
    rd6_workspace_release_port(self->workspace);
    if (self->connect_next)
        rd6_connection_connect(rd6_connection_get(self->context), &self->next);
    g_signal_emit_by_name(self, "changed");
}

static void begin_scan(gboolean may_leave, gpointer data)
{
    Rd6Scanner *self = data;
    Rd6Connector *connector = rd6_workspace_get_connector(self->workspace);
    const Rd6Settings *settings = rd6_workspace_get_line_settings(self->workspace);

    if (!may_leave || connector == NULL || rd6_workspace_get_port_claim(self->workspace) != NULL)
        return;
    forget(self);
    self->connector = rd6_connector_ref(connector);
    self->connect_next = FALSE;
    self->state.running = TRUE;
    self->state.progress = (Rd6ScanProgress){*settings, 0, 1};
    rd6_workspace_claim_port(self->workspace, N_("A scan is using the port."), NULL);
    g_clear_object(&self->cancellable);
    self->cancellable = g_cancellable_new();
    rd6_session_scan_async(rd6_context_get_session(self->context), connector, settings,
                           self->state.all_settings, self->cancellable, on_scanned,
                           g_object_ref(self));
    g_signal_emit_by_name(self, "changed");
}

static void scan(gboolean may_leave, gpointer data)
{
    Rd6Scanner *self = data;

    if (may_leave)
        rd6_connection_warn(rd6_connection_get(self->context), begin_scan, self);
}

static void finalize(Rd6Scanner *self)
{
    g_clear_pointer(&self->connector, rd6_connector_unref);
    g_clear_object(&self->cancellable);
    g_clear_error(&self->state.error);
    g_array_unref(self->state.found);
}

static void setup(Rd6Scanner *self)
{
    self->state.found = g_array_new(FALSE, FALSE, sizeof(Rd6Found));
    self->workspace = rd6_context_get_workspace(self->context);
    Rd6Session *session = rd6_context_get_session(self->context);

    rd6_signal_connect(session, "scan-found", on_found, self);
    rd6_signal_connect(session, "scan-progress", on_progress, self);
    rd6_signal_connect(self->context, "changed", on_context_changed, self);
    rd6_clear_error_on(self->context, "language-changed", &self->state.error);
}

RD6_DEFINE_PAGE_MODEL(Rd6Scanner, rd6_scanner, setup, NULL, finalize,
                      rd6_signal_new(class, "found-changed", G_TYPE_NONE))

const Rd6ScanState *rd6_scanner_get_state(Rd6Scanner *self)
{
    return &self->state;
}

void rd6_scanner_set_all_settings(Rd6Scanner *self, gboolean all_settings)
{
    self->state.all_settings = all_settings;
}

void rd6_scanner_start(Rd6Scanner *self)
{
    if (rd6_connection_get_obstacle(rd6_connection_get(self->context)) != NULL)
        return;
    if (!rd6_units_any_connected(self->workspace))
        scan(TRUE, self);
    else
        rd6_ask_before_leaving_all(rd6_workspace_get_units(self->workspace), RD6_LEAVING_UNIT, scan,
                                   self);
}

void rd6_scanner_cancel(Rd6Scanner *self)
{
    self->connect_next = FALSE;
    g_cancellable_cancel(self->cancellable);
}

void rd6_scanner_connect(Rd6Scanner *self, guint index)
{
    g_return_if_fail(index < self->state.found->len);

    self->next = g_array_index(self->state.found, Rd6Found, index).settings;
    self->next.timeout_ms = rd6_workspace_get_line_settings(self->workspace)->timeout_ms;
    self->next.interval_ms = rd6_workspace_get_line_settings(self->workspace)->interval_ms;
    if (!self->state.running) {
        rd6_connection_connect(rd6_connection_get(self->context), &self->next);
        return;
    }
    self->connect_next = TRUE;
    g_cancellable_cancel(self->cancellable);
}
