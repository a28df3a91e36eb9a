/* How far one axis has come in a recipe. */
#pragma once

#include <glib.h>

typedef enum {
    RD6_AXIS_CHECKING,
    RD6_AXIS_WAITING,
    RD6_AXIS_MOVING,
    RD6_AXIS_ARRIVED,
    RD6_AXIS_NOT_MOVED, /* the run ended before its stage */
    RD6_AXIS_HALTED,    /* on its way, by Stop or because of another axis */
    RD6_AXIS_FAILED,    /* it ended the run, or its halt was not confirmed */
} Rd6AxisPhase;

typedef struct {
    Rd6AxisPhase phase;
    gint64 position;
    gboolean is_old; /* the connection is lost, so the axis may have moved since */
    double fraction; /* of the way, from 0 to 1 */
} Rd6AxisProgress;

const char *rd6_axis_phase_key(Rd6AxisPhase phase);   /* "arrived" */
const char *rd6_axis_phase_label(Rd6AxisPhase phase); /* translated */
