#include "record/trace.h"

/* Each level of a block's pyramid sums up eight of the level below. */
#define FAN_BITS 3
#define LEVELS 3
#define BLOCK_SAMPLES (1U << (FAN_BITS * LEVELS))
#define BLOCK_SUMMARIES (64 + 8 + 1)

static const gsize level_start[LEVELS + 1] = {0, 0, 64, 64 + 8};

/* Counted, since slices share it. A sample or a complete summary never changes. */
typedef struct {
    Rd6Sample samples[BLOCK_SAMPLES];
    Rd6Summary summaries[BLOCK_SUMMARIES];
} Block;

struct Rd6Trace {
    GPtrArray *blocks;
    gsize skipped; /* samples of the first block that are not a slice's own */
    gsize count;
    gsize capacity; /* 0 for a slice */
    Rd6Legend legend;
};

static Rd6Summary empty_summary(void)
{
    Rd6Summary summary = {0};

    for (int channel = 0; channel < RD6_N_CHANNELS; channel++) {
        summary.min[channel] = G_MAXINT32;
        summary.max[channel] = G_MININT32;
    }
    return summary;
}

static void add_sample(Rd6Summary *summary, const Rd6Sample *sample)
{
    guint measured = rd6_sample_measured(sample);

    for (int channel = 0; channel < RD6_N_CHANNELS; channel++) {
        if (measured >> channel & 1) {
            summary->min[channel] = MIN(summary->min[channel], sample->value[channel]);
            summary->max[channel] = MAX(summary->max[channel], sample->value[channel]);
        }
    }
    summary->alarms |= sample->alarms;
    summary->states |= sample->states;
    summary->has_gap |= sample->after_gap;
}

static void add_summary(Rd6Summary *summary, const Rd6Summary *part)
{
    for (int channel = 0; channel < RD6_N_CHANNELS; channel++) {
        summary->min[channel] = MIN(summary->min[channel], part->min[channel]);
        summary->max[channel] = MAX(summary->max[channel], part->max[channel]);
    }
    summary->alarms |= part->alarms;
    summary->states |= part->states;
    summary->has_gap |= part->has_gap;
}

static gsize level_samples(int level)
{
    return (gsize)1 << (FAN_BITS * level);
}

static Rd6Summary *summary_at(Block *block, int level, gsize slot)
{
    return &block->summaries[level_start[level] + (slot >> (FAN_BITS * level))];
}

Rd6Trace *rd6_trace_new(gsize capacity)
{
    Rd6Trace *trace = g_new0(Rd6Trace, 1);

    trace->blocks = g_ptr_array_new_with_free_func(g_atomic_rc_box_release);
    trace->capacity = capacity;
    return trace;
}

void rd6_trace_free(Rd6Trace *trace)
{
    g_ptr_array_unref(trace->blocks);
    g_free(trace);
}

void rd6_trace_set_legend(Rd6Trace *trace, const Rd6Legend *legend)
{
    trace->legend = *legend;
}

const Rd6Legend *rd6_trace_get_legend(const Rd6Trace *trace)
{
    return &trace->legend;
}

void rd6_trace_append(Rd6Trace *trace, const Rd6Sample *sample)
{
    const Rd6Sample *last = rd6_trace_get_last(trace);
    gsize slot = trace->count % BLOCK_SAMPLES;

    g_return_if_fail(trace->capacity > 0 && (last == NULL || sample->time_us > last->time_us));
    if (slot == 0)
        g_ptr_array_add(trace->blocks, g_atomic_rc_box_new(Block));

    Block *block = trace->blocks->pdata[trace->blocks->len - 1];
    block->samples[slot] = *sample;
    if (!rd6_sample_has(sample, RD6_CHANNEL_DERIVED_SPEED))
        rd6_sample_derive(&block->samples[slot], last, &trace->legend);
    for (int level = 1; level <= LEVELS; level++) {
        Rd6Summary *summary = summary_at(block, level, slot);
        if (slot % level_samples(level) == 0)
            *summary = empty_summary();
        add_sample(summary, &block->samples[slot]);
    }
    if (++trace->count >= trace->capacity + BLOCK_SAMPLES) {
        g_ptr_array_remove_index(trace->blocks, 0);
        trace->count -= BLOCK_SAMPLES;
    }
}

Rd6Trace *rd6_trace_slice(const Rd6Trace *trace, Rd6Span span)
{
    Rd6Trace *slice = rd6_trace_new(0);
    gsize first = trace->skipped + rd6_trace_find(trace, span.from_us);
    gsize end = trace->skipped + rd6_trace_find(trace, span.to_us + 1);

    slice->legend = trace->legend;
    if (end <= first)
        return slice;
    slice->skipped = first % BLOCK_SAMPLES;
    slice->count = end - first;
    for (gsize i = first / BLOCK_SAMPLES; i <= (end - 1) / BLOCK_SAMPLES; i++)
        g_ptr_array_add(slice->blocks, g_atomic_rc_box_acquire(trace->blocks->pdata[i]));
    return slice;
}

gsize rd6_trace_get_count(const Rd6Trace *trace)
{
    return trace->count;
}

const Rd6Sample *rd6_trace_get(const Rd6Trace *trace, gsize index)
{
    gsize place = trace->skipped + index;

    g_assert(index < trace->count);
    return &((Block *)trace->blocks->pdata[place / BLOCK_SAMPLES])->samples[place % BLOCK_SAMPLES];
}

const Rd6Sample *rd6_trace_get_last(const Rd6Trace *trace)
{
    return trace->count > 0 ? rd6_trace_get(trace, trace->count - 1) : NULL;
}

Rd6Span rd6_trace_get_span(const Rd6Trace *trace)
{
    if (trace->count == 0)
        return (Rd6Span){0};
    return (Rd6Span){rd6_trace_get(trace, 0)->time_us, rd6_trace_get_last(trace)->time_us};
}

gsize rd6_trace_get_bytes(const Rd6Trace *trace)
{
    return sizeof *trace + trace->blocks->len * (sizeof(Block) + sizeof(gpointer));
}

gsize rd6_trace_find_from(const Rd6Trace *trace, gsize first, gint64 time_us)
{
    gsize end = first;

    for (gsize stride = 1; end < trace->count && rd6_trace_get(trace, end)->time_us < time_us;
         stride *= 4) {
        first = end + 1;
        end = MIN(end + stride, trace->count);
    }
    while (first < end) {
        gsize middle = first + (end - first) / 2;
        if (rd6_trace_get(trace, middle)->time_us < time_us)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

gsize rd6_trace_find(const Rd6Trace *trace, gint64 time_us)
{
    return rd6_trace_find_from(trace, 0, time_us);
}

gsize rd6_trace_round_index(const Rd6Trace *trace, gsize index, gsize leeway)
{
    int level = 0;

    while (level < LEVELS && level_samples(level + 1) <= 2 * leeway)
        level++;

    gsize grain = level_samples(level);
    gsize place = (trace->skipped + index + grain / 2) / grain * grain;
    return MIN(MAX(place, trace->skipped) - trace->skipped, trace->count);
}

const Rd6Sample *rd6_trace_get_at(const Rd6Trace *trace, gint64 time_us)
{
    gsize index = rd6_trace_find(trace, time_us);

    if (index == trace->count)
        return NULL;

    const Rd6Sample *after = rd6_trace_get(trace, index);
    if (after->time_us == time_us)
        return after;
    if (index == 0 || after->after_gap)
        return NULL;

    const Rd6Sample *before = rd6_trace_get(trace, index - 1);
    return time_us - before->time_us < after->time_us - time_us ? before : after;
}

Rd6Summary rd6_trace_summarize(const Rd6Trace *trace, gsize first, gsize end)
{
    Rd6Summary summary = empty_summary();
    gsize stop = trace->skipped + MIN(end, trace->count);

    for (gsize place = trace->skipped + first; place < stop;) {
        Block *block = trace->blocks->pdata[place / BLOCK_SAMPLES];
        gsize slot = place % BLOCK_SAMPLES;
        int level = 0;

        while (level < LEVELS && (slot & (level_samples(level + 1) - 1)) == 0 &&
               place + level_samples(level + 1) <= stop)
            level++;
        if (level == 0)
            add_sample(&summary, &block->samples[slot]);
        else
            add_summary(&summary, summary_at(block, level, slot));
        place += level_samples(level);
    }
    return summary;
}
