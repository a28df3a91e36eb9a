/* One simulated RD6: its power, flash, alarms, and what it does on each bit of the control word. */
#pragma once

#include "sim/axis.h"
#include "sim/bootloader.h"
#include "sim/sim.h"

typedef enum {
    RD6_SIM_MODEL_RD6,
    RD6_SIM_MODEL_RD5,
    RD6_SIM_MODEL_OTHER,
} Rd6SimModel;

/* What the axis was last told to do. */
typedef enum {
    RD6_SIM_JOB_NONE,
    RD6_SIM_JOB_JOG,
    RD6_SIM_JOB_STEP,
    RD6_SIM_JOB_POSITION,
} Rd6SimJob;

typedef struct {
    Rd6Settings line; /* with its node */
    Rd6InterfaceCode code;
    Rd6SimModel model;
    gint64 delay_us, flash_pause_us;
    guint16 alarm_causes;
    Rd6SimQuirks quirks;
    Rd6SimBootloader boot;

    /* Registers and counts. Position, motion and states are filled in on request. */
    Rd6SimTruth truth;

    gint64 time_us;
    gboolean powered;
    gint64 deaf_until_us;
    gint64 reply_end_us;
    gint64 last_message_us;
    guint16 obeyed; /* the control word in force, which is ours only under PC control */

    Rd6SimAxis axis;
    Rd6SimJob job;
    gboolean reached;
    gboolean interrupted; /* by Stop, during positioning */
    gint64 start_shows_us;
    guint16 stale_states;
    gint64 stale_until_us;
    gint64 velocity_time_us;
    gint16 velocity_rpm;
    double warming_c;
} Rd6SimUnit;

void rd6_sim_unit_init(Rd6SimUnit *unit, guint node, Rd6InterfaceCode code, gint64 time_us);

/* The other calls act at the time to which this has brought the unit. */
void rd6_sim_unit_advance(Rd6SimUnit *unit, gint64 time_us);

void rd6_sim_unit_set_power(Rd6SimUnit *unit, gboolean on);
/* Restarts the unit into the firmware that has just been stored. */
void rd6_sim_unit_start_firmware(Rd6SimUnit *unit);
void rd6_sim_unit_raise(Rd6SimUnit *unit, guint alarms);
void rd6_sim_unit_turn_to(Rd6SimUnit *unit, gint64 position);

/* Acts on the registers in `truth` once a whole request has been stored there. */
void rd6_sim_unit_obey(Rd6SimUnit *unit, gboolean target_written);

/* A stretch or speed of the shaft as the unit counts it: in pulses, and in its own direction. */
double rd6_sim_unit_pulses(const Rd6SimUnit *unit, double turns);
Rd6SimTruth rd6_sim_unit_truth(const Rd6SimUnit *unit);

/* What the motor draws, and so what warms it. */
double rd6_sim_unit_current_ma(const Rd6SimUnit *unit);
