/* What the monitor costs with a full ring of real traffic. */
#include "monitor/line.h"
#include "monitor/view.h"
#include "support/rig.h"

static double ms_since(gint64 start_us)
{
    return (double)(g_get_monotonic_time() - start_us) / 1000;
}

static void time_view(const char *name, const Rd6FrameRing *ring, Rd6FrameFilter filter)
{
    g_autoptr(Rd6FrameView) view = rd6_frame_view_new(&filter, rd6_clock_real());
    gint64 start_us = g_get_monotonic_time();

    rd6_frame_view_take_new(view, ring, G_MAXUINT);
    g_print("monitor: %s, 100000 frames: %.0f ms\n", name, ms_since(start_us));
}

int main(void)
{
    g_autoptr(Rig) rig = rig_new_ready();
    g_autoptr(Rd6FrameRing) ring = rd6_frame_ring_new(RD6_FRAMES_KEPT);
    g_autoptr(GString) text = g_string_new(NULL);

    while (rig->frames->len < RD6_FRAMES_KEPT)
        rig_poll_for(rig, 10000);
    for (guint i = 0; i < RD6_FRAMES_KEPT; i++)
        rd6_frame_ring_add(ring, &g_array_index(rig->frames, Rd6Frame, i));
    g_print("monitor: memory, 100000 frames: %.1f MB\n",
            RD6_FRAMES_KEPT * (double)sizeof(Rd6Frame) / 1e6);
    time_view("hide polling", ring, (Rd6FrameFilter){.hide_polling = TRUE});
    time_view("search", ring, (Rd6FrameFilter){.search = "watchdog"});

    gint64 start_us = g_get_monotonic_time();
    for (guint i = 0; i < RD6_FRAMES_KEPT; i++)
        rd6_frame_append_line(text, rd6_frame_ring_get(ring, i), rig->clock);
    g_print("monitor: log lines, 100000 frames: %.0f ms, %.1f MB\n", ms_since(start_us),
            (double)text->len / 1e6);
    return 0;
}
