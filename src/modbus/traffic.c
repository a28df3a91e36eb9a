#include "modbus/traffic.h"

#include <string.h>

/* Until a node has answered two reads, a frame from it may be meant for the program that had the
 * port before us, and we do not know whether the adapter echoes. */
#define SETTLING_ANSWERS 2

static int find_request(const Rd6Traffic *traffic, const guint8 *bytes, gsize length)
{
    for (int i = 0; i < (int)G_N_ELEMENTS(traffic->sent); i++) {
        if (traffic->sent[i].query.length == length &&
            memcmp(traffic->sent[i].query.bytes, bytes, length) == 0)
            return i;
    }
    return -1;
}

void rd6_traffic_sent(Rd6Traffic *traffic, const Rd6Query *query)
{
    int known = find_request(traffic, query->bytes, query->length);
    Rd6SentQuery sent = {*query, known >= 0 && traffic->sent[known].echo_owed};
    gsize newer = known >= 0 ? (gsize)known : G_N_ELEMENTS(traffic->sent) - 1;

    memmove(traffic->sent + 1, traffic->sent, newer * sizeof sent);
    traffic->sent[0] = sent;
    traffic->nodes[query->bytes[0]].owed++;
}

void rd6_traffic_heard_nothing(Rd6Traffic *traffic)
{
    traffic->sent[0].echo_owed = TRUE;
}

void rd6_traffic_answered(Rd6Traffic *traffic, gboolean in_step)
{
    const Rd6Query *query = &traffic->sent[0].query;
    Rd6NodeTraffic *node = &traffic->nodes[query->bytes[0]];

    node->owed = in_step || node->owed == 0 ? 0 : node->owed - 1;
    if (rd6_function_is_read(query->bytes[1]))
        node->answers += node->answers < SETTLING_ANSWERS;
    for (gsize i = 0; in_step && i < G_N_ELEMENTS(traffic->sent); i++)
        traffic->sent[i].echo_owed = FALSE;
}

/* Whether it begins like the reply to one of our requests, from whichever node. */
static gboolean answers_ours(const Rd6Traffic *traffic, const guint8 *bytes, gsize length)
{
    for (gsize i = 0; i < G_N_ELEMENTS(traffic->sent); i++) {
        const Rd6Query *query = &traffic->sent[i].query;
        if (query->length > 0 && length <= query->reply_length &&
            (bytes[1] == (query->bytes[1] | RD6_RTU_EXCEPTION_FLAG) ||
             memcmp(bytes + 1, query->reply_head + 1, MIN(query->reply_head_length, length) - 1) ==
                 0))
            return TRUE;
    }
    return FALSE;
}

Rd6FrameKind rd6_traffic_classify(Rd6Traffic *traffic, guint node, gboolean missing,
                                  const guint8 *bytes, gsize length)
{
    Rd6NodeTraffic *sender = &traffic->nodes[bytes[0]];
    gboolean settled = traffic->nodes[node].answers >= SETTLING_ANSWERS;
    gboolean expected = answers_ours(traffic, bytes, length);

    if (rd6_rtu_reply_length(bytes, length) != length) {
        int ours = find_request(traffic, bytes, length);
        if (ours >= 0 && traffic->sent[ours].echo_owed)
            return RD6_FRAME_ECHO;
        /* A reply that ends in a zero byte still has a good CRC without that byte. */
        return expected && ours < 0 ? RD6_FRAME_STRAY : RD6_FRAME_OTHER_MASTER;
    }
    /* A function 06 request cannot be told from its reply, but either shows the other master. */
    if (!expected && settled && (bytes[1] == RD6_WRITE_ONE || (bytes[0] == node && !sender->owed)))
        return RD6_FRAME_OTHER_MASTER;

    gboolean owed = sender->owed > 0;
    sender->owed -= owed && expected;
    if (bytes[0] != node && (missing || !expected || sender->answers < SETTLING_ANSWERS))
        return RD6_FRAME_FOREIGN;
    /* The first copy of a function 06 frame may have been an echo that we did not expect. */
    return owed || sender->answers < SETTLING_ANSWERS || bytes[1] == RD6_WRITE_ONE
               ? RD6_FRAME_LATE
               : RD6_FRAME_DUPLICATE;
}
