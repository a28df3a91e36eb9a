#include "gui/serial/connection.h"

#include "base/error.h"
#include "base/i18n.h"
#include "gui/demo.h"
#include "gui/leave.h"

typedef enum {
    CONNECT,
    DISCONNECT,
    START_DEMO,
    LEAVE_DEMO,
} Request;

struct _Rd6Connection {
    GObject parent_instance;
    Rd6Context *context;
    Rd6Workspace *workspace;
    gboolean busy;
    Request request;
    Rd6Settings settings; /* to connect with */
    GError *error;
};

G_DEFINE_FINAL_TYPE(Rd6Connection, rd6_connection, G_TYPE_OBJECT)

static guint changed_signal;

static void set_busy(Rd6Connection *self, gboolean busy)
{
    self->busy = busy;
    g_signal_emit(self, changed_signal, 0);
}

static void on_done(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Connection) self = data;

    g_clear_error(&self->error);
    rd6_session_finish(RD6_SESSION(session), result, &self->error);
    /* While the port is open, the snapshot tells what is wrong, and when that has passed. */
    if (rd6_session_get_snapshot(RD6_SESSION(session))->link != RD6_LINK_CLOSED)
        g_clear_error(&self->error);
    if (self->request == LEAVE_DEMO)
        rd6_workspace_set_sim(self->workspace, NULL);
    set_busy(self, FALSE);
}

static void connect_to_chosen_line(Rd6Connection *self)
{
    Rd6Connector *connector = rd6_workspace_get_connector(self->workspace);

    if (connector == NULL) {
        rd6_set_error(&self->error, RD6_ERROR_INVALID, _("Choose a port, or type its path."));
        set_busy(self, FALSE);
        return;
    }
    rd6_workspace_remember_line(self->workspace);
    rd6_session_connect_async(rd6_context_get_session(self->context), connector,
                              rd6_workspace_get_line_settings(self->workspace), on_done,
                              g_object_ref(self));
}

static void carry_out(gboolean may_leave, gpointer data)
{
    Rd6Connection *self = data;

    if (!may_leave || rd6_workspace_get_port_claim(self->workspace) != NULL) {
        set_busy(self, FALSE);
    } else if (self->request == CONNECT) {
        rd6_workspace_set_line_settings(self->workspace, &self->settings);
        connect_to_chosen_line(self);
    } else if (self->request == START_DEMO) {
        g_autoptr(Rd6Sim) sim = rd6_sim_new_demo(rd6_clock_real());
        rd6_demo_forget_faults();
        rd6_workspace_set_sim(self->workspace, sim);
        connect_to_chosen_line(self);
    } else {
        rd6_session_disconnect_async(rd6_context_get_session(self->context), on_done,
                                     g_object_ref(self));
    }
}

static void begin(Rd6Connection *self, Request request)
{
    if (rd6_connection_get_obstacle(self) != NULL)
        return;
    self->request = request;
    g_clear_error(&self->error);
    set_busy(self, TRUE);
    if (rd6_context_get_snapshot(self->context)->link == RD6_LINK_CLOSED)
        carry_out(TRUE, self);
    else
        rd6_ask_before_leaving(self->context, RD6_LEAVING_UNIT, carry_out, self);
}

static void on_context_changed(Rd6Connection *self)
{
    /* A scan or another feature has taken over, and the old failure no longer matters. */
    if (self->error != NULL && rd6_workspace_get_port_claim(self->workspace) != NULL) {
        g_clear_error(&self->error);
        g_signal_emit(self, changed_signal, 0);
    }
}

static void rd6_connection_finalize(GObject *object)
{
    g_clear_error(&RD6_CONNECTION(object)->error);
    G_OBJECT_CLASS(rd6_connection_parent_class)->finalize(object);
}

static void rd6_connection_class_init(Rd6ConnectionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_connection_finalize;
    changed_signal = rd6_signal_new(class, "changed", G_TYPE_NONE);
}

static void on_language_changed(Rd6Connection *self)
{
    g_clear_error(&self->error);
}

static void setup(Rd6Connection *self)
{
    self->workspace = rd6_context_get_workspace(self->context);
    rd6_signal_connect(self->context, "changed", on_context_changed, self);
    rd6_signal_connect(self->context, "language-changed", on_language_changed, self);
}

static void rd6_connection_init(Rd6Connection *self)
{
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}

Rd6Connection *rd6_connection_get(Rd6Context *context)
{
    return rd6_context_get_page_model(context, RD6_TYPE_CONNECTION);
}

void rd6_connection_connect(Rd6Connection *self, const Rd6Settings *settings)
{
    if (!self->busy)
        self->settings = *settings;
    begin(self, CONNECT);
}

void rd6_connection_disconnect(Rd6Connection *self)
{
    begin(self, DISCONNECT);
}

void rd6_connection_start_demo(Rd6Connection *self)
{
    begin(self, START_DEMO);
}

void rd6_connection_leave_demo(Rd6Connection *self)
{
    begin(self, LEAVE_DEMO);
}

const char *rd6_connection_get_obstacle(Rd6Connection *self)
{
    if (self->busy)
        return _("Wait until connecting or disconnecting has finished.");
    return rd6_workspace_get_port_claim(self->workspace);
}

const char *rd6_connection_get_settings_lock(Rd6Connection *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    gboolean answered = snapshot->link == RD6_LINK_ONLINE || snapshot->has_reading;

    if (rd6_connection_get_obstacle(self) != NULL)
        return rd6_connection_get_obstacle(self);
    if (rd6_workspace_has_machine(self->workspace))
        return _("The machine file has this setting. Edit the axis on the Machine page.");
    if (snapshot->link != RD6_LINK_CLOSED && answered)
        return _("Disconnect before you change this setting.");
    return NULL;
}

static void after_edit(Rd6Connection *self)
{
    g_clear_error(&self->error);
    if (rd6_context_get_snapshot(self->context)->link != RD6_LINK_CLOSED)
        rd6_session_disconnect_async(rd6_context_get_session(self->context), NULL, NULL);
    g_signal_emit(self, changed_signal, 0);
}

void rd6_connection_choose_port(Rd6Connection *self, const char *path)
{
    if (rd6_connection_get_settings_lock(self) != NULL ||
        g_str_equal(path, rd6_workspace_get_port(self->workspace)))
        return;
    rd6_workspace_set_port(self->workspace, path);
    after_edit(self);
}

void rd6_connection_choose_settings(Rd6Connection *self, const Rd6Settings *settings)
{
    if (rd6_connection_get_settings_lock(self) != NULL)
        return;
    rd6_workspace_set_line_settings(self->workspace, settings);
    after_edit(self);
}

gboolean rd6_connection_is_busy(Rd6Connection *self)
{
    return self->busy;
}

const GError *rd6_connection_get_error(Rd6Connection *self)
{
    return self->error;
}

Rd6Context *rd6_connection_get_context(Rd6Connection *self)
{
    return self->context;
}
