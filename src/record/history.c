#include "record/history.h"

#include "files/file.h"

/* With a full trace, this stays under 64 MB. It holds over a hundred alarms at 9600 baud. */
#define CAPTURE_BUDGET RD6_MIB(7)
/* Each axis keeps the captures of its last few alarms. */
#define MAX_SHARES 16

struct Rd6History {
    GArray *entries;
    guint64 total;
    gsize capture_budget;
};

gboolean rd6_event_is_fault(const Rd6Event *event)
{
    return event->kind == RD6_EVENT_ALARM_RAISED || event->kind == RD6_EVENT_STALL ||
           event->kind == RD6_EVENT_LINK_LOST;
}

static Rd6HistoryEntry *entry_at(const Rd6History *history, guint index)
{
    return &g_array_index(history->entries, Rd6HistoryEntry, index);
}

static void entry_clear(gpointer entry)
{
    rd6_capture_set(&((Rd6HistoryEntry *)entry)->capture, NULL);
}

Rd6History *rd6_history_new(void)
{
    Rd6History *history = g_new0(Rd6History, 1);

    history->capture_budget = CAPTURE_BUDGET;
    history->entries = g_array_new(FALSE, FALSE, sizeof(Rd6HistoryEntry));
    g_array_set_clear_func(history->entries, entry_clear);
    return history;
}

void rd6_history_free(Rd6History *history)
{
    g_array_unref(history->entries);
    g_free(history);
}

void rd6_history_share_memory(Rd6History *history, guint axes)
{
    history->capture_budget = CAPTURE_BUDGET / MIN(axes, MAX_SHARES);
}

guint rd6_history_get_count(const Rd6History *history)
{
    return history->entries->len;
}

const Rd6HistoryEntry *rd6_history_get(const Rd6History *history, guint index)
{
    g_assert(index < history->entries->len);
    return entry_at(history, index);
}

const Rd6HistoryEntry *rd6_history_find(const Rd6History *history, guint64 serial)
{
    for (guint i = history->entries->len; i > 0; i--) {
        if (entry_at(history, i - 1)->serial == serial)
            return entry_at(history, i - 1);
    }
    return NULL;
}

guint64 rd6_history_get_total(const Rd6History *history)
{
    return history->total;
}

/* A program that runs all night must not push out the one alarm of the evening. */
static guint least_worth_keeping(const Rd6History *history)
{
    for (guint i = 0; i < RD6_HISTORY_CAPACITY / 2; i++) {
        const Rd6Event *event = &entry_at(history, i)->event;
        if (!rd6_event_is_fault(event) && event->kind != RD6_EVENT_ALARM_CLEARED &&
            event->kind != RD6_EVENT_LINK_BACK && event->kind != RD6_EVENT_CONNECTED)
            return i;
    }
    return 0;
}

guint64 rd6_history_add(Rd6History *history, const Rd6Event *event)
{
    Rd6HistoryEntry entry = {++history->total, *event};

    if (history->entries->len == RD6_HISTORY_CAPACITY)
        g_array_remove_index(history->entries, least_worth_keeping(history));
    g_array_append_val(history->entries, entry);
    return entry.serial;
}

void rd6_history_attach(Rd6History *history, guint64 first, guint64 last, Rd6Capture *capture)
{
    const Rd6Capture *newer = NULL;
    gsize bytes = 0;

    for (guint i = history->entries->len; i > 0; i--) {
        Rd6HistoryEntry *entry = entry_at(history, i - 1);

        if (entry->serial >= first && entry->serial <= last && rd6_event_is_fault(&entry->event))
            rd6_capture_set(&entry->capture, capture);
        if (entry->capture != NULL && entry->capture != newer) {
            newer = entry->capture;
            bytes += rd6_trace_get_bytes(newer->trace);
        }
        if (bytes > history->capture_budget)
            entry_clear(entry);
    }
}
