/* Reading the journal. It may take a moment, and may run on any thread while programs write. */
#pragma once

#include "journal/entry.h"
#include "journal/layout.h"
#include "record/capture.h"

/* It is counted, and does not change. */
typedef struct {
    GPtrArray *entries;  /* Rd6JournalEntry, oldest first */
    GPtrArray *problems; /* a sentence for each file of which something could not be read */
    guint left_out;      /* older entries; see rd6_journal_view_trim() */
    gboolean is_shared;  /* it has events, and they may be those of other units */
} Rd6JournalView;

/* The events of that axis from `since_us` on. A `folder` that is NULL or does not exist has none.
 * Whatever is damaged costs only its own line. */
Rd6JournalView *rd6_journal_read(const char *folder, const Rd6JournalKey *key, gint64 since_us);
/* Before the view is shared: keeps only the latest `count` faults, and as many other events. */
void rd6_journal_view_trim(Rd6JournalView *view, guint count);
/* What to tell with a shared view; else NULL. */
const char *rd6_journal_view_explain_sharing(const Rd6JournalView *view);
Rd6JournalView *rd6_journal_view_ref(Rd6JournalView *view);
void rd6_journal_view_unref(Rd6JournalView *view);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6JournalView, rd6_journal_view_unref)

/* The readings around an entry that has some. */
Rd6Capture *rd6_journal_recall(const Rd6JournalEntry *entry, GError **error);

/* "2026-03-02", "2026-03-02 22:30" and ISO 8601, in local time unless a zone is given; also "today"
 * and "yesterday". Fails with RD6_ERROR_INVALID. */
gboolean rd6_parse_date(const char *text, gint64 *time_us, GError **error);
