/* Time, real or simulated, in monotonic microseconds. */
#pragma once

#include <glib.h>

#define RD6_MS(ms) ((gint64)(ms)*1000)

typedef struct Rd6Clock Rd6Clock;

/* The computer's clock, which also counts the time that the computer sleeps. So its times cannot be
 * compared with g_get_monotonic_time(). Any thread; never freed. */
Rd6Clock *rd6_clock_real(void);

/* A clock that moves only when it is slept on, so hours pass in milliseconds. One thread. */
Rd6Clock *rd6_clock_new_simulated(void);
void rd6_clock_free(Rd6Clock *clock);

gint64 rd6_clock_now_us(Rd6Clock *clock);

/* Returns at once if `time_us` has passed. */
void rd6_clock_sleep_until(Rd6Clock *clock, gint64 time_us);

/* A time of this clock as microseconds since 1970. The relation is fixed at first use, so
 * intervals in a log stay true when the calendar clock is set. */
gint64 rd6_clock_to_unix_us(Rd6Clock *clock, gint64 time_us);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Clock, rd6_clock_free)
