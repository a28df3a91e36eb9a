/* Made-up samples, for the tests and the benchmark of the trace. */
#pragma once

#include "record/trace.h"

#define EPOCH_US G_GINT64_CONSTANT(1700000000000000)
#define INTERVAL_US 38900 /* 25.7 Hz */
#define EIGHT_HOURS ((gsize)(8 * G_TIME_SPAN_HOUR / INTERVAL_US))

/* An axis at rest, with every channel measured. */
static inline Rd6Sample quiet_sample(gsize index)
{
    Rd6Sample sample = {
        .time_us = EPOCH_US + (gint64)index * INTERVAL_US,
        .distance_per_revolution = 4096,
        .position_window = 1,
        .slow_measured = TRUE,
    };

    for (Rd6Channel channel = 0; channel <= RD6_CHANNEL_TARGET; channel++)
        rd6_sample_set(&sample, channel, 0);
    return sample;
}

static inline Rd6Sample noisy_sample(gsize index, GRand *random)
{
    Rd6Sample sample = quiet_sample(index);

    for (Rd6Channel channel = 0; channel <= RD6_CHANNEL_TARGET; channel++)
        rd6_sample_set(&sample, channel, g_rand_int_range(random, -5000, 5000));
    sample.states = (guint16)g_rand_int(random);
    return sample;
}
