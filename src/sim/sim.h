/* A simulated line with RD6 units on it. Every call may come from any thread. */
#pragma once

#include "device/bits.h"
#include "device/identity.h"
#include "link/port.h"

/* Counted; a connector keeps it alive. */
typedef struct Rd6Sim Rd6Sim;

/* The units are switched on and answer at once, at 9600-8E1. They move as `clock` does. */
Rd6Sim *rd6_sim_new(Rd6Clock *clock, const guint8 *nodes, gsize count, Rd6InterfaceCode code);
/* The one behind --demo: a Profibus unit at node 1 with the factory's parameters and a
 * bootloader, which loses them in an upgrade. */
Rd6Sim *rd6_sim_new_demo(Rd6Clock *clock);
Rd6Sim *rd6_sim_ref(Rd6Sim *sim);
void rd6_sim_unref(Rd6Sim *sim);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Sim, rd6_sim_unref)

/* Opens the line in this process, at the pace of a real one. */
Rd6Connector *rd6_sim_connector_new(Rd6Sim *sim);

/* Causes or ends a fault. Commands for a unit act on all units, or on one after "node N ".
 * Those for the line (cable, adapter, echo, bursts, fault, noise, clear) take no node.
 *
 *   power-cycle | power off | power on    a unit is silent for 300 ms after power returns
 *   jam on|off
 *   alarm KEY on|off                      its cause; the alarm then stays until it is reset
 *   alarm KEY                             a cause that has gone at once
 *   position N                            turns the shaft by hand
 *   model rd6|rd5|other                   another device in its place
 *   cable out|in                          no byte passes; the port stays open
 *   adapter out|in                        the port itself goes
 *   line BAUD none|even|odd               the units' settings; other settings get no answer
 *   echo on|off                           the adapter returns each request
 *   bursts MS                             replies come in bursts MS apart; 0 ends it
 *   delay MS                              the unit takes this much longer to answer
 *   flash-pause MS                        the unit is silent this long after it saves
 *   bootloader on|off                     it asks for XMODEM-CRC after power returns
 *   firmware MAJOR.MINOR|none             as if another program had installed or erased it
 *   upgrade-loses on|off                  new firmware starts with defaults of its own
 *   upgrade-cut power|cable BLOCKS        fails the next transfer once so many blocks are stored
 *   fault KIND [COUNT|always|off]         spoils the next COUNT transactions (default 1)
 *   noise PERCENT [SEED]                  any KIND, at random; 0 ends it
 *   clear                                 ends every fault; model and line settings stay
 *
 * KIND is drop-request, drop-reply, late, crc, short, stray-before, stray-after, other-node,
 * exception or false-ack (a write is acknowledged but not carried out).
 * Fails with RD6_ERROR_INVALID. */
gboolean rd6_sim_command(Rd6Sim *sim, const char *command, GError **error);

/* Ways in which a real unit may differ, since the guide does not rule them out. */
typedef struct {
    gint64 status_lag_us; /* the status word shows a start only after this long */
    gboolean resumes;     /* a move that Stop interrupted goes on when Stop is lifted */
} Rd6SimQuirks;

void rd6_sim_set_quirks(Rd6Sim *sim, Rd6SimQuirks quirks);

/* What a unit really does, whatever the line has told of it. The counts survive a power cycle. */
typedef struct {
    gint32 position;
    gboolean moving;
    gint64 shaft; /* in 1/4096 turns, which no preset or scaling changes */
    guint16 alarms, states;
    guint16 extra_commands, control_word;
    gint32 target;
    Rd6Params params, flash;
    guint64 requests;           /* that reached it */
    guint64 writes;             /* those with function 06 or 16 */
    guint64 edges[16];          /* rising edges of each bit of the control word */
    guint64 invalid_writes;     /* writes that left some parameter out of range */
    guint64 undocumented;       /* requests for other functions or registers */
    guint64 silence_violations; /* requests, to any node, too soon after another frame */
    guint64 foreign_bytes;      /* sent outside any sound request of function 03, 04, 06 or 16 */
    gboolean has_firmware;
    guint16 firmware;  /* its version, as in the register */
    guint image_bytes; /* that the latest transfer stored */
} Rd6SimTruth;

gboolean rd6_sim_has_node(Rd6Sim *sim, guint node);
Rd6SimTruth rd6_sim_inspect(Rd6Sim *sim, guint node);
/* A copy of what the latest transfer stored, with its padding. */
GBytes *rd6_sim_copy_image(Rd6Sim *sim, guint node);
