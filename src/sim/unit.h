/* One simulated RD6: its power, flash, alarms and status word. */
#pragma once

#include "port/port.h"
#include "sim/axis.h"
#include "sim/bootloader.h"
#include "sim/dp-state.h"
#include "sim/drive-state.h"
#include "sim/quirks.h"
#include "sim/truth.h"

typedef enum {
    RD6_SIM_MODEL_RD6,
    RD6_SIM_MODEL_RD5,
    RD6_SIM_MODEL_RD1XA, /* with a brake */
    RD6_SIM_MODEL_OTHER,
} Rd6SimModel;

/* What the axis was last told to do. */
typedef enum {
    RD6_SIM_JOB_NONE,
    RD6_SIM_JOB_JOG,
    RD6_SIM_JOB_STEP,
    RD6_SIM_JOB_POSITION,
} Rd6SimJob;

/* The values that a unit accepts, where they differ from the guide's. */
typedef struct {
    gboolean is_set;
    gint64 min, max;
} Rd6SimRange;

/* A time of exception 06, which begins once `writes_left` more writes are done. */
typedef struct {
    gint64 span_us, writes_left, until_us;
} Rd6SimBusy;

struct Rd6SimUnit {
    guint name;       /* its first node address, by which commands find it */
    Rd6Settings line; /* with its node */
    Rd6InterfaceCode code;
    Rd6SimModel model;
    gint64 delay_us, flash_pause_us, deaf_after_reply_us, status_lag_us;
    gboolean collides; /* it replies at the same time as another unit at its address */
    Rd6SimBusy busy;
    guint16 alarm_causes;
    gboolean quirks[RD6_SIM_N_QUIRKS];
    Rd6SimRange ranges[RD6_MAX_PARAMS];
    Rd6SimBootloader boot;

    /* Registers and counts. Position, motion and states are filled in on request. */
    Rd6SimTruth truth;

    gint64 time_us;
    gboolean powered;
    gint64 deaf_until_us;
    gint64 reply_end_us;
    gint64 last_message_us;
    guint16 obeyed; /* the control word in force, which is ours only under PC control */
    gboolean under_pc;
    gboolean plc_runs;

    Rd6SimAxis axis;
    Rd6SimJob job;
    gboolean reached;
    gboolean target_pending; /* it goes to the target as soon as Stop is lifted */
    gint64 start_shows_us;
    guint16 stale_states;
    gint64 stale_until_us;
    gint64 velocity_time_us;
    gint16 velocity_rpm;
    double warming_c;
    Rd6SimDpSlave slave;
    Rd6SimDrive drive;
    double spin_rpm; /* of a shaft that something else turns */
};

void rd6_sim_unit_init(Rd6SimUnit *unit, guint node, Rd6InterfaceCode code, gint64 time_us);

/* The other calls act at the time to which this has brought the unit. */
void rd6_sim_unit_advance(Rd6SimUnit *unit, gint64 time_us);

void rd6_sim_unit_set_power(Rd6SimUnit *unit, gboolean on);
/* Restarts the unit into the firmware that has just been stored. */
void rd6_sim_unit_start_firmware(Rd6SimUnit *unit);
void rd6_sim_unit_raise(Rd6SimUnit *unit, guint alarms);
void rd6_sim_unit_turn_to(Rd6SimUnit *unit, gint64 position);

/* Plans a motion that ends at `position`. */
void rd6_sim_unit_go(Rd6SimUnit *unit, Rd6SimJob job, gint64 position);
/* Hands the parameters to the position loop. */
void rd6_sim_unit_set_up_axis(Rd6SimUnit *unit);

/* The alarms that a reset cannot clear at the moment. */
guint rd6_sim_unit_alarm_causes(const Rd6SimUnit *unit);
Rd6ParamSet rd6_sim_unit_rejected(const Rd6SimUnit *unit);
gboolean rd6_sim_unit_is_doing(const Rd6SimUnit *unit, Rd6SimJob job);
gboolean rd6_sim_unit_is_hunting(const Rd6SimUnit *unit);
/* Only the Modbus variant has the quirks of the extra commands register. */
gboolean rd6_sim_unit_has_quirk(const Rd6SimUnit *unit, Rd6SimQuirk quirk);

gint64 rd6_sim_unit_position(const Rd6SimUnit *unit);
double rd6_sim_unit_shaft_at(const Rd6SimUnit *unit, gint64 position);
/* A stretch or speed of the shaft as the unit counts it: in pulses, and in its own direction. */
double rd6_sim_unit_pulses(const Rd6SimUnit *unit, double turns);
Rd6SimTruth rd6_sim_unit_truth(const Rd6SimUnit *unit);

/* What the motor draws, and so what warms it. */
double rd6_sim_unit_current_ma(const Rd6SimUnit *unit);
long rd6_sim_unit_motor_c(const Rd6SimUnit *unit);
long rd6_sim_unit_electronics_c(const Rd6SimUnit *unit);

guint32 rd6_sim_unit_wrong_list(const Rd6SimUnit *unit);
/* Stores a control word that has arrived, and counts its edges. */
void rd6_sim_unit_store_word(Rd6SimUnit *unit, guint word);
