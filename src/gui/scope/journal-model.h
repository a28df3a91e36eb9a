/* A unit's journal in the window: keeping it, and reading it back. The disk is
 * used only on other threads. Signal: "changed" (), when there is another view. */
#pragma once

#include "gui/context.h"
#include "journal/reader.h"
#include "journal/scribe.h"

G_DECLARE_FINAL_TYPE(Rd6JournalModel, rd6_journal_model, RD6, JOURNAL_MODEL, GObject)

/* It keeps the journal from the first call on. */
Rd6JournalModel *rd6_journal_model_get(Rd6Context *context);

/* The journal of the connected axis, or else that of all axes, as it was last read. NULL until it
 * has been read, which this call sets going. */
Rd6JournalView *rd6_journal_model_get_view(Rd6JournalModel *self);
/* The same, but never that of all axes, and nothing is set going. */
const Rd6JournalView *rd6_journal_model_get_own_view(Rd6JournalModel *self);
/* Has it read again for the next such call, if events have come since. */
void rd6_journal_model_refresh(Rd6JournalModel *self);
gboolean rd6_journal_model_has_all_axes(Rd6JournalModel *self);
gboolean rd6_journal_model_is_demo(Rd6JournalModel *self);

/* What writes this journal, for waiting until all is on the disk. */
Rd6Scribe *rd6_journal_model_get_scribe(Rd6JournalModel *self);
