/* The latest frames, in memory of a fixed size. Each frame has a serial number that is never used
 * again. One thread at a time. */
#pragma once

#include "bus/frame.h"

#define RD6_FRAMES_KEPT 100000

typedef struct Rd6FrameRing Rd6FrameRing;

Rd6FrameRing *rd6_frame_ring_new(guint capacity);
/* With the same serial numbers. */
Rd6FrameRing *rd6_frame_ring_copy(const Rd6FrameRing *ring);
void rd6_frame_ring_free(Rd6FrameRing *ring);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6FrameRing, rd6_frame_ring_free)

/* A full ring forgets its oldest frame. */
void rd6_frame_ring_add(Rd6FrameRing *ring, const Rd6Frame *frame);
void rd6_frame_ring_clear(Rd6FrameRing *ring);

/* The serial numbers of the oldest frame, and of the next to come. */
guint64 rd6_frame_ring_first(const Rd6FrameRing *ring);
guint64 rd6_frame_ring_end(const Rd6FrameRing *ring);
guint rd6_frame_ring_count(const Rd6FrameRing *ring);

/* NULL if that frame is not in the ring. */
const Rd6Frame *rd6_frame_ring_get(const Rd6FrameRing *ring, guint64 serial);
