#include "journal/journal.h"

#include "journal/entry.h"
#include "record/recorder.h"

/* The time before a fault, at up to 400 readings a second. */
#define RECENT_SAMPLES 4096
/* Faults that follow each other closely share a trace file, for at most this long. */
#define LONGEST_SHARING_US RD6_MS(30000)
/* A disk that is nearly full takes some records and refuses others, which is one failure. */
#define QUIET_US G_TIME_SPAN_HOUR
/* More than one reading can bring. */
#define MAX_HELD_EVENTS 64

struct Rd6Journal {
    Rd6Clock *clock;
    Rd6Scribe *scribe;
    gint64 quiet_until_us; /* after a failure was told */

    /* The axis of the latest reading. After a new connection it is in doubt until the next one. */
    gboolean knows_axis;
    Rd6JournalKey key;
    guint epoch, node;
    char *port, *name;

    GArray *held; /* events that wait for their reading */
    Rd6Trace *recent;
    gboolean interrupted;
    gint64 start_us; /* of a move that no reading has shown yet */

    /* The trace file that still takes readings, if `readings` is not NULL. */
    char *readings;
    gint64 origin_us, fault_us, until_us;
};

Rd6Journal *rd6_journal_new(const char *folder, Rd6Clock *clock)
{
    Rd6Journal *self = g_new0(Rd6Journal, 1);

    self->clock = clock;
    self->scribe = folder != NULL ? rd6_scribe_new(folder) : NULL;
    self->held = g_array_new(FALSE, FALSE, sizeof(Rd6Event));
    self->recent = rd6_trace_new(RECENT_SAMPLES);
    return self;
}

void rd6_journal_free(Rd6Journal *self)
{
    if (self->scribe != NULL) {
        rd6_scribe_wait(self->scribe);
        rd6_scribe_end(self->scribe);
    }
    g_array_unref(self->held);
    rd6_trace_free(self->recent);
    g_free(self->port);
    g_free(self->name);
    g_free(self->readings);
    g_free(self);
}

static void save_readings(Rd6Journal *self, gsize first)
{
    if (!rd6_scribe_add_readings(self->scribe, self->key.text, self->readings, self->recent, first,
                                 self->origin_us))
        g_clear_pointer(&self->readings, g_free);
}

static void save_line(Rd6Journal *self, const Rd6Event *event)
{
    gboolean is_fault = rd6_event_is_fault(event);
    gboolean ends_fault =
        event->kind == RD6_EVENT_ALARM_CLEARED || event->kind == RD6_EVENT_LINK_BACK;
    g_autofree char *line = rd6_journal_entry_to_line(&(Rd6JournalEntry){
        *event, self->node, self->port, self->name, is_fault ? self->readings : NULL});

    rd6_scribe_add_line(self->scribe, self->key.text,
                        is_fault || ends_fault ? RD6_JOURNAL_FAULTS : RD6_JOURNAL_COMMANDS, line);
}

/* The event goes first, since a disk that is nearly full may still have room for it. */
static void save_fault(Rd6Journal *self, const Rd6Event *event)
{
    gsize first = rd6_trace_find(self->recent, event->time_us - RD6_EVENT_BEFORE_US);
    gboolean is_new =
        self->readings == NULL || event->time_us - self->fault_us > LONGEST_SHARING_US;

    /* One sample more, so that the whole time is covered, and a silent unit has its last one. */
    first -= first > 0 && (first == rd6_trace_get_count(self->recent) ||
                           !rd6_trace_get(self->recent, first)->after_gap);
    self->until_us = event->time_us + RD6_EVENT_AFTER_US;
    if (is_new) {
        g_free(self->readings);
        self->readings = rd6_journal_name_readings(event->time_us);
        self->fault_us = event->time_us;
        self->origin_us = rd6_trace_get(self->recent, first)->time_us;
    }
    save_line(self, event);
    if (is_new)
        save_readings(self, first);
}

static void save_held(Rd6Journal *self)
{
    for (guint i = 0; self->knows_axis && i < self->held->len; i++) {
        const Rd6Event *event = &g_array_index(self->held, Rd6Event, i);

        if (rd6_event_is_fault(event))
            save_fault(self, event);
        else
            save_line(self, event);
    }
    g_array_set_size(self->held, 0);
}

static void keep_text(char **place, const char *text)
{
    if (g_strcmp0(*place, text) != 0) {
        g_free(*place);
        *place = g_strdup(text);
    }
}

/* A factory unit gets a key of its own with its first record. It is still the same axis, so its
 * recent readings stay. */
static void follow_axis(Rd6Journal *self, const Rd6Snapshot *snapshot)
{
    Rd6JournalKey key = rd6_journal_key(snapshot);
    gboolean has_new_key = !g_str_equal(key.text, self->key.text);
    gboolean goes_on = self->knows_axis && snapshot->has_params;
    Rd6Legend legend = rd6_legend_of(snapshot);
    gboolean is_other = snapshot->axis.epoch != self->epoch ||
                        !rd6_legend_equal(&legend, rd6_trace_get_legend(self->recent));
    /* The columns of a file cannot change. */
    gboolean has_new_column =
        rd6_travel_is_known(legend.travel_per_turn) !=
        rd6_travel_is_known(rd6_trace_get_legend(self->recent)->travel_per_turn);

    if (is_other || (has_new_key && !goes_on)) {
        rd6_trace_free(self->recent);
        self->recent = rd6_trace_new(RECENT_SAMPLES);
    }
    rd6_trace_set_legend(self->recent, &legend);
    if (is_other || has_new_key || has_new_column)
        g_clear_pointer(&self->readings, g_free);
    self->knows_axis = TRUE;
    self->key = key;
    self->epoch = snapshot->axis.epoch;
    self->node = snapshot->settings.node;
    keep_text(&self->port, snapshot->port);
    keep_text(&self->name, snapshot->axis.label.name);
}

void rd6_journal_add_reading(Rd6Journal *self, const Rd6Snapshot *snapshot)
{
    if (self->scribe == NULL)
        return;
    follow_axis(self, snapshot);

    const Rd6Sample *previous = rd6_trace_get_last(self->recent);
    Rd6Sample sample = rd6_sample_take(snapshot, self->clock, previous);
    if (self->interrupted && previous != NULL)
        sample.after_gap = TRUE;
    if (self->start_us != 0)
        rd6_sample_set_start_age(&sample, sample.time_us - self->start_us);
    self->interrupted = FALSE;
    self->start_us = 0;
    rd6_trace_append(self->recent, &sample);

    if (sample.time_us > self->until_us)
        g_clear_pointer(&self->readings, g_free);
    if (self->readings != NULL)
        save_readings(self, rd6_trace_get_count(self->recent) - 1);
    save_held(self);
}

/* Alarms and stalls are told just before the reading that shows them, and a connection before the
 * reading that says which axis it is. */
void rd6_journal_add_event(Rd6Journal *self, const Rd6Event *event)
{
    Rd6EventKind kind = event->kind;
    gboolean is_end = kind == RD6_EVENT_LINK_LOST || kind == RD6_EVENT_DISCONNECTED;
    Rd6Event dated = *event;

    if (self->scribe == NULL)
        return;
    dated.time_us = rd6_sample_round_us(rd6_clock_to_unix_us(self->clock, event->time_us));
    if (kind == RD6_EVENT_CONNECTED || kind == RD6_EVENT_LINK_BACK) {
        save_held(self);
        self->knows_axis = FALSE;
    }
    if (kind == RD6_EVENT_MOVE || kind == RD6_EVENT_STEP || kind == RD6_EVENT_RETARGET)
        self->start_us = dated.time_us;
    if (is_end) {
        self->interrupted = TRUE;
        self->start_us = 0;
    }

    gboolean must_wait = !self->knows_axis || event->epoch != self->epoch ||
                         rd6_event_is_fault(event) || self->held->len > 0;
    g_array_append_val(self->held, dated);
    if (is_end || !must_wait || self->held->len == MAX_HELD_EVENTS)
        save_held(self);
}

gboolean rd6_journal_check(Rd6Journal *self, gboolean wait, GError **error)
{
    gint64 now_us = rd6_clock_now_us(self->clock);

    if (self->scribe == NULL)
        return TRUE;
    if (wait)
        rd6_scribe_wait(self->scribe);
    if (now_us < self->quiet_until_us || rd6_scribe_check(self->scribe, error))
        return TRUE;
    self->quiet_until_us = now_us + QUIET_US;
    return FALSE;
}

Rd6Scribe *rd6_journal_get_scribe(Rd6Journal *self)
{
    return self->scribe;
}
