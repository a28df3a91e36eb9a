#include "sim/axis.h"

#include <math.h>

#define STEP_US 1000
#define STEP_S (STEP_US / 1e6)

/* The loop is illustrative, since Lika publishes nothing about the real one. These figures damp it
 * critically at the factory gains. */
#define KP_PER_S 0.75
#define KI_PER_S2 0.01 /* times Ki squared: gentle at the factory's 10, unruly at 1000 */
#define FEED_FORWARD 0.5
#define MOTOR_LAG_S 0.004
#define INTEGRAL_LEAK_S 0.15
#define MOTOR_TOP_SPEED 60.0
#define COAST_S 0.012
#define FRICTION 25.0 /* turns a second, lost each second */

/* Friction holds a shaft that passes its goal this slowly, so every move ends exactly. */
#define CAPTURE_DISTANCE (0.5 / RD6_SIM_COUNTS_PER_TURN)
#define CAPTURE_SPEED (2 * CAPTURE_DISTANCE / STEP_S)

#define TOUCH_MM 1e-6
#define STEADY 1e-7 /* turns a second */

void rd6_sim_axis_go(Rd6SimAxis *axis, double goal)
{
    axis->goal = goal;
    axis->phase = RD6_SIM_AXIS_TRAVELLING;
    axis->in_window_since_us = 0;
}

void rd6_sim_axis_brake(Rd6SimAxis *axis)
{
    if (axis->phase != RD6_SIM_AXIS_STOPPED)
        axis->phase = RD6_SIM_AXIS_BRAKING;
}

void rd6_sim_axis_coast(Rd6SimAxis *axis)
{
    double speed = axis->speed;

    rd6_sim_axis_halt(axis);
    if (speed != 0) {
        axis->speed = axis->plan_speed = speed;
        axis->phase = RD6_SIM_AXIS_COASTING;
    }
}

void rd6_sim_axis_halt(Rd6SimAxis *axis)
{
    axis->phase = RD6_SIM_AXIS_STOPPED;
    axis->plan = axis->shaft;
    axis->plan_speed = axis->speed = axis->integral = axis->acceleration = 0;
    axis->saturated = FALSE;
}

double rd6_sim_axis_carriage_mm(const Rd6SimAxis *axis)
{
    return (axis->shaft - axis->screw.origin) * axis->screw.pitch_mm;
}

void rd6_sim_axis_meet_stops(Rd6SimAxis *axis)
{
    Rd6SimScrew *screw = &axis->screw;
    double carriage_mm = rd6_sim_axis_carriage_mm(axis);
    gboolean touching = screw->pitch_mm != 0 &&
                        (carriage_mm < TOUCH_MM || carriage_mm > screw->length_mm - TOUCH_MM);

    if (touching && (carriage_mm < 0 || carriage_mm > screw->length_mm)) {
        axis->shaft = screw->origin + CLAMP(carriage_mm, 0, screw->length_mm) / screw->pitch_mm;
        axis->speed = 0;
        axis->saturated = TRUE;
    }
    screw->touches += touching && !screw->touching;
    screw->touching = touching;
}

static void plan_travel(Rd6SimAxis *axis)
{
    const Rd6SimAxisSetup *setup = &axis->setup;
    double direction = axis->goal >= axis->plan ? 1 : -1;
    double distance = fabs(axis->goal - axis->plan);
    double speed = axis->plan_speed * direction;
    double loss = setup->deceleration * STEP_S;
    /* The speed from which whole steps of braking cover just this distance. */
    double brakeable = sqrt(loss * loss / 4 + 2 * setup->deceleration * distance) - loss / 2;
    double wanted = MIN(brakeable, setup->top_speed);

    if (speed < 0)
        speed = MIN(speed + loss, 0);
    else if (speed > wanted)
        speed = MAX(speed - loss * 1.001, wanted); /* rounding must not carry it past the goal */
    else
        speed = MIN(speed + setup->acceleration * STEP_S, wanted);

    axis->plan_speed = speed * direction;
    axis->plan += axis->plan_speed * STEP_S;
    if (speed * STEP_S >= distance - 1e-9 && speed <= 2 * loss) {
        axis->plan = axis->goal;
        axis->plan_speed = 0;
        axis->phase = RD6_SIM_AXIS_SETTLING;
    }
}

static void plan_braking(Rd6SimAxis *axis)
{
    double speed = fabs(axis->plan_speed) - axis->setup.deceleration * STEP_S;

    if (speed > 0) {
        axis->plan_speed = copysign(speed, axis->plan_speed);
        axis->plan += axis->plan_speed * STEP_S;
        return;
    }
    /* The lag is given up, or a jammed axis would leap ahead when freed, long after its Stop. */
    axis->plan = axis->shaft + axis->speed * COAST_S;
    axis->plan_speed = axis->integral = 0;
    axis->phase = RD6_SIM_AXIS_SETTLING;
    if (axis->setup.kp == 0)
        rd6_sim_axis_halt(axis);
}

static void coast(Rd6SimAxis *axis)
{
    double speed = fabs(axis->speed) - FRICTION * STEP_S;

    if (speed <= 0 || axis->jammed) {
        rd6_sim_axis_halt(axis);
        return;
    }
    axis->speed = axis->plan_speed = copysign(speed, axis->speed);
    axis->shaft += axis->speed * STEP_S;
    rd6_sim_axis_meet_stops(axis);
    axis->plan = axis->shaft;
}

/* Returns whether the loop has come to a balance, in which further steps change nothing. */
static gboolean follow_plan(Rd6SimAxis *axis)
{
    double error = axis->plan - axis->shaft;
    double ki = axis->setup.ki * axis->setup.ki * KI_PER_S2;
    double growth = (ki * error - axis->integral / INTEGRAL_LEAK_S) * STEP_S;
    double demand =
        FEED_FORWARD * axis->plan_speed + axis->setup.kp * KP_PER_S * error + axis->integral;
    double possible = CLAMP(demand, -MOTOR_TOP_SPEED, MOTOR_TOP_SPEED);
    double gain = axis->jammed ? -axis->speed : (possible - axis->speed) * STEP_S / MOTOR_LAG_S;

    axis->saturated = axis->jammed || possible != demand;
    if (axis->saturated)
        growth = 0;
    axis->integral += growth;
    axis->speed += gain;
    axis->acceleration = gain / STEP_S;
    axis->shaft += axis->speed * STEP_S;
    rd6_sim_axis_meet_stops(axis);
    /* A skipped stretch could pass a hard stop. */
    return axis->screw.pitch_mm == 0 && fabs(growth) < STEADY && fabs(gain) < STEADY &&
           fabs(axis->speed - axis->plan_speed) < 100 * STEADY;
}

/* Passes in one go over a stretch at constant speed, so that long moves cost no more than short. */
static void skip_steady_steps(Rd6SimAxis *axis, gint64 time_us)
{
    double steps = floor((double)(time_us - axis->time_us) / STEP_US);
    double speed = axis->plan_speed;

    if (axis->phase == RD6_SIM_AXIS_TRAVELLING && fabs(speed) == axis->setup.top_speed) {
        double ahead = (axis->goal - axis->plan) * copysign(1, speed);
        double reserve = speed * speed / (2 * axis->setup.deceleration) + axis->setup.window;
        steps = MIN(steps, floor((ahead - reserve) / fabs(speed * STEP_S)) - 2);
    } else if (axis->phase != RD6_SIM_AXIS_SETTLING) {
        return;
    }
    if (steps <= 0)
        return;
    axis->plan += speed * STEP_S * steps;
    axis->shaft += speed * STEP_S * steps;
    axis->time_us += (gint64)steps * STEP_US;
}

static void watch_window(Rd6SimAxis *axis)
{
    if (fabs(axis->goal - axis->shaft) > axis->setup.window)
        axis->in_window_since_us = 0;
    else if (axis->in_window_since_us == 0)
        axis->in_window_since_us = axis->time_us;
}

gboolean rd6_sim_axis_advance(Rd6SimAxis *axis, gint64 time_us)
{
    gboolean followed = TRUE;

    while (axis->phase != RD6_SIM_AXIS_STOPPED && axis->time_us + STEP_US <= time_us) {
        axis->time_us += STEP_US;
        if (axis->phase == RD6_SIM_AXIS_COASTING) {
            coast(axis);
            continue;
        }
        if (axis->phase == RD6_SIM_AXIS_TRAVELLING)
            plan_travel(axis);
        else if (axis->phase == RD6_SIM_AXIS_BRAKING)
            plan_braking(axis);

        gboolean steady = follow_plan(axis);
        double error = fabs(axis->plan - axis->shaft);
        if (error > axis->setup.max_error) {
            followed = FALSE;
            rd6_sim_axis_halt(axis);
        } else if (axis->phase == RD6_SIM_AXIS_SETTLING && error <= CAPTURE_DISTANCE &&
                   fabs(axis->speed) <= CAPTURE_SPEED) {
            axis->shaft = axis->plan;
            rd6_sim_axis_halt(axis);
        }
        watch_window(axis);
        if (steady)
            skip_steady_steps(axis, time_us);
    }
    if (axis->phase == RD6_SIM_AXIS_STOPPED) {
        watch_window(axis);
        axis->time_us = MAX(axis->time_us, time_us);
    }
    return followed;
}
