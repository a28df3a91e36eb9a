#include "monitor/ring.h"

#include <string.h>

struct Rd6FrameRing {
    guint capacity;
    guint64 first, end;
    Rd6Frame frames[];
};

Rd6FrameRing *rd6_frame_ring_new(guint capacity)
{
    /* The frames are left untouched, so that the system lends their memory only as they come. */
    Rd6FrameRing *ring = g_malloc(sizeof *ring + capacity * sizeof(Rd6Frame));

    ring->capacity = capacity;
    ring->first = ring->end = 0;
    return ring;
}

Rd6FrameRing *rd6_frame_ring_copy(const Rd6FrameRing *ring)
{
    Rd6FrameRing *copy = rd6_frame_ring_new(ring->capacity);

    memcpy(copy, ring, sizeof *ring + (gsize)MIN(ring->end, ring->capacity) * sizeof(Rd6Frame));
    return copy;
}

void rd6_frame_ring_free(Rd6FrameRing *ring)
{
    g_free(ring);
}

void rd6_frame_ring_add(Rd6FrameRing *ring, const Rd6Frame *frame)
{
    ring->frames[ring->end++ % ring->capacity] = *frame;
    if (ring->end - ring->first > ring->capacity)
        ring->first++;
}

void rd6_frame_ring_clear(Rd6FrameRing *ring)
{
    ring->first = ring->end;
}

guint64 rd6_frame_ring_first(const Rd6FrameRing *ring)
{
    return ring->first;
}

guint64 rd6_frame_ring_end(const Rd6FrameRing *ring)
{
    return ring->end;
}

guint rd6_frame_ring_count(const Rd6FrameRing *ring)
{
    return (guint)(ring->end - ring->first);
}

const Rd6Frame *rd6_frame_ring_get(const Rd6FrameRing *ring, guint64 serial)
{
    if (serial < ring->first || serial >= ring->end)
        return NULL;
    return &ring->frames[serial % ring->capacity];
}
