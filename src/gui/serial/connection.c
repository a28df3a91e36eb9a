#include "gui/serial/connection.h"

#include "base/error.h"
#include "base/i18n.h"
#include "gui/demo.h"
#include "gui/leave.h"
#include "model/registry.h"
#include "port/address.h"
#include "sim/twins.h"
#include "unit/protocols.h"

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
    Rd6Settings settings;  /* to connect with */
    const Rd6Model *model; /* NULL until one is chosen */
    Rd6ProtocolId protocol;
    Rd6Consent consent;
    GError *error;
};

static void set_busy(Rd6Connection *self, gboolean busy)
{
    self->busy = busy;
    g_signal_emit_by_name(self, "changed");
}

static void follow_protocol(Rd6Connection *self)
{
    if (self->model != NULL &&
        rd6_workspace_get_line_settings(self->workspace)->protocol != self->protocol)
        rd6_workspace_set_line_settings(self->workspace,
                                        &rd6_protocol(self->protocol)->default_settings);
}

static void make_demo(Rd6Connection *self)
{
    g_autoptr(Rd6Sim) sim = rd6_sim_new_demo(rd6_clock_real());

    rd6_sim_become(sim, self->model, self->protocol, FALSE);
    rd6_demo_forget_faults();
    rd6_workspace_set_sim(self->workspace, sim);
    follow_protocol(self);
}

static void on_done(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Connection) self = data;

    g_clear_error(&self->error);
    rd6_session_finish(RD6_SESSION(session), result, &self->error);
    /* While the port is open, the snapshot tells what is wrong, and when that has passed. */
    if (rd6_session_get_snapshot(RD6_SESSION(session))->link != RD6_LINK_CLOSED)
        g_clear_error(&self->error);
    if (self->request == LEAVE_DEMO) {
        rd6_workspace_set_sim(self->workspace, NULL);
        follow_protocol(self);
    }
    set_busy(self, FALSE);
}

static void remember_text(GSettings *preferences, const char *key, const char *text)
{
    g_settings_set_string(preferences, key,
                          text != NULL && g_utf8_validate(text, -1, NULL) ? text : "");
}

void rd6_connection_remember(Rd6Connection *self)
{
    GSettings *preferences = rd6_workspace_get_preferences(self->workspace);

    rd6_workspace_remember_line(self->workspace);
    if (self->model == NULL || rd6_workspace_get_sim(self->workspace) != NULL)
        return;
    g_settings_set_string(preferences, "model", self->model->key);
    remember_text(preferences, "gsd-file", self->consent.gsd.path);
    remember_text(preferences, "gsd-module", self->consent.gsd.module);
}

static void connect_if_agreed(gboolean agreed, gpointer data)
{
    Rd6Connection *self = data;
    Rd6Session *session = rd6_context_get_session(self->context);

    if (!agreed) {
        set_busy(self, FALSE);
        return;
    }
    if (rd6_connection_get_model(self)->profibus != NULL)
        rd6_plan_give(&self->consent.plan, session);
    rd6_session_connect_async(session, rd6_workspace_get_connector(self->workspace),
                              rd6_workspace_get_line_settings(self->workspace), on_done,
                              g_object_ref(self));
}

void rd6_connection_warn(Rd6Connection *self, Rd6ConfirmFunc func, gpointer data)
{
    rd6_consent_warn(&self->consent, self->workspace, rd6_connection_get_model(self), func, data);
}

static void connect_to_chosen_line(Rd6Connection *self)
{
    if (rd6_workspace_get_connector(self->workspace) == NULL)
        rd6_set_error(&self->error, RD6_ERROR_INVALID, _("Choose a port, or type its path."));
    if (self->error != NULL || !rd6_consent_prepare(&self->consent, self->workspace,
                                                    rd6_connection_get_model(self), &self->error)) {
        set_busy(self, FALSE);
        return;
    }
    rd6_connection_remember(self);
    rd6_consent_ask(&self->consent, self->context, rd6_connection_get_model(self),
                    connect_if_agreed, self);
}

static Rd6JobResult do_nothing(Rd6Unit *unit, gpointer data, GError **error)
{
    return RD6_JOB_DONE;
}

static void on_model_given(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Connection) self = data;

    if (rd6_dialogs_get_main() != NULL)
        connect_to_chosen_line(self);
}

/* A new model rebuilds the window, which would close the question about the connection. */
static void connect_with_chosen_model(Rd6Connection *self)
{
    if (rd6_connection_get_model(self) == rd6_context_get_snapshot(self->context)->model)
        connect_to_chosen_line(self);
    else
        rd6_session_run_async(rd6_context_get_session(self->context), do_nothing, NULL, NULL, NULL,
                              on_model_given, g_object_ref(self));
}

static void carry_out(gboolean may_leave, gpointer data)
{
    Rd6Connection *self = data;

    if (!may_leave || rd6_workspace_get_port_claim(self->workspace) != NULL) {
        set_busy(self, FALSE);
    } else if (self->request == CONNECT) {
        rd6_workspace_set_line_settings(self->workspace, &self->settings);
        connect_with_chosen_model(self);
    } else if (self->request == START_DEMO) {
        make_demo(self);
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
        g_signal_emit_by_name(self, "changed");
    }
}

static void finalize(Rd6Connection *self)
{
    g_clear_error(&self->error);
    rd6_gsd_choice_set(&self->consent.gsd, NULL, NULL, NULL, NULL);
}

static void setup(Rd6Connection *self)
{
    self->workspace = rd6_context_get_workspace(self->context);
    rd6_signal_connect(self->context, "changed", on_context_changed, self);
    rd6_clear_error_on(self->context, "language-changed", &self->error);
}

RD6_DEFINE_PAGE_MODEL(Rd6Connection, rd6_connection, setup, NULL, finalize)

void rd6_connection_connect(Rd6Connection *self, const Rd6Settings *settings)
{
    if (!self->busy)
        self->settings = *settings;
    begin(self, CONNECT);
}

gboolean rd6_connection_can_be_abandoned(Rd6Connection *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);

    return self->busy && self->request == CONNECT && snapshot->link == RD6_LINK_SILENT &&
           !snapshot->has_reading && rd6_port_is_network(snapshot->port);
}

void rd6_connection_disconnect(Rd6Connection *self)
{
    if (rd6_connection_can_be_abandoned(self))
        rd6_session_disconnect_async(rd6_context_get_session(self->context), NULL, NULL);
    else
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
    g_signal_emit_by_name(self, "changed");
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

typedef struct {
    const Rd6Model *model;
    Rd6ProtocolId protocol;
} Choice;

static Rd6JobResult give_model(Rd6Unit *unit, gpointer data, GError **error)
{
    const Choice *choice = data;

    rd6_unit_disconnect(unit, NULL);
    rd6_unit_set_model(unit, choice->model, rd6_protocol(choice->protocol));
    return RD6_JOB_DONE;
}

void rd6_connection_choose_model(Rd6Connection *self, const Rd6Model *model, Rd6ProtocolId protocol)
{
    gboolean is_new = model != rd6_connection_get_model(self);

    if (rd6_connection_get_settings_lock(self) != NULL)
        return;
    self->model = model;
    self->protocol = protocol;
    follow_protocol(self);
    if (!is_new)
        return;
    rd6_gsd_choice_set(&self->consent.gsd, model, NULL, NULL, NULL);
    if (rd6_workspace_get_sim(self->workspace) != NULL)
        make_demo(self);
    rd6_session_run_async(rd6_context_get_session(self->context), give_model,
                          g_memdup2(&(Choice){model, protocol}, sizeof(Choice)), g_free, NULL, NULL,
                          NULL);
    after_edit(self);
}

void rd6_connection_recall_model(Rd6Connection *self)
{
    GSettings *preferences = rd6_workspace_get_preferences(self->workspace);
    Rd6ProtocolId protocol = rd6_workspace_get_line_settings(self->workspace)->protocol;
    g_autofree char *key = g_settings_get_string(preferences, "model");
    g_autofree char *gsd_path = g_settings_get_string(preferences, "gsd-file");
    g_autofree char *module = g_settings_get_string(preferences, "gsd-module");
    const Rd6Model *model = rd6_model_on(rd6_model_by_key(key), protocol);

    if (model == NULL) {
        rd6_connection_choose_model(self, rd6_model_default(), RD6_PROTOCOL_MODBUS);
        return;
    }
    rd6_connection_choose_model(self, model, protocol);
    rd6_connection_preset_gsd(self, model, *gsd_path != '\0' ? gsd_path : NULL,
                              *module != '\0' ? module : NULL);
}

const Rd6Model *rd6_connection_get_model(Rd6Connection *self)
{
    return self->model != NULL ? self->model : rd6_context_get_snapshot(self->context)->model;
}

void rd6_connection_choose_gsd(Rd6Connection *self, const char *path, const char *module)
{
    if (rd6_connection_get_settings_lock(self) != NULL)
        return;
    after_edit(self);
    if (!rd6_gsd_choice_set(&self->consent.gsd, rd6_connection_get_model(self), path, module,
                            &self->error))
        rd6_gsd_choice_set(&self->consent.gsd, NULL, NULL, NULL, NULL);
    g_signal_emit_by_name(self, "changed");
}

void rd6_connection_preset_gsd(Rd6Connection *self, const Rd6Model *model, const char *path,
                               const char *module)
{
    if (model->profibus != NULL)
        rd6_gsd_choice_set(&self->consent.gsd, model, path, module, NULL);
}

const Rd6GsdChoice *rd6_connection_get_gsd(Rd6Connection *self)
{
    return &self->consent.gsd;
}

gboolean rd6_connection_is_busy(Rd6Connection *self)
{
    return self->busy;
}

const GError *rd6_connection_get_error(Rd6Connection *self)
{
    return self->error;
}
