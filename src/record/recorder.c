#include "record/recorder.h"

#include <math.h>

#define MOVE_BEFORE_US RD6_MS(200)
/* Beyond this, their pages and histories need the memory of half a recording. */
#define MANY_AXES 8

/* A capture that waits for more readings. */
typedef struct {
    gboolean is_open;
    Rd6CaptureKind kind;
    gint64 from_us, zero_us, until_us;
    gboolean has_params;
    Rd6Params params;
} Pending;

/* The faults that came with one reading. */
typedef struct {
    Pending pending;
    guint64 first, last; /* their serials */
} Fault;

struct Rd6Recorder {
    Rd6Clock *clock;
    Rd6CaptureFunc captured;
    gpointer data;
    gsize capacity;
    Rd6Trace *trace;
    Rd6History *history;
    gboolean has_params;
    Rd6Params params;

    /* What events have said of the next reading. */
    gboolean interrupted;
    gint64 start_us;
    guint64 first_fault;

    GArray *faults;
    Pending move, triggered;
    gboolean in_test, is_armed, was_moving;
    Rd6Trigger trigger;
};

Rd6Recorder *rd6_recorder_new(Rd6Clock *clock, gsize capacity, Rd6CaptureFunc captured,
                              gpointer data)
{
    Rd6Recorder *recorder = g_new(Rd6Recorder, 1);

    *recorder =
        (Rd6Recorder){clock, captured, data, capacity, rd6_trace_new(capacity), rd6_history_new()};
    recorder->faults = g_array_new(FALSE, FALSE, sizeof(Fault));
    return recorder;
}

Rd6Recorder *rd6_recorder_new_shared(Rd6Clock *clock, guint axes, Rd6CaptureFunc captured,
                                     gpointer data)
{
    Rd6Recorder *recorder = rd6_recorder_new(
        clock, RD6_TRACE_CAPACITY / (axes > MANY_AXES ? 2 * axes : axes), captured, data);

    rd6_history_share_memory(recorder->history, axes);
    return recorder;
}

void rd6_recorder_free(Rd6Recorder *recorder)
{
    rd6_trace_free(recorder->trace);
    rd6_history_free(recorder->history);
    g_array_unref(recorder->faults);
    g_free(recorder);
}

static Pending open_pending(const Rd6Recorder *recorder, Rd6CaptureKind kind, gint64 zero_us,
                            gint64 before_us, gint64 after_us)
{
    /* One sample more, so that the whole of the time before is covered. */
    gsize first = rd6_trace_find(recorder->trace, zero_us - before_us + 1);
    gint64 from_us = zero_us - before_us;

    if (first > 0 && first < rd6_trace_get_count(recorder->trace) &&
        !rd6_trace_get(recorder->trace, first)->after_gap)
        from_us = rd6_trace_get(recorder->trace, first - 1)->time_us;
    return (Pending){
        TRUE, kind, from_us, zero_us, zero_us + after_us, recorder->has_params, recorder->params};
}

static Rd6Capture *cut(const Rd6Recorder *recorder, const Pending *pending)
{
    Rd6Span span = {pending->from_us, pending->until_us};

    return rd6_capture_new(pending->kind, rd6_trace_slice(recorder->trace, span), pending->zero_us,
                           pending->has_params ? &pending->params : NULL);
}

static void finish(Rd6Recorder *recorder, Pending *pending)
{
    if (!pending->is_open)
        return;

    g_autoptr(Rd6Capture) capture = cut(recorder, pending);
    pending->is_open = FALSE;
    if (capture != NULL && recorder->captured != NULL)
        recorder->captured(capture, recorder->data);
}

static void attach(Rd6Recorder *recorder, const Fault *fault)
{
    g_autoptr(Rd6Capture) capture = cut(recorder, &fault->pending);

    rd6_history_attach(recorder->history, fault->first, fault->last, capture);
}

/* The seconds before are attached at once, and again with the seconds after. */
static void open_fault(Rd6Recorder *recorder, gint64 time_us)
{
    if (recorder->first_fault == 0)
        return;

    Fault fault = {
        open_pending(recorder, RD6_CAPTURE_EVENT, time_us, RD6_EVENT_BEFORE_US, RD6_EVENT_AFTER_US),
        recorder->first_fault,
        rd6_history_get_total(recorder->history),
    };
    recorder->first_fault = 0;
    attach(recorder, &fault);
    g_array_append_val(recorder->faults, fault);
}

static void finish_due(Rd6Recorder *recorder, gint64 now_us)
{
    while (recorder->faults->len > 0 &&
           g_array_index(recorder->faults, Fault, 0).pending.until_us <= now_us) {
        attach(recorder, &g_array_index(recorder->faults, Fault, 0));
        g_array_remove_index(recorder->faults, 0);
    }
    if (recorder->move.until_us <= now_us && (!recorder->in_test || now_us == G_MAXINT64))
        finish(recorder, &recorder->move);
    if (recorder->triggered.until_us <= now_us)
        finish(recorder, &recorder->triggered);
}

static void note_start(Rd6Recorder *recorder, gint64 time_us)
{
    Rd6CaptureKind kind = recorder->in_test ? RD6_CAPTURE_TEST : RD6_CAPTURE_MOVE;

    recorder->start_us = time_us;
    if (recorder->in_test && recorder->move.is_open)
        return;
    finish(recorder, &recorder->move);
    recorder->move = open_pending(recorder, kind, time_us, MOVE_BEFORE_US, RD6_MOVE_TAIL_US);

    /* The figures need the position before the move, however long the command has taken. */
    const Rd6Sample *origin = rd6_trace_get_last(recorder->trace);
    if (origin != NULL && !recorder->interrupted)
        recorder->move.from_us = MIN(recorder->move.from_us, origin->time_us);
}

static gboolean trigger_is_waiting(const Rd6Recorder *recorder)
{
    return recorder->is_armed && !recorder->triggered.is_open && !recorder->in_test &&
           rd6_trace_get_count(recorder->trace) >= 2;
}

static void fire_trigger(Rd6Recorder *recorder, gint64 zero_us)
{
    const Rd6Trigger *trigger = &recorder->trigger;

    recorder->triggered =
        open_pending(recorder, RD6_CAPTURE_TRIGGER, zero_us, trigger->before_us, trigger->after_us);
    recorder->is_armed = trigger->repeats;
}

/* A stall is reported seconds after the axis has stopped, and the stop is what the user wants to
 * see. */
static gint64 find_stop_us(const Rd6Trace *trace)
{
    const Rd6Sample *last = rd6_trace_get_last(trace);
    gsize index = rd6_trace_get_count(trace) - 1;

    while (index > 0 && rd6_trace_get(trace, index)->start_age == 0 &&
           !rd6_sample_has_moved(last, rd6_trace_get(trace, index - 1)))
        index--;
    return rd6_trace_get(trace, index)->time_us;
}

void rd6_recorder_add_event(Rd6Recorder *recorder, const Rd6Event *event)
{
    Rd6Event dated = *event;

    dated.time_us = rd6_sample_round_us(rd6_clock_to_unix_us(recorder->clock, event->time_us));
    guint64 serial = rd6_history_add(recorder->history, &dated);
    if (rd6_event_is_fault(event) && recorder->first_fault == 0)
        recorder->first_fault = serial;

    switch (event->kind) {
    case RD6_EVENT_MOVE:
    case RD6_EVENT_STEP:
    case RD6_EVENT_RETARGET:
        note_start(recorder, dated.time_us);
        break;
    case RD6_EVENT_PARAMETER:
        recorder->params.value[event->subject] = event->value;
        break;
    case RD6_EVENT_STALL:
        if (trigger_is_waiting(recorder) && recorder->trigger.kind == RD6_TRIGGER_ALARM)
            fire_trigger(recorder, find_stop_us(recorder->trace));
        break;
    case RD6_EVENT_LINK_LOST:
    case RD6_EVENT_DISCONNECTED:
        recorder->interrupted = TRUE;
        recorder->start_us = 0;
        open_fault(recorder, dated.time_us);
        finish_due(recorder, G_MAXINT64);
        break;
    default:
        break;
    }
}

gboolean rd6_trigger_has_level(const Rd6Trigger *trigger)
{
    return trigger->kind != RD6_TRIGGER_MOTION && trigger->kind != RD6_TRIGGER_ALARM;
}

static gboolean is_past_level(const Rd6Trigger *trigger, const Rd6Sample *sample)
{
    double value = sample->value[trigger->channel];

    if (!rd6_sample_has(sample, trigger->channel))
        return FALSE;
    if (trigger->kind == RD6_TRIGGER_LEAVES)
        return fabs(value) > fabs(trigger->level);
    return trigger->kind == RD6_TRIGGER_RISES ? value > trigger->level : value < trigger->level;
}

/* Whether the condition sets in with `sample`. One that held already does not fire. Motion
 * and stalls do not show in two samples, so they are watched for separately. */
static gboolean fires(const Rd6Trigger *trigger, const Rd6Sample *previous, const Rd6Sample *sample)
{
    if (trigger->kind == RD6_TRIGGER_MOTION)
        return FALSE;
    if (trigger->kind == RD6_TRIGGER_ALARM)
        return (sample->alarms & ~previous->alarms) != 0;
    return rd6_sample_has(previous, trigger->channel) && !is_past_level(trigger, previous) &&
           is_past_level(trigger, sample);
}

static void watch_trigger(Rd6Recorder *recorder, gboolean starts_moving)
{
    const Rd6Trigger *trigger = &recorder->trigger;
    const Rd6Trace *trace = recorder->trace;
    const Rd6Sample *sample = rd6_trace_get_last(trace);

    if (!trigger_is_waiting(recorder))
        return;
    if (trigger->kind == RD6_TRIGGER_MOTION && starts_moving)
        fire_trigger(recorder, rd6_sample_get_start_us(sample));
    else if (fires(trigger, rd6_trace_get(trace, rd6_trace_get_count(trace) - 2), sample))
        fire_trigger(recorder, sample->time_us);
}

/* Values of another meaning begin a new trace. A level that was set for the old ones is void. */
static void follow_legend(Rd6Recorder *recorder, const Rd6Snapshot *snapshot)
{
    Rd6Legend legend = rd6_legend_of(snapshot);

    if (!rd6_legend_equal(&legend, rd6_trace_get_legend(recorder->trace))) {
        finish_due(recorder, G_MAXINT64);
        recorder->is_armed &= !rd6_trigger_has_level(&recorder->trigger);
        rd6_trace_free(recorder->trace);
        recorder->trace = rd6_trace_new(recorder->capacity);
    }
    rd6_trace_set_legend(recorder->trace, &legend);
}

void rd6_recorder_add_reading(Rd6Recorder *recorder, const Rd6Snapshot *snapshot)
{
    follow_legend(recorder, snapshot);

    const Rd6Sample *previous = rd6_trace_get_last(recorder->trace);
    Rd6Sample sample = rd6_sample_take(snapshot, recorder->clock, previous);

    if (recorder->interrupted && previous != NULL)
        sample.after_gap = TRUE;
    if (recorder->start_us != 0)
        rd6_sample_set_start_age(&sample, sample.time_us - recorder->start_us);
    recorder->interrupted = FALSE;
    recorder->start_us = 0;
    recorder->has_params = snapshot->has_params;
    recorder->params = snapshot->params;
    rd6_trace_append(recorder->trace, &sample);

    gboolean moving =
        sample.start_age != 0 || snapshot->moving || snapshot->motion != RD6_MOTION_NONE;
    if (moving)
        recorder->move.until_us = sample.time_us + RD6_MOVE_TAIL_US;
    open_fault(recorder, sample.time_us);
    finish_due(recorder, sample.time_us);
    watch_trigger(recorder, moving && !recorder->was_moving);
    recorder->was_moving = moving;
}

const Rd6Trace *rd6_recorder_get_trace(const Rd6Recorder *recorder)
{
    return recorder->trace;
}

const Rd6History *rd6_recorder_get_history(const Rd6Recorder *recorder)
{
    return recorder->history;
}

Rd6Capture *rd6_recorder_recall(const Rd6Recorder *recorder, const Rd6HistoryEntry *entry)
{
    if (entry->capture != NULL)
        return rd6_capture_ref(entry->capture);

    /* A fault is explained by what came before it, a command by what followed. */
    gboolean is_fault = rd6_event_is_fault(&entry->event);
    Pending pending = open_pending(recorder, RD6_CAPTURE_EVENT, entry->event.time_us,
                                   is_fault ? RD6_EVENT_BEFORE_US : RD6_EVENT_AFTER_US,
                                   is_fault ? RD6_EVENT_AFTER_US : RD6_EVENT_BEFORE_US);
    pending.has_params = FALSE;
    return cut(recorder, &pending);
}

void rd6_recorder_arm(Rd6Recorder *recorder, const Rd6Trigger *trigger)
{
    recorder->is_armed = trigger != NULL;
    if (trigger != NULL)
        recorder->trigger = *trigger;
    else
        recorder->triggered.is_open = FALSE;
}

Rd6TriggerState rd6_recorder_get_trigger_state(const Rd6Recorder *recorder)
{
    if (recorder->triggered.is_open)
        return RD6_TRIGGER_FIRED;
    return recorder->is_armed ? RD6_TRIGGER_ARMED : RD6_TRIGGER_OFF;
}

void rd6_recorder_begin_test(Rd6Recorder *recorder)
{
    finish(recorder, &recorder->move);
    recorder->in_test = TRUE;
}

void rd6_recorder_end_test(Rd6Recorder *recorder)
{
    recorder->in_test = FALSE;
}
