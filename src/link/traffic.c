#include "link/traffic.h"

#include <string.h>

/* Until a node has answered two reads, a frame from it may be meant for the program that had the
 * port before us, and we do not know whether the adapter echoes. */
#define SETTLING_ANSWERS 2

static int find_request(const Rd6Traffic *traffic, const guint8 *bytes, gsize length)
{
    for (int i = 0; i < (int)G_N_ELEMENTS(traffic->sent); i++) {
        if (traffic->sent[i].length == length && memcmp(traffic->sent[i].bytes, bytes, length) == 0)
            return i;
    }
    return -1;
}

void rd6_traffic_sent(Rd6Traffic *traffic, const Rd6Query *query)
{
    Rd6NodeTraffic *node = &traffic->nodes[query->bytes[0]];

    node->owed++;
    if (find_request(traffic, query->bytes, query->length) < 0) {
        guint slot = traffic->next++ % G_N_ELEMENTS(traffic->sent);
        traffic->sent[slot] = *query;
        traffic->echo_owed[slot] = FALSE;
    }
}

void rd6_traffic_heard_nothing(Rd6Traffic *traffic, const Rd6Query *query)
{
    traffic->echo_owed[find_request(traffic, query->bytes, query->length)] = TRUE;
}

void rd6_traffic_answered(Rd6Traffic *traffic, const Rd6Query *query, gboolean in_step)
{
    Rd6NodeTraffic *node = &traffic->nodes[query->bytes[0]];

    node->owed = in_step || node->owed == 0 ? 0 : node->owed - 1;
    if (query->bytes[1] == RD6_READ_HOLDING || query->bytes[1] == RD6_READ_INPUT)
        node->answers += node->answers < SETTLING_ANSWERS;
    if (in_step)
        memset(traffic->echo_owed, 0, sizeof traffic->echo_owed);
}

/* Whether it begins like the reply to one of our requests, from whichever node. */
static gboolean answers_ours(const Rd6Traffic *traffic, const guint8 *bytes, gsize length)
{
    for (gsize i = 0; i < G_N_ELEMENTS(traffic->sent); i++) {
        const Rd6Query *query = &traffic->sent[i];
        if (query->length > 0 && length <= query->reply_length &&
            (bytes[1] == (query->bytes[1] | RD6_RTU_EXCEPTION_FLAG) ||
             memcmp(bytes + 1, query->reply_head + 1, MIN(query->reply_head_length, length) - 1) ==
                 0))
            return TRUE;
    }
    return FALSE;
}

Rd6FrameKind rd6_traffic_classify(Rd6Traffic *traffic, guint node, const guint8 *bytes,
                                  gsize length)
{
    Rd6NodeTraffic *sender = &traffic->nodes[bytes[0]];
    gboolean settled = traffic->nodes[node].answers >= SETTLING_ANSWERS;
    gboolean expected = answers_ours(traffic, bytes, length);

    if (rd6_rtu_reply_length(bytes, length) != length) {
        int ours = find_request(traffic, bytes, length);
        if (ours >= 0 && traffic->echo_owed[ours])
            return RD6_FRAME_ECHO;
        /* A reply that ends in a zero byte still has a good CRC without that byte. */
        return expected && ours < 0 ? RD6_FRAME_STRAY : RD6_FRAME_OTHER_MASTER;
    }
    /* A function 06 request cannot be told from its reply, but either shows the other master. */
    if (!expected && settled && (bytes[1] == RD6_WRITE_ONE || (bytes[0] == node && !sender->owed)))
        return RD6_FRAME_OTHER_MASTER;

    gboolean owed = sender->owed > 0;
    sender->owed -= owed && expected;
    if (bytes[0] != node)
        return RD6_FRAME_FOREIGN;
    /* The first copy of a function 06 frame may have been an echo that we did not expect. */
    return owed || !settled || bytes[1] == RD6_WRITE_ONE ? RD6_FRAME_LATE : RD6_FRAME_DUPLICATE;
}
