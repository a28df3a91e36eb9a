/* Samples in order of time, in a ring with a pyramid of minima and maxima: any stretch is summed up
 * at about the same cost, and no extreme is lost. */
#pragma once

#include "record/sample.h"

/* A little over eight hours at 9600 baud. */
#define RD6_TRACE_CAPACITY 757760

typedef struct {
    gint64 from_us, to_us;
} Rd6Span;

typedef struct {
    gint32 min[RD6_N_CHANNELS], max[RD6_N_CHANNELS]; /* of measured values; min > max if none */
    guint16 alarms, states;                          /* set in any sample */
    gboolean has_gap;                                /* any sample is after a gap */
} Rd6Summary;

typedef struct Rd6Trace Rd6Trace;

/* It keeps at least the latest `capacity` samples, and takes memory as they come. */
Rd6Trace *rd6_trace_new(gsize capacity);
void rd6_trace_free(Rd6Trace *trace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Trace, rd6_trace_free)

/* Set it before the first sample. A slice has that of its trace. */
void rd6_trace_set_legend(Rd6Trace *trace, const Rd6Legend *legend);
const Rd6Legend *rd6_trace_get_legend(const Rd6Trace *trace);

/* Its time must be later than the last. The trace derives its speed if it has none. */
void rd6_trace_append(Rd6Trace *trace, const Rd6Sample *sample);

/* The samples within `span`, ends included, as a trace that takes no more. It shares their memory,
 * outlives `trace`, and may be read on another thread while `trace` grows. */
Rd6Trace *rd6_trace_slice(const Rd6Trace *trace, Rd6Span span);

gsize rd6_trace_get_count(const Rd6Trace *trace);
const Rd6Sample *rd6_trace_get(const Rd6Trace *trace, gsize index);
const Rd6Sample *rd6_trace_get_last(const Rd6Trace *trace); /* NULL if it is empty */
Rd6Span rd6_trace_get_span(const Rd6Trace *trace);          /* zeros if it is empty */
gsize rd6_trace_get_bytes(const Rd6Trace *trace);

/* The first sample at or after `time_us`; the count if there is none. */
gsize rd6_trace_find(const Rd6Trace *trace, gint64 time_us);
/* The same among the samples from `first` on, and quicker when it is near. */
gsize rd6_trace_find_from(const Rd6Trace *trace, gsize first, gint64 time_us);
/* The sample nearest in time; NULL outside the trace and within a gap. */
const Rd6Sample *rd6_trace_get_at(const Rd6Trace *trace, gint64 time_us);

/* An index at most `leeway` away, at which a summary is cheapest to begin or end. */
gsize rd6_trace_round_index(const Rd6Trace *trace, gsize index, gsize leeway);
/* Of the samples from `first` up to, but not including, `end`. */
Rd6Summary rd6_trace_summarize(const Rd6Trace *trace, gsize first, gsize end);
