/* Judging standstill from a series of readings. The status word alone cannot: its running bit may
 * drop while a load coasts, or stay up while the position loop hunts by a pulse. */
#pragma once

#include "model/parameters.h"
#include "model/reading.h"

/* All zero before the first reading, and to begin anew after the coordinates have changed. */
typedef struct {
    gint32 lowest, highest; /* since `since_us` */
    gint64 since_us;
    guint readings;
    guint departures; /* how often the position has left that range */
    gboolean stopped; /* proved */
    gboolean moving;  /* seen; at first it is neither */
} Rd6Standstill;

void rd6_standstill_add(Rd6Standstill *self, const Rd6Reading *reading, const Rd6Params *params);

/* The longest that an axis which has stopped can take to be recognised. */
gint64 rd6_standstill_longest_proof_us(const Rd6Params *params);
