/* The simulated line between a master and the units: framing, pace and collisions. */
#pragma once

#include "sim/adapter.h"
#include "sim/dp-plc.h"
#include "sim/faults.h"
#include "sim/unit.h"

#define RD6_SIM_PARITY_BIT(parity) (1U << (parity))

/* How a master's port is set, as far as can be told. */
typedef struct {
    guint baud;
    guint parities; /* each that it may be using */
    guint stop_bits;
} Rd6SimMaster;

typedef struct {
    gint64 start_us, end_us;
} Rd6SimSpan;

/* A second master, such as a PLC, that polls one node at the first unit's line settings. */
typedef struct {
    guint node; /* 0 if there is no such master */
    gint64 period_us;
    gboolean collides; /* else the two masters wait for each other */
    gint64 due_us;
    Rd6SimFrame request; /* the latest */
    gboolean unheard;    /* the request is on its way */
    gint64 busy_until_us;
    Rd6SimDpPlc plc; /* on Profibus it starts all units, and pauses after each round */
} Rd6SimOtherMaster;

typedef struct {
    Rd6SimUnit *units;
    gsize unit_count;
    Rd6SimFaults faults;
    gboolean cable_out, echo;
    gint64 gap_us;       /* between the characters of a reply */
    gint64 gap_from_end; /* only before this many last ones, unless it is 0 */
    Rd6SimAdapter adapter;
    Rd6SimOtherMaster other;

    Rd6SimMaster master;
    Rd6Settings pace;
    GQueue requests;  /* Rd6SimFrame, not yet heard */
    gboolean growing; /* more bytes may join the last of them */
    gint64 sent_until_us;
    Rd6SimSpan replies[8];
    guint reply_count;
} Rd6SimWire;

void rd6_sim_wire_init(Rd6SimWire *wire, const guint8 *nodes, gsize count, Rd6InterfaceCode code,
                       gint64 now_us);
void rd6_sim_wire_clear(Rd6SimWire *wire);

/* By the unit's first node address. NULL if there is none. */
Rd6SimUnit *rd6_sim_wire_find(Rd6SimWire *wire, gint64 node);

/* Lets the units hear each request that has ended by now. Comes before any call below, or on the
 * adapter. */
void rd6_sim_wire_advance(Rd6SimWire *wire, gint64 now_us);

/* A simulated Profibus runs at the rate of whoever has opened the port, even just to listen. */
void rd6_sim_wire_set_master(Rd6SimWire *wire, const Rd6SimMaster *master);

void rd6_sim_wire_send(Rd6SimWire *wire, const Rd6SimMaster *master, const guint8 *bytes,
                       gsize count, gint64 now_us);

/* The earliest time at which there may be more to take, or RD6_SIM_NEVER. */
gint64 rd6_sim_wire_next_us(const Rd6SimWire *wire);
