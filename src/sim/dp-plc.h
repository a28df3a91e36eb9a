/* A simulated PLC as the master of a Profibus line. Its project has the full modules with the
 * factory's values, and its program moves each axis to and fro. */
#pragma once

#include "sim/unit.h"

#define RD6_SIM_PLC_ADDRESS 2

/* Begin with all zero. */
typedef struct {
    gsize turn;
    struct {
        guint8 step, count_bits;
        gint64 since_us;
    } units[RD6_DP_BROADCAST];
} Rd6SimDpPlc;

/* Its next telegram: one for each unit in turn, and then the token. */
Rd6Telegram rd6_sim_dp_plc_next(Rd6SimDpPlc *plc, const Rd6SimUnit *units, gsize count,
                                gint64 now_us);
