/* The data exchange with one slave: starting it, keeping its outputs, and leaving it safely. */
#pragma once

#include "profibus/master.h"

/* Set the first two members, and leave the rest zero. Others may read all and change the outputs.
 */
typedef struct {
    Rd6DpSlave slave;
    Rd6DpPlan plan;

    gint64 search_until_us; /* the slave may not have found the baud rate before */
    gboolean running;
    gboolean answering; /* its latest cycle succeeded */
    guint starts;       /* counts the times that the outputs began at zero */
    GError *unfit;      /* why this slave is never started again */
    gboolean known;     /* `prm` is settled */
    Rd6Bytes prm;
    Rd6DpStartup startup;

    Rd6DpCycle cycle;
    gint64 inputs_us;
    Rd6Bytes diagnosis;
    gint64 diagnosis_us; /* 0 if it is out of date */
    guint steady_cycles;
    gint64 steady_since_us;
} Rd6DpCyclic;

/* Does nothing if the exchange is running. Else it starts the slave with outputs of zero, and
 * succeeds once the slave has proved to be what the plan expects. */
gboolean rd6_dp_cyclic_start(Rd6DpCyclic *cyclic, GError **error);

/* Starts the slave again with other parameters. If it refuses them, the former ones return. */
gboolean rd6_dp_cyclic_change_prm(Rd6DpCyclic *cyclic, const Rd6Bytes *prm, GError **error);

/* One cycle. It never starts the slave, so no output is ever sent to one that has restarted. */
gboolean rd6_dp_cyclic_turn(Rd6DpCyclic *cyclic, gboolean urgent, GError **error);

/* The slave's program looks at the outputs at its own pace, and its inputs lag. After a change
 * that it must not miss, `settle` cycles until it has had the time to see it. */
void rd6_dp_cyclic_note_change(Rd6DpCyclic *cyclic);
gboolean rd6_dp_cyclic_settle(Rd6DpCyclic *cyclic, GError **error);

gboolean rd6_dp_cyclic_read_diagnosis(Rd6DpCyclic *cyclic, gint64 max_age_us, GError **error);

/* Sets the outputs to zero and releases the slave; failing that, its watchdog does both. */
void rd6_dp_cyclic_finish(Rd6DpCyclic *cyclic);
