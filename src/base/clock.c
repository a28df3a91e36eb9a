#include "base/clock.h"

struct Rd6Clock {
    gboolean simulated;
    gint64 now_us;
    gint64 unix_offset_us;
};

Rd6Clock *rd6_clock_real(void)
{
    static Rd6Clock real;
    static gsize ready;

    if (g_once_init_enter(&ready)) {
        real.unix_offset_us = g_get_real_time() - g_get_monotonic_time();
        g_once_init_leave(&ready, 1);
    }
    return &real;
}

Rd6Clock *rd6_clock_new_simulated(void)
{
    Rd6Clock *clock = g_new0(Rd6Clock, 1);

    /* Far from zero, like the real one, because 0 means "never" in many a time field. */
    clock->simulated = TRUE;
    clock->now_us = RD6_MS(1000000);
    clock->unix_offset_us = g_get_real_time() - clock->now_us;
    return clock;
}

void rd6_clock_free(Rd6Clock *clock)
{
    if (clock->simulated)
        g_free(clock);
}

gint64 rd6_clock_now_us(Rd6Clock *clock)
{
    return clock->simulated ? clock->now_us : g_get_monotonic_time();
}

void rd6_clock_sleep_until(Rd6Clock *clock, gint64 time_us)
{
    if (clock->simulated) {
        clock->now_us = MAX(clock->now_us, time_us);
        return;
    }
    for (gint64 now = g_get_monotonic_time(); now < time_us; now = g_get_monotonic_time())
        g_usleep((gulong)MIN(time_us - now, G_USEC_PER_SEC));
}

gint64 rd6_clock_to_unix_us(Rd6Clock *clock, gint64 time_us)
{
    return time_us + clock->unix_offset_us;
}
