/* What a simulated unit holds when it is a Unidrive. */
#pragma once

#include <glib.h>

#define RD6_SIM_DRIVE_PARAMS 64

typedef struct {
    gboolean is_fitted;
    gboolean is_open_loop; /* and so has no 7.26 */
    gboolean is_locked;    /* it refuses every write */
    gboolean is_steady;    /* else the input voltage swings slowly */
    double input_v, full_scale_v;
    gint64 digits[RD6_SIM_DRIVE_PARAMS]; /* of each value, without its point */
} Rd6SimDrive;
