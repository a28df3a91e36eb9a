#include "machine/lanes.h"

static gpointer run_lane(gpointer data)
{
    const Rd6Lane *lane = data;

    while (lane->turn(lane->data))
        continue;
    return NULL;
}

/* Simulated clocks stay together if the lane that is furthest behind always goes next. */
static void run_in_turn(const Rd6Lane *lanes, guint count)
{
    g_autofree gboolean *ended = g_new0(gboolean, count);
    gint64 latest_us = 0;

    for (;;) {
        const Rd6Lane *next = NULL;
        for (const Rd6Lane *lane = lanes; lane < lanes + count; lane++) {
            latest_us = MAX(latest_us, rd6_clock_now_us(lane->clock));
            if (!ended[lane - lanes] &&
                (next == NULL || rd6_clock_now_us(lane->clock) < rd6_clock_now_us(next->clock)))
                next = lane;
        }
        if (next == NULL)
            break;
        ended[next - lanes] = !next->turn(next->data);
    }
    for (guint i = 0; i < count; i++)
        rd6_clock_sleep_until(lanes[i].clock, latest_us);
}

void rd6_lanes_run(Rd6Lane *lanes, guint count)
{
    if (count == 0 || lanes[0].clock != rd6_clock_real()) {
        run_in_turn(lanes, count);
        return;
    }

    g_autofree GThread **threads = g_new(GThread *, count);
    for (guint i = 1; i < count; i++)
        threads[i] = g_thread_new("rd6-bus", run_lane, &lanes[i]);
    run_lane(&lanes[0]);
    for (guint i = 1; i < count; i++)
        g_thread_join(threads[i]);
}
