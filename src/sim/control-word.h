/* What a simulated unit does when its registers are written, and when its PLC commands it. */
#pragma once

#include "sim/unit.h"

/* What one request has written. */
typedef struct {
    Rd6Params before;
    gboolean target, preset;
    gboolean zeroes; /* by writing the preset, as on Profibus */
} Rd6SimWrite;

/* Acts on the registers in `truth` once a whole request has been stored there. */
void rd6_sim_control_obey(Rd6SimUnit *unit, const Rd6SimWrite *write);

/* The PLC resets the alarms and starts a move, or stops. Under PC control neither has an effect. */
void rd6_sim_control_plc_move(Rd6SimUnit *unit, gint32 target);
void rd6_sim_control_plc_stop(Rd6SimUnit *unit);
