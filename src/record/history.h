/* What happened to the unit and the connection, and the readings that led to each alarm. */
#pragma once

#include "record/capture.h"
#include "unit/event.h"

/* Past this, old commands go before old alarms do. */
#define RD6_HISTORY_CAPACITY 5000

typedef struct {
    guint64 serial;      /* rises from 1 */
    Rd6Event event;      /* its time is since 1970: see rd6_time_text() */
    Rd6Capture *capture; /* the seconds around an alarm or a lost connection; else NULL */
} Rd6HistoryEntry;

typedef struct Rd6History Rd6History;

Rd6History *rd6_history_new(void);
void rd6_history_free(Rd6History *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6History, rd6_history_free)

/* Divides the memory for captures among this many histories. */
void rd6_history_share_memory(Rd6History *history, guint axes);

/* Oldest first. An entry is valid until the history next changes. */
guint rd6_history_get_count(const Rd6History *history);
const Rd6HistoryEntry *rd6_history_get(const Rd6History *history, guint index);
const Rd6HistoryEntry *rd6_history_find(const Rd6History *history, guint64 serial); /* or NULL */
/* How many were ever added; more than the count once some had to go. */
guint64 rd6_history_get_total(const Rd6History *history);

/* Returns the entry's serial. */
guint64 rd6_history_add(Rd6History *history, const Rd6Event *event);
/* Gives `capture` to the faults with serials from `first` to `last`. The oldest captures go when
 * together they pass a few megabytes. */
void rd6_history_attach(Rd6History *history, guint64 first, guint64 last, Rd6Capture *capture);

/* A raised alarm, a stall or a lost connection. */
gboolean rd6_event_is_fault(const Rd6Event *event);
