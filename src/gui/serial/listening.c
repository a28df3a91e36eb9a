#include "gui/serial/listening.h"

#include "base/i18n.h"
#include "gui/leave.h"
#include "gui/serial/connection.h"
#include "journal/layout.h"

#include <stdatomic.h>

#define DELIVERY_MS 100
/* What a frozen main loop has not taken beyond this is dropped. */
#define MAX_WAITING_CHUNKS 20000
#define ADVICE_AFTER_US RD6_MS(2000)

struct _Rd6Listening {
    GObject parent_instance;
    Rd6Context *context;
    Rd6Workspace *workspace;
    Rd6Listener *listener;
    GError *error;
    guint timer;
    gint64 began_us;

    /* Shared with the thread. */
    GThread *thread;
    Rd6Connector *connector;
    Rd6Settings settings;
    GAsyncQueue *chunks;
    atomic_bool must_end, has_ended;
};

/* --- On the thread --- */

static gboolean on_chunk(const Rd6Chunk *chunk, gpointer data)
{
    Rd6Listening *self = data;

    if (g_async_queue_length(self->chunks) < MAX_WAITING_CHUNKS)
        g_async_queue_push(self->chunks, g_memdup2(chunk, sizeof *chunk));
    return !self->must_end;
}

static gpointer work(gpointer data)
{
    Rd6Listening *self = data;
    GError *error = NULL;

    rd6_tap(self->connector, &self->settings, on_chunk, self, &error);
    self->has_ended = TRUE;
    return error;
}

/* --- In the main loop --- */

static void on_frame(const Rd6Frame *frame, gpointer session)
{
    g_signal_emit_by_name(session, "frame", frame);
}

static void on_reading(const Rd6Snapshot *snapshot, gpointer session)
{
    g_signal_emit_by_name(session, "reading", snapshot);
}

static void on_event(const Rd6Event *event, gpointer session)
{
    g_signal_emit_by_name(session, "event", event);
}

/* There is only something to hear in the demo while its PLC runs. */
static void run_demo_plc(Rd6Listening *self, gboolean on)
{
    Rd6Sim *sim = rd6_workspace_get_sim(self->workspace);

    if (sim != NULL)
        rd6_sim_command(sim, on ? "other-master 1 50" : "other-master off", NULL);
}

static gboolean deliver(gpointer data)
{
    Rd6Listening *self = data;
    gboolean ended = self->has_ended;

    for (int count = g_async_queue_length(self->chunks); count > 0; count--) {
        g_autofree Rd6Chunk *chunk = g_async_queue_pop(self->chunks);
        rd6_listener_feed(self->listener, chunk);
    }
    if (ended) {
        self->timer = 0;
        self->error = g_thread_join(g_steal_pointer(&self->thread));
        rd6_listener_finish(self->listener, self->error == NULL ? &self->error : NULL);
        g_clear_pointer(&self->listener, rd6_listener_free);
        run_demo_plc(self, FALSE);
        rd6_workspace_release_port(self->workspace);
    }
    g_signal_emit_by_name(self, "changed");
    return !ended;
}

static void on_disconnected(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Listening) self = data;

    /* A unit that cannot be returned to the PLC is left to its watchdog. */
    rd6_session_finish(RD6_SESSION(session), result, NULL);
    if (self->context == NULL)
        return;

    g_autofree char *folder =
        rd6_workspace_get_sim(self->workspace) == NULL ? rd6_user_journal_folder() : NULL;
    self->listener = rd6_listener_new(
        rd6_connection_get_model(rd6_connection_get(self->context)), self->connector,
        &self->settings, folder,
        &(Rd6ListenerHooks){.observer = {on_frame, on_reading, on_event, .data = session}});
    self->began_us = rd6_clock_now_us(rd6_clock_real());
    self->has_ended = FALSE;
    self->thread = g_thread_new("rd6-listen", work, self);
    self->timer = g_timeout_add(DELIVERY_MS, deliver, self);
    run_demo_plc(self, TRUE);
    g_signal_emit_by_name(self, "changed");
}

static void begin(gboolean may_leave, gpointer data)
{
    Rd6Listening *self = data;
    Rd6Connector *connector = rd6_workspace_get_connector(self->workspace);

    if (!may_leave || connector == NULL ||
        !rd6_workspace_claim_port(self->workspace,
                                  N_("The port is used for listening. Nothing is sent, not even "
                                     "Stop or Emergency."),
                                  NULL))
        return;
    g_clear_error(&self->error);
    g_clear_pointer(&self->connector, rd6_connector_unref);
    self->connector = rd6_connector_ref(connector);
    self->settings = *rd6_workspace_get_line_settings(self->workspace);
    self->must_end = FALSE;
    rd6_session_disconnect_async(rd6_context_get_session(self->context), on_disconnected,
                                 g_object_ref(self));
}

void rd6_listening_begin(Rd6Listening *self)
{
    if (rd6_connection_get_obstacle(rd6_connection_get(self->context)) != NULL)
        return;
    if (rd6_context_get_snapshot(self->context)->link == RD6_LINK_CLOSED)
        begin(TRUE, self);
    else
        rd6_ask_before_leaving(self->context, RD6_LEAVING_UNIT, begin, self);
}

void rd6_listening_end(Rd6Listening *self)
{
    self->must_end = TRUE;
}

Rd6Listener *rd6_listening_get_listener(Rd6Listening *self)
{
    return self->listener;
}

const char *rd6_listening_get_problem(Rd6Listening *self)
{
    if (self->listener == NULL)
        return self->error != NULL ? self->error->message : NULL;
    if (rd6_clock_now_us(rd6_clock_real()) - self->began_us < ADVICE_AFTER_US)
        return NULL;
    return rd6_listener_get_advice(self->listener);
}

/* A failure belongs to the line on which it happened. */
static void on_context_changed(Rd6Listening *self)
{
    if (self->error == NULL || (self->connector == rd6_workspace_get_connector(self->workspace) &&
                                rd6_context_get_snapshot(self->context)->link == RD6_LINK_CLOSED))
        return;
    g_clear_error(&self->error);
    g_signal_emit_by_name(self, "changed");
}

static void dispose(Rd6Listening *self)
{
    rd6_listening_end(self);
    g_clear_handle_id(&self->timer, g_source_remove);
    if (self->thread != NULL)
        self->error = g_thread_join(g_steal_pointer(&self->thread));
    g_clear_pointer(&self->listener, rd6_listener_free);
    g_clear_pointer(&self->connector, rd6_connector_unref);
    g_clear_pointer(&self->chunks, g_async_queue_unref);
    g_clear_error(&self->error);
    self->context = NULL;
}

static void setup(Rd6Listening *self)
{
    self->chunks = g_async_queue_new_full(g_free);
    self->workspace = rd6_context_get_workspace(self->context);
    rd6_signal_connect(self->context, "changed", on_context_changed, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6Listening, rd6_listening, setup, dispose, NULL)
