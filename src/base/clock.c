#include "base/clock.h"

#include <time.h>

struct Rd6Clock {
    gboolean simulated;
    gint64 now_us;
    gint64 unix_offset_us;
};

/* GLib's monotonic time does not advance while Linux sleeps. On Windows it goes on. */
static gint64 system_time_us(void)
{
#ifdef CLOCK_BOOTTIME
    struct timespec now;

    clock_gettime(CLOCK_BOOTTIME, &now);
    return (gint64)now.tv_sec * G_USEC_PER_SEC + now.tv_nsec / 1000;
#else
    return g_get_monotonic_time();
#endif
}

Rd6Clock *rd6_clock_real(void)
{
    static Rd6Clock real;
    static gsize ready;

    if (g_once_init_enter(&ready)) {
        real.unix_offset_us = g_get_real_time() - system_time_us();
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
    return clock->simulated ? clock->now_us : system_time_us();
}

void rd6_clock_sleep_until(Rd6Clock *clock, gint64 time_us)
{
    if (clock->simulated) {
        clock->now_us = MAX(clock->now_us, time_us);
        return;
    }
    for (gint64 now = system_time_us(); now < time_us; now = system_time_us())
        g_usleep((gulong)MIN(time_us - now, G_USEC_PER_SEC));
}

gint64 rd6_clock_to_unix_us(Rd6Clock *clock, gint64 time_us)
{
    return time_us + clock->unix_offset_us;
}
