/* The true state of a simulated unit, by which tests judge the product. */
#pragma once

#include "model/bits.h"
#include "model/identity.h"

/* Faults on the line do not affect it. The counts survive a power cycle. */
typedef struct {
    gint32 position;
    gboolean moving;
    gint64 shaft;       /* in 1/4096 turns, which no preset or scaling changes */
    double carriage_mm; /* from the first hard stop of a lead screw */
    guint hard_stop_touches;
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
    guint64 foreign_bytes;      /* sent outside any valid request of function 03, 04, 06 or 16 */
    guint64 start_ups;          /* Set_Prm requests on Profibus */
    guint64 miscounts; /* new Profibus requests whose frame count bit marked them as retries */
    gboolean has_firmware;
    guint16 firmware;  /* its version, as in the register */
    guint image_bytes; /* that the latest transfer stored */
} Rd6SimTruth;
