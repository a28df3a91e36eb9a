/* The receiving side of the master's adapter: the bytes that are on their way to the master, and
 * when it gets them. */
#pragma once

#include "sim/unit.h"

/* The adapter's buffers. What does not fit is lost, so a flood costs bounded memory and time. */
#define RD6_SIM_BUFFER_BYTES 4096
#define RD6_SIM_NEVER G_MAXINT64

typedef struct {
    gint64 burst_us;       /* the period of its latency timer, or 0 */
    GArray *bytes;         /* in order of arrival */
    gint64 taken_until_us; /* when the last byte that the master has got left the wire */
} Rd6SimAdapter;

void rd6_sim_adapter_init(Rd6SimAdapter *self);
void rd6_sim_adapter_clear(Rd6SimAdapter *self);

/* `sender` is NULL for a master. `wire_us` is the end of the byte on the wire. */
void rd6_sim_adapter_add(Rd6SimAdapter *self, const Rd6SimUnit *sender, guint8 value,
                         gint64 wire_us);
/* Damages the bytes that are on the wire during this time. */
void rd6_sim_adapter_garble(Rd6SimAdapter *self, gint64 start_us, gint64 end_us);
/* Loses what `unit` has not yet sent. */
void rd6_sim_adapter_cut(Rd6SimAdapter *self, const Rd6SimUnit *unit, gint64 now_us);

gsize rd6_sim_adapter_take(Rd6SimAdapter *self, guint8 *bytes, gsize room, gint64 now_us);
/* When there is more to take, or RD6_SIM_NEVER. */
gint64 rd6_sim_adapter_next_us(const Rd6SimAdapter *self);
/* The end on the wire of the last byte that the master can know of. */
gint64 rd6_sim_adapter_heard_until_us(const Rd6SimAdapter *self, gint64 now_us);
