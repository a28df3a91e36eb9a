#include "bus/health.h"

#include "base/clock.h"
#include "base/i18n.h"

/* A fault persists when it met this many of the latest 32 requests, or all of the latest few. */
#define PERSISTENT 5
#define LATEST_FEW 0x3
/* Longer than a PLC's slowest usual cycle, even if we miss one of its requests. */
#define RIVAL_MEMORY_US RD6_MS(5000)

void rd6_health_count(Rd6Health *health, const Rd6Frame *frame)
{
    Rd6LineCounts *counts = &health->counts;

    switch ((Rd6FrameKind)frame->kind) {
    case RD6_FRAME_REQUEST:
        counts->transmitted += !frame->heard;
        counts->received += frame->heard != 0;
        for (gsize kind = 0; kind < G_N_ELEMENTS(health->recent); kind++)
            health->recent[kind] <<= 1;
        break;
    case RD6_FRAME_EXCEPTION:
        counts->exceptions++;
        counts->received++;
        break;
    case RD6_FRAME_REPLY:
        counts->received++;
        if (counts->reply_time_us == 0)
            counts->reply_time_us = frame->reply_time_us;
        counts->reply_time_us += (frame->reply_time_us - counts->reply_time_us) / 8;
        break;
    case RD6_FRAME_TIMEOUT:
        counts->timeouts++;
        break;
    case RD6_FRAME_DAMAGED:
        counts->crc_errors++;
        break;
    case RD6_FRAME_OTHER_MASTER:
        health->other_master_us = frame->time_us;
        counts->strays++;
        break;
    case RD6_FRAME_DUPLICATE:
        health->duplicate_us = frame->time_us;
        counts->strays++;
        break;
    case RD6_FRAME_STRAY:
    case RD6_FRAME_FOREIGN:
    case RD6_FRAME_LATE:
        counts->strays++;
        break;
    case RD6_FRAME_OVERHEARD:
        counts->received++;
        break;
    case RD6_FRAME_ECHO:
        break;
    }
    health->recent[frame->kind] |= 1;
    health->latest_us = frame->time_us;
}

static gboolean is_recent(gint64 time_us, gint64 now_us)
{
    return time_us != 0 && now_us - time_us < RIVAL_MEMORY_US;
}

gboolean rd6_health_other_master_is_fading(const Rd6Health *health, gint64 now_us)
{
    return is_recent(health->other_master_us, now_us) &&
           now_us - health->other_master_us > RIVAL_MEMORY_US / 3;
}

const char *rd6_health_rival(const Rd6Health *health, gint64 duplicate_us, gint64 now_us)
{
    /* The replies to another master look like duplicates, so it is named first. */
    if (is_recent(health->other_master_us, now_us))
        return N_("Another master, such as a PLC, is sending requests on this line. Stop it or "
                  "disconnect it.");
    if (is_recent(duplicate_us, now_us))
        return RD6_ADVICE_DUPLICATE;
    return NULL;
}

static gboolean persists(guint32 recent)
{
    /* The newest bit may belong to a request that is still open. */
    return __builtin_popcount(recent) >= PERSISTENT || (recent >> 1 & LATEST_FEW) == LATEST_FEW;
}

const char *rd6_health_advice(const Rd6Health *health)
{
    const guint32 *recent = health->recent;
    const char *rival = rd6_health_rival(health, health->duplicate_us, health->latest_us);

    if (rival != NULL)
        return rival;
    if (health->port_advice != NULL && (recent[RD6_FRAME_TIMEOUT] || recent[RD6_FRAME_DAMAGED]))
        return health->port_advice;
    if (recent[RD6_FRAME_TIMEOUT] &&
        (persists(recent[RD6_FRAME_LATE]) || (recent[RD6_FRAME_LATE] && !recent[RD6_FRAME_REPLY])))
        return N_("Replies come after the timeout. Set a longer timeout.");
    if (persists(recent[RD6_FRAME_FOREIGN]))
        return N_("Another node answers. Check the node addresses, and make sure that no other "
                  "master is connected.");
    if (persists(recent[RD6_FRAME_DAMAGED]))
        return RD6_ADVICE_DAMAGED;
    if (persists(recent[RD6_FRAME_STRAY]))
        return N_(
            "Stray bytes arrive between frames. Check the line's bias resistors and termination.");
    if (__builtin_popcount(recent[RD6_FRAME_TIMEOUT]) >= PERSISTENT &&
        (recent[RD6_FRAME_REPLY] & LATEST_FEW))
        return N_("Many requests get no reply. Check the cable and its connectors, or set a longer "
                  "timeout.");
    return NULL;
}
