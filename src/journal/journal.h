/* Keeps one unit's events, and the readings around each fault, on the disk as they happen. When
 * another axis answers, the journal changes to that axis's folder. One thread. */
#pragma once

#include "journal/scribe.h"
#include "unit/event.h"

typedef struct Rd6Journal Rd6Journal;

/* `folder` is rd6_user_journal_folder(). With NULL, as for a demo, nothing is kept. `clock` is the
 * unit's. */
Rd6Journal *rd6_journal_new(const char *folder, Rd6Clock *clock);
/* Waits for the disk as rd6_scribe_wait() does, so disconnect first. */
void rd6_journal_free(Rd6Journal *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Journal, rd6_journal_free)

/* In the order in which the unit tells its observer. They never wait for the disk. */
void rd6_journal_add_reading(Rd6Journal *self, const Rd6Snapshot *snapshot);
void rd6_journal_add_event(Rd6Journal *self, const Rd6Event *event);

/* FALSE with RD6_ERROR_FILE while saving fails, but at most once an hour. With
 * `wait`, it first waits as rd6_scribe_wait() does. */
gboolean rd6_journal_check(Rd6Journal *self, gboolean wait, GError **error);

/* NULL if nothing is kept. */
Rd6Scribe *rd6_journal_get_scribe(Rd6Journal *self);
