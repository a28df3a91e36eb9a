/* Tells whose frame it is when one arrives that is not the awaited reply. No I/O. */
#pragma once

#include "modbus/rtu.h"

typedef struct {
    guint owed;    /* requests whose reply may still come */
    guint answers; /* reads that it has answered, counted up to 2 */
} Rd6NodeTraffic;

typedef struct {
    Rd6Query query;
    gboolean echo_owed;
} Rd6SentQuery;

/* All zero at first. */
typedef struct {
    Rd6SentQuery sent[16]; /* our latest requests, each once, the newest first */
    Rd6NodeTraffic nodes[256];
} Rd6Traffic;

void rd6_traffic_sent(Rd6Traffic *traffic, const Rd6Query *query);
/* Nothing came back for the latest request, so even its echo may still come. */
void rd6_traffic_heard_nothing(Rd6Traffic *traffic);
/* The latest request was answered. `in_step`: the reply proves that no older one can follow. */
void rd6_traffic_answered(Rd6Traffic *traffic, gboolean in_step);

/* The kind of a whole frame with a good CRC, while we talk to `node`. `missing`: it came in
 * place of the reply. */
Rd6FrameKind rd6_traffic_classify(Rd6Traffic *traffic, guint node, gboolean missing,
                                  const guint8 *bytes, gsize length);
