#include "gui/monitor/monitor.h"

#include "bus/health.h"

struct _Rd6Monitor {
    GObject parent_instance;
    Rd6Context *context;
    Rd6FrameRing *kept;
    Rd6FrameRing *held; /* a copy, so that what is being read is never overwritten; or NULL */
    Rd6Health health;
    Rd6FrameFilter filter;
    char *search; /* the filter's */
};

static void on_frame(Rd6Monitor *self, const Rd6Frame *frame)
{
    rd6_frame_ring_add(self->kept, frame);
    rd6_health_count(&self->health, frame);
}

static void finalize(Rd6Monitor *self)
{
    rd6_frame_ring_free(self->kept);
    g_clear_pointer(&self->held, rd6_frame_ring_free);
    g_free(self->search);
}

static void setup(Rd6Monitor *self)
{
    self->kept = rd6_frame_ring_new(RD6_FRAMES_KEPT / rd6_context_get_share(self->context));
    self->filter.search = self->search = g_strdup("");
    rd6_signal_connect(rd6_context_get_session(self->context), "frame", on_frame, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6Monitor, rd6_monitor, setup, NULL, finalize,
                      rd6_signal_new(class, "view-changed", G_TYPE_NONE))

const Rd6FrameRing *rd6_monitor_get_kept(Rd6Monitor *self)
{
    return self->kept;
}

const Rd6FrameRing *rd6_monitor_get_shown(Rd6Monitor *self)
{
    return self->held != NULL ? self->held : self->kept;
}

const Rd6LineCounts *rd6_monitor_get_counts(Rd6Monitor *self)
{
    return &self->health.counts;
}

gboolean rd6_monitor_is_held(Rd6Monitor *self)
{
    return self->held != NULL;
}

void rd6_monitor_set_held(Rd6Monitor *self, gboolean held)
{
    if (!held)
        g_clear_pointer(&self->held, rd6_frame_ring_free);
    else if (self->held == NULL)
        self->held = rd6_frame_ring_copy(self->kept);
}

const Rd6FrameFilter *rd6_monitor_get_filter(Rd6Monitor *self)
{
    return &self->filter;
}

void rd6_monitor_set_filter(Rd6Monitor *self, const Rd6FrameFilter *filter)
{
    g_autofree char *old_search = self->search;
    Rd6FrameFilter old = self->filter;

    self->filter = *filter;
    self->filter.search = self->search = g_strdup(filter->search != NULL ? filter->search : "");
    if (old.hide_polling != self->filter.hide_polling ||
        old.errors_only != self->filter.errors_only || !g_str_equal(old_search, self->search))
        g_signal_emit_by_name(self, "view-changed");
}

void rd6_monitor_clear(Rd6Monitor *self)
{
    rd6_frame_ring_clear(self->kept);
    if (self->held != NULL) {
        rd6_frame_ring_free(self->held);
        self->held = rd6_frame_ring_copy(self->kept);
    }
    self->health = (Rd6Health){0};
    g_signal_emit_by_name(self, "view-changed");
}
