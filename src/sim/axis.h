/* A simulated shaft: a trapezoidal plan, and a position loop that makes the motor follow it.
 * Everything is in turns and seconds, so no scaling or preset reaches it. */
#pragma once

#include <glib.h>

#define RD6_SIM_COUNTS_PER_TURN 4096

typedef enum {
    RD6_SIM_AXIS_STOPPED,
    RD6_SIM_AXIS_TRAVELLING, /* the plan heads for the goal */
    RD6_SIM_AXIS_BRAKING,    /* the plan slows down, to wherever that ends */
    RD6_SIM_AXIS_COASTING,   /* the motor is off and friction slows the load */
    RD6_SIM_AXIS_SETTLING,   /* the plan has ended and the shaft is catching up */
} Rd6SimAxisPhase;

typedef struct {
    double top_speed, acceleration, deceleration;
    double kp, ki; /* as in the registers */
    double window, max_error;
} Rd6SimAxisSetup;

/* A carriage between two hard stops. */
typedef struct {
    double pitch_mm; /* 0 if none is fitted; below 0 for a left-hand thread */
    double length_mm;
    double origin; /* the shaft with the carriage at the first stop */
    gboolean touching;
    guint touches;
} Rd6SimScrew;

typedef struct {
    Rd6SimAxisSetup setup;
    gboolean jammed;
    Rd6SimScrew screw;

    gint64 time_us;
    Rd6SimAxisPhase phase;
    double goal;
    double plan, plan_speed;
    double shaft, speed;
    double integral;
    double acceleration;
    gboolean saturated;
    gint64 in_window_since_us; /* of the goal; 0 while outside */
} Rd6SimAxis;

void rd6_sim_axis_go(Rd6SimAxis *axis, double goal);
void rd6_sim_axis_brake(Rd6SimAxis *axis);
void rd6_sim_axis_coast(Rd6SimAxis *axis);
void rd6_sim_axis_halt(Rd6SimAxis *axis);

/* From the first hard stop; 0 without a lead screw. */
double rd6_sim_axis_carriage_mm(const Rd6SimAxis *axis);
/* Keeps the carriage between the hard stops, and counts each new touch. */
void rd6_sim_axis_meet_stops(Rd6SimAxis *axis);

/* FALSE if the following error passed its maximum on the way, which has halted the axis. */
gboolean rd6_sim_axis_advance(Rd6SimAxis *axis, gint64 time_us);
