#include "gui/scope/scope.h"

#include "gui/scope/journal-model.h"
#include "gui/scope/painter.h"

#define TUNING_LANES                                                                               \
    (1 << RD6_LANE_POSITION | 1 << RD6_LANE_ERROR | 1 << RD6_LANE_SPEED | RD6_SHOW_STATES |        \
     RD6_SHOW_ALARMS)

struct _Rd6Scope {
    GObject parent_instance;
    Rd6Context *context;
    Rd6Recorder *recorder;
    Rd6ScopeState state;
    Rd6Capture *recorded; /* the state's capture, unless that is a file */
    guint epoch;          /* of the axis that the recording is of */
    gboolean is_overheard;
    gint64 live_span_us; /* kept while a capture is in view */
};

void rd6_scope_changed(Rd6Scope *self)
{
    g_signal_emit_by_name(self, "changed");
}

/* While the unit is silent time runs on, so that the gap is seen to grow. */
static void follow_time(Rd6Scope *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    Rd6Span bounds = rd6_trace_get_span(rd6_recorder_get_trace(self->recorder));
    gint64 now_us = rd6_clock_now_us(rd6_clock_real());

    if (self->state.shown != NULL)
        return;
    if (snapshot->link != RD6_LINK_CLOSED && !rd6_snapshot_is_fresh(snapshot, now_us))
        bounds.to_us = rd6_clock_to_unix_us(rd6_clock_real(), now_us);
    rd6_view_set_bounds(&self->state.view, bounds);
}

void rd6_scope_show_live(Rd6Scope *self)
{
    Rd6ScopeState *state = &self->state;

    if (state->shown != NULL)
        state->view.span = (Rd6Span){0, self->live_span_us};
    rd6_capture_set(&state->shown, NULL);
    state->view.follows = TRUE;
    state->view.has_cursors = FALSE;
    state->is_tuning = state->is_testing;
    follow_time(self);
    rd6_scope_changed(self);
}

void rd6_scope_show_capture(Rd6Scope *self, Rd6Capture *capture)
{
    Rd6ScopeState *state = &self->state;

    if (state->shown == NULL)
        self->live_span_us = state->view.span.to_us - state->view.span.from_us;
    rd6_capture_set(&state->shown, capture);
    state->is_tuning = capture->kind == RD6_CAPTURE_TEST;
    state->view = (Rd6View){.bounds = rd6_trace_get_span(capture->trace)};
    rd6_view_fit(&state->view);
    rd6_scope_changed(self);
}

gboolean rd6_scope_show_event(Rd6Scope *self, const Rd6HistoryEntry *entry)
{
    g_autoptr(Rd6Capture) capture = rd6_recorder_recall(self->recorder, entry);

    if (capture == NULL)
        return FALSE;
    g_clear_pointer(&self->state.event_axis, g_free);
    self->state.event = (Rd6HistoryEntry){entry->serial, entry->event};
    rd6_scope_show_capture(self, capture);
    return TRUE;
}

void rd6_scope_adopt(Rd6Scope *self, Rd6Capture *capture)
{
    Rd6ScopeState *state = &self->state;

    if (!state->keeps_reference || state->reference == NULL)
        rd6_capture_set(&state->reference, state->capture);
    rd6_capture_set(&state->capture, capture);
}

static void on_captured(Rd6Capture *capture, gpointer data)
{
    Rd6Scope *self = data;
    Rd6ScopeState *state = &self->state;
    /* A trigger does not take the view from someone who is studying something else. */
    gboolean is_awaited = state->shown == NULL
                              ? state->view.follows
                              : state->shown == state->capture && !state->view.has_cursors;

    if (capture->kind != RD6_CAPTURE_TRIGGER)
        rd6_capture_set(&state->last_move, capture);
    if (capture->kind == RD6_CAPTURE_MOVE)
        return;
    rd6_capture_set(&self->recorded, capture);
    rd6_scope_adopt(self, capture);
    if (is_awaited && (capture->kind == RD6_CAPTURE_TEST || !state->is_testing))
        rd6_scope_show_capture(self, capture);
}

static void drop_captures(Rd6Scope *self)
{
    Rd6ScopeState *state = &self->state;
    Rd6Capture **captures[] = {&state->shown, &state->capture, &state->reference, &state->last_move,
                               &self->recorded};

    for (gsize i = 0; i < G_N_ELEMENTS(captures); i++)
        rd6_capture_set(captures[i], NULL);
}

static void start_anew(Rd6Scope *self)
{
    rd6_scope_show_live(self);
    drop_captures(self);
    self->state.distance = 0;
    rd6_recorder_free(self->recorder);
    self->recorder = rd6_recorder_new_shared(rd6_clock_real(), rd6_context_get_share(self->context),
                                             on_captured, self);
}

/* Another axis's first event comes before the context knows of that axis. */
static void follow_axis(Rd6Scope *self, guint epoch)
{
    if (epoch <= self->epoch)
        return;
    self->epoch = epoch;
    start_anew(self);
}

static void on_axis_changed(Rd6Scope *self)
{
    follow_axis(self, rd6_context_get_snapshot(self->context)->axis.epoch);
}

static void on_reading(Rd6Scope *self, const Rd6Snapshot *snapshot)
{
    /* An overheard unit is not identified, so it may be any axis. */
    if (snapshot->is_overheard != self->is_overheard &&
        rd6_trace_get_last(rd6_recorder_get_trace(self->recorder)) != NULL)
        start_anew(self);
    self->is_overheard = snapshot->is_overheard;
    follow_axis(self, snapshot->axis.epoch);
    rd6_recorder_add_reading(self->recorder, snapshot);
    follow_time(self);
}

static void on_event(Rd6Scope *self, const Rd6Event *event)
{
    follow_axis(self, event->epoch);
    rd6_recorder_add_event(self->recorder, event);
}

static Rd6JobResult run_set_whole(Rd6Unit *unit, gpointer whole, GError **error)
{
    rd6_unit_set_whole_readings(unit, *(gboolean *)whole);
    return RD6_JOB_DONE;
}

void rd6_scope_set_reads_whole(Rd6Scope *self, gboolean whole)
{
    self->state.reads_whole = whole;
    rd6_session_run_async(rd6_context_get_session(self->context), run_set_whole,
                          g_memdup2(&whole, sizeof whole), g_free, NULL, NULL, NULL);
}

static void on_written(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Scope) self = data;

    g_clear_error(&self->state.tuning_error);
    rd6_session_finish(RD6_SESSION(session), result, &self->state.tuning_error);
    rd6_scope_changed(self);
}

static void on_tested(GObject *session, GAsyncResult *result, gpointer data)
{
    Rd6Scope *self = data;

    self->state.is_testing = FALSE;
    rd6_recorder_end_test(self->recorder);
    on_written(session, result, self);
}

static void run_tuning(Rd6Scope *self, Rd6Job job, const Rd6Tuning *tuning,
                       GAsyncReadyCallback callback)
{
    g_clear_error(&self->state.tuning_error);
    rd6_session_run_async(rd6_context_get_session(self->context), job,
                          g_memdup2(tuning, sizeof *tuning), g_free, NULL, callback,
                          g_object_ref(self));
}

void rd6_scope_write_tuning(Rd6Scope *self, const Rd6Tuning *tuning)
{
    run_tuning(self, rd6_tuning_write, tuning, on_written);
}

void rd6_scope_start_test(Rd6Scope *self, const Rd6Tuning *tuning)
{
    if (self->state.is_testing)
        return;
    self->state.is_testing = TRUE;
    rd6_recorder_begin_test(self->recorder);
    run_tuning(self, rd6_tuning_move, tuning, on_tested);
    rd6_scope_show_live(self);
}

static void finalize(Rd6Scope *self)
{
    Rd6ScopeState *state = &self->state;

    drop_captures(self);
    g_clear_error(&state->tuning_error);
    g_clear_error(&state->file_error);
    g_free(state->event_axis);
    rd6_recorder_free(self->recorder);
}

static void setup(Rd6Scope *self)
{
    Rd6Session *session = rd6_context_get_session(self->context);

    self->recorder = rd6_recorder_new_shared(rd6_clock_real(), rd6_context_get_share(self->context),
                                             on_captured, self);
    self->state = (Rd6ScopeState){
        .view = {.span = {0, RD6_VIEW_FIRST_US}, .follows = TRUE},
        .lanes = {RD6_SHOW_ALL & ~RD6_SHOW_MORE_STATES, TUNING_LANES},
        .overlays = TRUE,
        .trigger = {RD6_TRIGGER_MOTION, RD6_CHANNEL_FOLLOWING_ERROR, 0, RD6_MS(1000), RD6_MS(3000)},
        .there_and_back = TRUE,
    };
    rd6_signal_connect(rd6_journal_model_get(self->context), "changed", rd6_scope_changed, self);
    rd6_signal_connect(session, "reading", on_reading, self);
    rd6_signal_connect(session, "event", on_event, self);
    rd6_signal_connect(self->context, "changed", follow_time, self);
    rd6_signal_connect(self->context, "axis-changed", on_axis_changed, self);
    rd6_clear_error_on(self->context, "language-changed", &self->state.tuning_error);
    rd6_clear_error_on(self->context, "language-changed", &self->state.file_error);
}

RD6_DEFINE_PAGE_MODEL(Rd6Scope, rd6_scope, setup, NULL, finalize)

Rd6ScopeState *rd6_scope_get_state(Rd6Scope *self)
{
    return &self->state;
}

Rd6Recorder *rd6_scope_get_recorder(Rd6Scope *self)
{
    return self->recorder;
}

const Rd6History *rd6_scope_get_history(Rd6Scope *self)
{
    return rd6_recorder_get_history(self->recorder);
}

Rd6Capture *rd6_scope_get_last_capture(Rd6Scope *self)
{
    return self->recorded != NULL ? self->recorded : self->state.last_move;
}

const Rd6Trace *rd6_scope_get_trace(Rd6Scope *self)
{
    return self->state.shown != NULL ? self->state.shown->trace
                                     : rd6_recorder_get_trace(self->recorder);
}

Rd6Capture *rd6_scope_get_overlay(Rd6Scope *self)
{
    const Rd6ScopeState *state = &self->state;

    if (!state->overlays || state->shown == NULL || state->shown != state->capture ||
        state->shown == state->reference ||
        (state->reference != NULL &&
         !rd6_legend_has_same_channels(rd6_scope_get_legend(self),
                                       rd6_trace_get_legend(state->reference->trace))))
        return NULL;
    return state->reference;
}

const Rd6Legend *rd6_scope_get_legend(Rd6Scope *self)
{
    return rd6_trace_get_legend(rd6_scope_get_trace(self));
}

const Rd6Model *rd6_scope_get_model(Rd6Scope *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    Rd6Legend live = rd6_legend_of(snapshot);

    if (rd6_trace_get_count(rd6_scope_get_trace(self)) == 0 ||
        rd6_legend_equal(&live, rd6_scope_get_legend(self)))
        return snapshot->model;
    return rd6_legend_get_model(rd6_scope_get_legend(self));
}

gboolean rd6_scope_has_channel(Rd6Scope *self, const Rd6Legend *legend, Rd6Channel channel)
{
    const Rd6Model *model = legend->profibus != NULL ? legend->profibus : rd6_scope_get_model(self);

    return rd6_model_has_channel(model, legend, channel);
}

guint rd6_scope_get_available_lanes(Rd6Scope *self)
{
    const Rd6Legend *legend = rd6_scope_get_legend(self);
    guint lanes = RD6_SHOW_ALL;

    if (rd6_param_id(rd6_scope_get_model(self), RD6_ROLE_TOTAL) != RD6_NO_PARAM)
        lanes &= ~(guint)(RD6_SHOW_STATES | RD6_SHOW_MORE_STATES); /* an encoder has none */
    for (Rd6LaneId id = 0; id < RD6_N_LANES; id++) {
        const Rd6Lane *lane = rd6_lane(id);
        if (!(rd6_legend_lanes(legend) >> id & 1) ||
            !(rd6_scope_has_channel(self, legend, lane->channels[0]) ||
              rd6_scope_has_channel(self, legend, lane->channels[lane->count - 1])))
            lanes &= ~(1U << id);
    }
    return lanes;
}

/* A file or an event of the journal may be another axis's, and has its own mechanics or none. */
static gboolean is_from_disk(Rd6Scope *self, const Rd6Capture *capture)
{
    return capture != NULL &&
           (capture->kind == RD6_CAPTURE_FILE ||
            (capture->kind == RD6_CAPTURE_EVENT && self->state.event_axis != NULL));
}

static Rd6Length travel_of(Rd6Scope *self, const Rd6Capture *capture)
{
    return is_from_disk(self, capture)
               ? rd6_trace_get_legend(capture->trace)->travel_per_turn
               : rd6_context_get_snapshot(self->context)->axis.label.travel_per_turn;
}

Rd6Trace *rd6_scope_slice(Rd6Scope *self, Rd6Span span)
{
    Rd6Trace *slice = rd6_trace_slice(rd6_scope_get_trace(self), span);
    Rd6Legend legend = *rd6_trace_get_legend(slice);

    if (legend.drive == NULL)
        legend.travel_per_turn = travel_of(self, self->state.shown);
    rd6_trace_set_legend(slice, &legend);
    return slice;
}

static Rd6Scale scale_of(Rd6Scope *self, const Rd6Capture *capture, const Rd6Trace *trace)
{
    const Rd6Sample *last = rd6_trace_get_last(trace);
    Rd6Length travel = travel_of(self, capture);

    if (is_from_disk(self, capture) && capture->kind == RD6_CAPTURE_EVENT)
        return self->state.event.event.scale;
    return rd6_scale_make(travel.unit, travel.value,
                          last != NULL ? last->distance_per_revolution : 0);
}

Rd6Scale rd6_scope_get_scale(Rd6Scope *self, const Rd6Trace *trace)
{
    const Rd6Capture *overlay = rd6_scope_get_overlay(self);
    Rd6Scale scale = scale_of(self, self->state.shown, trace);
    Rd6Scale other = overlay != NULL ? scale_of(self, overlay, overlay->trace) : scale;

    /* Two traces on one plot share its axes, so pulses are all that is true of both. */
    return other.unit == scale.unit && G_APPROX_VALUE(other.per_pulse / scale.per_pulse, 1, 1e-9)
               ? scale
               : RD6_SCALE_PULSES;
}
