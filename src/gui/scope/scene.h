/* Everything that one picture of the scope shows. */
#pragma once

#include "record/axis.h"
#include "record/capture.h"
#include "record/view.h"

/* Bits of a set of lanes, after one for each Rd6LaneId. */
enum {
    RD6_SHOW_STATES = 1 << RD6_N_LANES,
    RD6_SHOW_MORE_STATES = RD6_SHOW_STATES << 1,
    RD6_SHOW_ALARMS = RD6_SHOW_STATES << 2,
    RD6_SHOW_ALL = (RD6_SHOW_ALARMS << 1) - 1,
};

typedef struct {
    const Rd6Trace *trace;
    Rd6View view;
    Rd6Scale scale;
    guint lanes;
    gboolean is_dark;
    const Rd6Model *model;    /* which names the states and alarms */
    const char *title, *note; /* may be NULL, as may all pointers below */

    const Rd6Capture *capture; /* of `trace`: the axis counts from its zero, and not by the clock */
    const Rd6Capture *overlay; /* laid under `capture`, zero on zero and origin on origin */
    const Rd6Sample *shown;    /* whose values are shown in the legends */
    gint64 pointer_us;         /* 0 if the pointer is elsewhere */
    gboolean is_silent;        /* what follows the last sample is a gap */
} Rd6Scene;
