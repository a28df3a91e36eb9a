/* The parameter channel in the cyclic data of Lika's actuators. The outputs name an index, and some
 * cycles later the inputs repeat it with its value. There is no other handshake. */
#pragma once

#include "profibus/cyclic.h"

/* Begin with all zero, and again after each start-up. */
typedef struct {
    struct {
        guint32 value;
        gint64 read_us;   /* 0 if it has not been read */
        gint64 wanted_us; /* when a reading last asked for it */
    } at[RD6_CHANNEL_INDEX + 1];
    gint64 polled_us; /* the latest reading; 0 before the first */
} Rd6DpChannel;

/* Cycles until `channel` has the present value. Fails with RD6_ERROR_EXCEPTION if the slave does
 * not repeat the index. */
gboolean rd6_dp_channel_read(Rd6DpChannel *channel, Rd6DpCyclic *cyclic, guint index,
                             GError **error);

/* Only reading it afterwards tells whether the slave took the value. */
gboolean rd6_dp_channel_write(Rd6DpChannel *channel, Rd6DpCyclic *cyclic, guint index, gint64 value,
                              GError **error);

/* One cycle for a reading, as a rule. The values that readings want take turns in the channel, so
 * that none of them delays the position. Those in `block` are at most 1.5 s old afterwards,
 * or 10 s on a bus with other slaves. */
gboolean rd6_dp_channel_poll(Rd6DpChannel *channel, Rd6DpCyclic *cyclic, Rd6Block block,
                             gboolean shares_bus, GError **error);
/* One cycle without a reading, in which those values keep taking turns. */
gboolean rd6_dp_channel_advance(Rd6DpChannel *channel, Rd6DpCyclic *cyclic, gboolean urgent,
                                GError **error);
