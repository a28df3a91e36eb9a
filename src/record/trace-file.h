/* Traces as CSV: a row of column names, then a row for each sample. docs/scope.md has the format.
 */
#pragma once

#include "files/file.h"
#include "record/trace.h"

#include <gio/gio.h>

#define RD6_TRACE_FILE_MAX_BYTES RD6_MIB(256)
#define RD6_TRACE_FILE_MAX_ROWS 2000000

/* Each appends one line without its end. `origin_us` is the time of the file's first sample. */
void rd6_trace_file_add_heading(GString *text, const Rd6Legend *legend);
void rd6_trace_file_add_row(GString *text, const Rd6Legend *legend, const Rd6Sample *sample,
                            gint64 origin_us);

/* These may take seconds, and may run on any thread. Saving is atomic. */
gboolean rd6_trace_file_save(const Rd6Trace *trace, const char *path, GCancellable *cancellable,
                             GError **error);
/* Never an empty trace. */
Rd6Trace *rd6_trace_file_load(const char *path, GCancellable *cancellable, GError **error);

/* Whether the file begins like a trace, and not like some other table. Quick. */
gboolean rd6_trace_file_is_likely(const char *path);
