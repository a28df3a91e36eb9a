#include "gui/serial/survey.h"

#include "base/error.h"
#include "base/i18n.h"
#include "gui/leave.h"
#include "gui/serial/connection.h"
#include "gui/units.h"
#include "model/profibus.h"
#include "monitor/profibus.h"
#include "profibus/survey.h"

#define DELIVERY_MS 100
#define SILENCE_US RD6_MS(1000)
/* What a frozen main loop has not taken beyond this is dropped. */
#define MAX_WAITING 20000

/* What the thread has for the main loop. */
typedef struct {
    GArray *heard;    /* Heard */
    GArray *frames;   /* Rd6Frame, of our own requests and their replies */
    GArray *stations; /* Rd6Station */
} News;

typedef struct {
    gint64 time_us;
    gboolean is_telegram;
    guint count;
    guint8 bytes[RD6_DP_MAX_BYTES];
} Heard;

struct _Rd6Survey {
    GObject parent_instance;
    Rd6Context *context;
    Rd6Workspace *workspace;
    Rd6SurveyState *state; /* too large for an instance */
    Rd6SurveyKind wanted;
    guint timer;
    gint64 heard_us;

    /* Not changed while the thread runs. */
    GThread *thread;
    Rd6Connector *connector;
    Rd6Settings settings;
    Rd6DpPlan plan;
    guint old_address, new_address;
    GCancellable *cancellable;

    GMutex mutex; /* guards the rest */
    News news;
    guint address, done, total;
    gboolean ended;
};

static News news_new(void)
{
    return (News){g_array_new(FALSE, FALSE, sizeof(Heard)),
                  g_array_new(FALSE, FALSE, sizeof(Rd6Frame)),
                  g_array_new(FALSE, FALSE, sizeof(Rd6Station))};
}

static void news_clear(News *news)
{
    g_array_unref(news->heard);
    g_array_unref(news->frames);
    g_array_unref(news->stations);
}

/* --- On the thread --- */

static void post(Rd6Survey *self, GArray *const *list, gconstpointer item)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    if ((*list)->len < MAX_WAITING)
        g_array_append_vals(*list, item, 1);
}

static void on_heard(const Rd6Telegram *telegram, const guint8 *bytes, gsize count, gpointer data)
{
    Rd6Survey *self = data;
    Heard heard = {rd6_clock_now_us(rd6_clock_real()), telegram != NULL, (guint)count};

    memcpy(heard.bytes, bytes, count);
    post(self, &self->news.heard, &heard);
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    post(data, &((Rd6Survey *)data)->news.frames, frame);
}

static void on_found(const Rd6Station *station, gpointer data)
{
    post(data, &((Rd6Survey *)data)->news.stations, station);
}

static void on_progress(guint address, guint done, guint total, gpointer data)
{
    Rd6Survey *self = data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    self->address = address;
    self->done = done;
    self->total = total;
}

static gpointer work(gpointer data)
{
    Rd6Survey *self = data;
    Rd6DpScanObserver observer = {on_found, on_progress, on_frame, self};
    GError *error = NULL;

    if (self->wanted == RD6_SURVEY_LISTEN)
        rd6_dp_listen(self->connector, &self->settings, 0, on_heard, self, self->cancellable,
                      &error);
    else if (self->wanted == RD6_SURVEY_SCAN)
        rd6_dp_scan(self->connector, &self->settings, &observer, self->cancellable, &error);
    else
        rd6_dp_move_slave(self->connector, &self->settings, &self->plan, self->new_address,
                          &observer, self->cancellable, &error);

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);
    self->ended = TRUE;
    return error;
}

/* --- In the main loop --- */

static void show_in_monitor(const Rd6Frame *frame, gpointer data)
{
    g_signal_emit_by_name(rd6_context_get_session(((Rd6Survey *)data)->context), "frame", frame);
}

/* The chosen model counts for the chosen address. */
static void on_station(const Rd6Station *station, Rd6StationNews news, gpointer data)
{
    Rd6Survey *self = data;
    const Rd6Model *chosen = rd6_connection_get_model(rd6_connection_get(self->context));

    if (news != RD6_STATION_NEW_DATA)
        self->state->models[station->address] =
            rd6_station_model(station, station->address == self->settings.node ? chosen : NULL);
}

static void take_heard(Rd6Survey *self, const Heard *heard)
{
    Rd6Telegram decoded;
    const Rd6Telegram *telegram = heard->is_telegram ? &decoded : NULL;

    rd6_telegram_decode(heard->bytes, heard->count, &decoded);
    self->heard_us = heard->time_us;
    self->state->telegrams += heard->is_telegram;
    self->state->stray_bytes += heard->is_telegram ? 0 : heard->count;
    rd6_stations_hear(&self->state->stations, telegram);
    rd6_dp_frames_record(rd6_dp_overheard(telegram, self->state->models, heard->time_us),
                         heard->bytes, heard->count, show_in_monitor, self);
}

/* There is only something to hear in the demo while its PLC runs. */
static void run_demo_plc(Rd6Survey *self, gboolean on)
{
    Rd6Sim *sim = rd6_workspace_get_sim(self->workspace);

    if (sim != NULL && self->wanted == RD6_SURVEY_LISTEN)
        rd6_sim_command(sim, on ? "other-master 1 50" : "other-master off", NULL);
}

static void end(Rd6Survey *self)
{
    Rd6SurveyState *state = self->state;

    g_clear_error(&state->error);
    state->error = g_thread_join(g_steal_pointer(&self->thread));
    state->completed = state->error == NULL && !g_cancellable_is_cancelled(self->cancellable);
    if (g_error_matches(state->error, RD6_ERROR, RD6_ERROR_STOPPED))
        g_clear_error(&state->error);
    state->running = RD6_SURVEY_NONE;
    run_demo_plc(self, FALSE);
    rd6_workspace_release_port(self->workspace);
}

static gboolean deliver(gpointer data)
{
    Rd6Survey *self = data;
    Rd6SurveyState *state = self->state;

    g_mutex_lock(&self->mutex);
    News news = self->news;
    gboolean ended = self->ended;
    self->news = news_new();
    state->address = self->address;
    state->done = self->done;
    state->total = self->total;
    g_mutex_unlock(&self->mutex);

    for (guint i = 0; i < news.heard->len; i++)
        take_heard(self, &g_array_index(news.heard, Heard, i));
    for (guint i = 0; i < news.frames->len; i++)
        show_in_monitor(&g_array_index(news.frames, Rd6Frame, i), self);
    for (guint i = 0; i < news.stations->len; i++) {
        const Rd6Station *station = &g_array_index(news.stations, Rd6Station, i);
        state->stations.at[station->address] = *station;
        on_station(station, RD6_STATION_NEW_STATE, self);
    }
    state->is_silent = rd6_clock_now_us(rd6_clock_real()) - self->heard_us > SILENCE_US;
    news_clear(&news);

    if (ended) {
        self->timer = 0;
        end(self);
    }
    g_signal_emit_by_name(self, "changed");
    if (ended && state->completed && state->latest == RD6_SURVEY_ADDRESS) {
        rd6_context_toast(self->context, _("The unit now answers at node address %u."),
                          self->new_address);
        self->settings.node = self->new_address;
        rd6_connection_choose_settings(rd6_connection_get(self->context), &self->settings);
        rd6_survey_scan(self);
    }
    return !ended;
}

static void on_disconnected(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Survey) self = data;

    /* A unit that cannot be handed back is left to its watchdog. */
    rd6_session_finish(RD6_SESSION(session), result, NULL);
    if (self->context == NULL)
        return;
    self->ended = FALSE;
    self->done = 0;
    self->heard_us = rd6_clock_now_us(rd6_clock_real());
    self->thread = g_thread_new("survey", work, self);
    self->timer = g_timeout_add(DELIVERY_MS, deliver, self);
    run_demo_plc(self, TRUE);
}

static void begin(gboolean may_leave, gpointer data)
{
    Rd6Survey *self = data;
    Rd6SurveyState *state = self->state;
    Rd6Connector *connector = rd6_workspace_get_connector(self->workspace);
    const char *reason = self->wanted == RD6_SURVEY_LISTEN
                             ? N_("The port is used for listening. Nothing is sent.")
                             : N_("A scan is using the port.");

    if (!may_leave || connector == NULL || !rd6_workspace_claim_port(self->workspace, reason, NULL))
        return;
    g_clear_pointer(&self->connector, rd6_connector_unref);
    self->connector = rd6_connector_ref(connector);
    self->settings = *rd6_workspace_get_line_settings(self->workspace);
    if (self->wanted == RD6_SURVEY_ADDRESS)
        self->settings.node = self->old_address;
    g_cancellable_reset(self->cancellable);
    g_clear_error(&state->error);
    *state = (Rd6SurveyState){self->wanted, self->wanted, .backup = state->backup};
    state->stations.changed = on_station;
    state->stations.data = self;
    rd6_session_disconnect_async(rd6_context_get_session(self->context), on_disconnected,
                                 g_object_ref(self));
    g_signal_emit_by_name(self, "changed");
}

static void ask_and_begin(Rd6Survey *self, Rd6SurveyKind kind)
{
    Rd6Workspace *workspace = rd6_context_get_workspace(self->context);

    if (rd6_connection_get_obstacle(rd6_connection_get(self->context)) != NULL)
        return;
    self->wanted = kind;
    if (!rd6_units_any_connected(workspace))
        begin(TRUE, self);
    else
        rd6_ask_before_leaving_all(rd6_workspace_get_units(workspace), RD6_LEAVING_UNIT, begin,
                                   self);
}

void rd6_survey_listen(Rd6Survey *self)
{
    ask_and_begin(self, RD6_SURVEY_LISTEN);
}

void rd6_survey_scan(Rd6Survey *self)
{
    ask_and_begin(self, RD6_SURVEY_SCAN);
}

void rd6_survey_set_address(Rd6Survey *self, guint from, guint to)
{
    if (self->state->running != RD6_SURVEY_NONE || self->state->models[from] == NULL)
        return;
    self->plan = rd6_model_plan(self->state->models[from]);
    self->old_address = from;
    self->new_address = to;
    ask_and_begin(self, RD6_SURVEY_ADDRESS);
}

void rd6_survey_cancel(Rd6Survey *self)
{
    g_cancellable_cancel(self->cancellable);
}

void rd6_survey_compare_with(Rd6Survey *self, const char *path)
{
    g_clear_pointer(&self->state->backup, rd6_param_file_free);
    g_clear_error(&self->state->error);
    self->state->backup = rd6_param_file_load(NULL, path, &self->state->error);
    g_signal_emit_by_name(self, "changed");
}

/* The list belongs to the line on which it was made. */
static void on_context_changed(Rd6Survey *self)
{
    if (self->state->running != RD6_SURVEY_NONE || self->connector == NULL ||
        self->connector == rd6_workspace_get_connector(self->workspace))
        return;
    g_clear_pointer(&self->connector, rd6_connector_unref);
    g_clear_error(&self->state->error);
    *self->state = (Rd6SurveyState){.backup = self->state->backup};
    g_signal_emit_by_name(self, "changed");
}

static void dispose(Rd6Survey *self)
{
    g_cancellable_cancel(self->cancellable);
    g_clear_handle_id(&self->timer, g_source_remove);
    if (self->thread != NULL) {
        g_autoptr(GError) error = g_thread_join(g_steal_pointer(&self->thread));
    }
    self->context = NULL;
}

static void finalize(Rd6Survey *self)
{
    g_clear_pointer(&self->connector, rd6_connector_unref);
    g_clear_pointer(&self->state->backup, rd6_param_file_free);
    g_clear_error(&self->state->error);
    g_free(self->state);
    g_object_unref(self->cancellable);
    news_clear(&self->news);
    g_mutex_clear(&self->mutex);
}

static void setup(Rd6Survey *self)
{
    g_mutex_init(&self->mutex);
    self->state = g_new0(Rd6SurveyState, 1);
    self->news = news_new();
    self->cancellable = g_cancellable_new();
    self->workspace = rd6_context_get_workspace(self->context);
    rd6_signal_connect(self->context, "changed", on_context_changed, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6Survey, rd6_survey, setup, dispose, finalize)

const Rd6SurveyState *rd6_survey_get_state(Rd6Survey *self)
{
    return self->state;
}
