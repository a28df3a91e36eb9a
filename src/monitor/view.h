/* The frames of a ring that pass a filter. A view looks at each frame once, and only when it is
 * asked to, so it can be brought up to date in slices and costs nothing in between. */
#pragma once

#include "base/clock.h"
#include "monitor/ring.h"

typedef struct {
    gboolean hide_polling;
    gboolean errors_only;
    const char *search; /* part of the time, direction, bytes or words, in any case; may be NULL */
} Rd6FrameFilter;

typedef struct Rd6FrameView Rd6FrameView;

/* Empty at first. Each later call takes the same ring, or a copy of it that is no older. */
Rd6FrameView *rd6_frame_view_new(const Rd6FrameFilter *filter, Rd6Clock *clock);
void rd6_frame_view_free(Rd6FrameView *view);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6FrameView, rd6_frame_view_free)

/* Removes from its start the frames that the ring no longer has, and returns how many. */
guint rd6_frame_view_drop_old(Rd6FrameView *view, const Rd6FrameRing *ring);

/* Looks at up to `limit` more frames, and appends those that pass. TRUE if none is left. */
gboolean rd6_frame_view_take_new(Rd6FrameView *view, const Rd6FrameRing *ring, guint limit);

guint rd6_frame_view_count(const Rd6FrameView *view);
/* NULL if the ring has forgotten it since rd6_frame_view_drop_old(). */
const Rd6Frame *rd6_frame_view_get(const Rd6FrameView *view, const Rd6FrameRing *ring, guint index);
