/* The thread that writes a journal, so that its callers never wait for the disk. Any thread. */
#pragma once

#include "journal/layout.h"
#include "record/trace.h"

/* How long one write may take before the disk counts as not answering. */
#define RD6_SCRIBE_PATIENCE_US RD6_MS(3000)

typedef struct Rd6Scribe Rd6Scribe;

Rd6Scribe *rd6_scribe_new(const char *folder);
/* For another thread, which may outlast the owner. */
Rd6Scribe *rd6_scribe_ref(Rd6Scribe *self);
void rd6_scribe_unref(Rd6Scribe *self);
/* The owner's last call, which drops its reference. The thread writes what waits, and then ends. */
void rd6_scribe_end(Rd6Scribe *self);

/* An event that the disk refuses is tried again each second. */
void rd6_scribe_add_line(Rd6Scribe *self, const char *key, Rd6JournalKind kind, const char *line);
/* Appends the samples from index `first` on to the trace file `name`. `origin_us` is the time of
 * the file's first sample. FALSE if too much waits already; add no more to that file then. */
gboolean rd6_scribe_add_readings(Rd6Scribe *self, const char *key, const char *name,
                                 const Rd6Trace *trace, gsize first, gint64 origin_us);

/* Waits until all has been tried, unless the disk does not answer. */
void rd6_scribe_wait(Rd6Scribe *self);
/* Fails with RD6_ERROR_FILE while the disk refuses or does not answer. */
gboolean rd6_scribe_check(Rd6Scribe *self, GError **error);
