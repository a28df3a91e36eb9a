#include "sim/unit.h"

#include <math.h>

#define BOOT_US RD6_MS(300)
#define STALE_US RD6_MS(60)
#define THERMAL_LAG_US 600e6
#define ARRIVAL_STATES (RD6_STATE_IN_POSITION | RD6_STATE_TARGET_REACHED)

/* A value out of range has halted the axis, but must not divide by zero meanwhile. */
static double usable(const Rd6SimUnit *unit, Rd6ParamId id)
{
    const Rd6Param *param = rd6_param(id);

    return (double)CLAMP(unit->truth.params.value[id], param->min, param->max);
}

double rd6_sim_unit_pulses(const Rd6SimUnit *unit, double turns)
{
    double pulses = turns * usable(unit, RD6_PARAM_DISTANCE_PER_REVOLUTION);

    return unit->truth.params.value[RD6_PARAM_CODE_SEQUENCE] == 1 ? -pulses : pulses;
}

static gint64 position_of(const Rd6SimUnit *unit)
{
    return llround(rd6_sim_unit_pulses(unit, unit->axis.shaft)) -
           unit->truth.params.value[RD6_PARAM_OFFSET];
}

static double shaft_at(const Rd6SimUnit *unit, gint64 position)
{
    return (double)(position + unit->truth.params.value[RD6_PARAM_OFFSET]) /
           rd6_sim_unit_pulses(unit, 1);
}

static gboolean is_busy(const Rd6SimUnit *unit)
{
    return unit->axis.phase != RD6_SIM_AXIS_STANDING;
}

static gboolean is_doing(const Rd6SimUnit *unit, Rd6SimJob job)
{
    return unit->job == job && is_busy(unit);
}

static gboolean is_enabled(const Rd6SimUnit *unit)
{
    return unit->truth.alarms == 0 &&
           (is_busy(unit) || !(unit->obeyed & RD6_CONTROL_RELEASE_TORQUE));
}

static void set_up_axis(Rd6SimUnit *unit)
{
    double scaling = usable(unit, RD6_PARAM_DISTANCE_PER_REVOLUTION);
    gboolean positioning = unit->job == RD6_SIM_JOB_POSITION;

    unit->axis.setup = (Rd6SimAxisSetup){
        .top_speed = usable(unit, positioning ? RD6_PARAM_WORK_SPEED : RD6_PARAM_JOG_SPEED) / 60,
        .acceleration = usable(unit, RD6_PARAM_ACCELERATION),
        .deceleration = usable(unit, RD6_PARAM_DECELERATION),
        .kp = usable(unit, RD6_PARAM_KP),
        .ki = usable(unit, RD6_PARAM_KI),
        .window = (usable(unit, RD6_PARAM_POSITION_WINDOW) + 0.5) / scaling,
        .max_error = (usable(unit, RD6_PARAM_MAX_FOLLOWING_ERROR) + 0.5) / scaling,
    };
}

static guint arrival_states(const Rd6SimUnit *unit)
{
    gint64 since_us = unit->axis.in_window_since_us;
    gint64 wait_us = RD6_MS(unit->truth.params.value[RD6_PARAM_POSITION_WINDOW_TIME]);
    gboolean in_position =
        unit->job == RD6_SIM_JOB_POSITION && since_us != 0 && unit->time_us - since_us >= wait_us;

    return (unit->time_us < unit->stale_until_us ? unit->stale_states : 0) |
           (in_position ? RD6_STATE_IN_POSITION : 0) |
           (unit->reached ? RD6_STATE_TARGET_REACHED : 0);
}

Rd6SimTruth rd6_sim_unit_truth(const Rd6SimUnit *unit)
{
    Rd6SimTruth truth = unit->truth;
    Rd6Limits limits = rd6_params_limits(&truth.params);

    truth.has_firmware = unit->boot.has_firmware;
    truth.firmware = unit->boot.version;
    truth.image_bytes = unit->boot.flash->len;
    truth.position = (gint32)position_of(unit);
    truth.moving = is_busy(unit) && !unit->axis.jammed;
    truth.shaft = llround(unit->axis.shaft * RD6_SIM_COUNTS_PER_TURN);
    truth.states =
        (guint16)(arrival_states(unit) | (is_enabled(unit) ? RD6_STATE_DRIVE_ENABLED : 0) |
                  (truth.position >= limits.positive ? RD6_STATE_LIMIT_POSITIVE : 0) |
                  (truth.position <= limits.negative ? RD6_STATE_LIMIT_NEGATIVE : 0) |
                  (truth.alarms != 0 ? RD6_STATE_ALARM : 0) |
                  (truth.moving ? RD6_STATE_RUNNING : 0) |
                  (is_busy(unit) ? RD6_STATE_EXECUTING : 0) |
                  (unit->axis.saturated ? RD6_STATE_PWM_SATURATION : 0));
    if (unit->time_us < unit->start_shows_us)
        truth.states &= (guint16) ~(RD6_STATE_RUNNING | RD6_STATE_EXECUTING);
    return truth;
}

double rd6_sim_unit_current_ma(const Rd6SimUnit *unit)
{
    const double limit_ma = 6500;

    if (!is_enabled(unit))
        return 0;
    if (unit->axis.saturated)
        return limit_ma;
    return MIN(180 + 25 * fabs(unit->axis.speed) + 45 * fabs(unit->axis.acceleration), limit_ma);
}

void rd6_sim_unit_raise(Rd6SimUnit *unit, guint alarms)
{
    if (alarms == 0)
        return;
    unit->truth.alarms |= (guint16)(alarms | RD6_ALARM_EMERGENCY);
    if (is_busy(unit))
        unit->job = RD6_SIM_JOB_NONE;
    rd6_sim_axis_halt(&unit->axis);
}

static guint standing_causes(const Rd6SimUnit *unit)
{
    return unit->alarm_causes |
           (rd6_params_invalid(&unit->truth.params) != 0 ? RD6_ALARM_MACHINE_DATA : 0) |
           (unit->obeyed & RD6_CONTROL_NO_EMERGENCY ? 0 : RD6_ALARM_EMERGENCY);
}

static void run_until(Rd6SimUnit *unit, gint64 time_us)
{
    gboolean was_busy = is_busy(unit);

    if (time_us <= unit->time_us)
        return;
    if (!rd6_sim_axis_advance(&unit->axis, time_us)) {
        unit->job = RD6_SIM_JOB_NONE;
        rd6_sim_unit_raise(unit, RD6_ALARM_FOLLOWING);
    }
    if (was_busy && unit->job == RD6_SIM_JOB_POSITION && unit->axis.in_window_since_us != 0)
        unit->reached = TRUE;

    double final_warming_c = rd6_sim_unit_current_ma(unit) / 110;
    unit->warming_c += (unit->warming_c - final_warming_c) *
                       expm1((double)(unit->time_us - time_us) / THERMAL_LAG_US);
    unit->time_us = time_us;
}

static void run_with_watchdog_until(Rd6SimUnit *unit, gint64 time_us)
{
    gint64 bite_us = unit->last_message_us + RD6_MS(RD6_WATCHDOG_MS);

    if ((unit->obeyed & RD6_CONTROL_WATCHDOG) && bite_us <= time_us) {
        run_until(unit, bite_us);
        rd6_sim_unit_raise(unit, RD6_ALARM_WATCHDOG);
    }
    run_until(unit, time_us);
}

void rd6_sim_unit_advance(Rd6SimUnit *unit, gint64 time_us)
{
    gint64 seconds = (time_us - unit->velocity_time_us) / G_USEC_PER_SEC;

    if (seconds > 0) {
        unit->velocity_time_us += seconds * G_USEC_PER_SEC;
        run_with_watchdog_until(unit, unit->velocity_time_us);
        unit->velocity_rpm =
            (gint16)lround(unit->axis.speed * copysign(60, rd6_sim_unit_pulses(unit, 1)));
    }
    run_with_watchdog_until(unit, time_us);
}

static void forget_job(Rd6SimUnit *unit)
{
    unit->job = RD6_SIM_JOB_NONE;
    unit->reached = unit->interrupted = FALSE;
    unit->stale_until_us = 0;
}

void rd6_sim_unit_set_power(Rd6SimUnit *unit, gboolean on)
{
    Rd6SimTruth *truth = &unit->truth;

    if (on == unit->powered)
        return;
    unit->powered = on;
    unit->deaf_until_us = unit->time_us + BOOT_US;
    rd6_sim_bootloader_set_power(&unit->boot, on, unit->deaf_until_us);
    unit->velocity_time_us = unit->time_us;
    unit->velocity_rpm = 0;
    truth->params = truth->flash;
    truth->alarms = truth->extra_commands = truth->control_word = unit->obeyed = 0;
    truth->target = 0;
    forget_job(unit);
    set_up_axis(unit);
    rd6_sim_unit_raise(unit, standing_causes(unit));
}

void rd6_sim_unit_start_firmware(Rd6SimUnit *unit)
{
    /* One default differs, so that even a unit with the factory's values has something to lose. */
    if (unit->boot.loses_params) {
        unit->truth.flash = rd6_params_factory();
        unit->truth.flash.value[RD6_PARAM_JOG_SPEED] /= 2;
    }
    unit->boot.has_firmware = TRUE;
    rd6_sim_unit_set_power(unit, FALSE);
    rd6_sim_unit_set_power(unit, TRUE);
    unit->boot.state = RD6_SIM_BOOT_IDLE;
}

void rd6_sim_unit_init(Rd6SimUnit *unit, guint node, Rd6InterfaceCode code, gint64 time_us)
{
    *unit = (Rd6SimUnit){.line = RD6_SETTINGS_FACTORY, .code = code, .time_us = time_us};
    unit->line.node = node;
    unit->axis.time_us = time_us;
    unit->truth.flash = rd6_params_factory();
    rd6_sim_bootloader_init(&unit->boot);
    rd6_sim_unit_set_power(unit, TRUE);
    unit->deaf_until_us = 0;
}

void rd6_sim_unit_turn_to(Rd6SimUnit *unit, gint64 position)
{
    forget_job(unit);
    unit->axis.shaft = shaft_at(unit, position);
    rd6_sim_axis_halt(&unit->axis);
}

static void go(Rd6SimUnit *unit, Rd6SimJob job, gint64 position)
{
    guint left_over = arrival_states(unit) & ARRIVAL_STATES;

    forget_job(unit);
    unit->stale_states = (guint16)left_over;
    unit->stale_until_us = unit->time_us + MAX(STALE_US, unit->quirks.status_lag_us);
    if (!is_busy(unit))
        unit->start_shows_us = unit->time_us + unit->quirks.status_lag_us;
    unit->job = job;
    set_up_axis(unit);
    rd6_sim_axis_go(&unit->axis, shaft_at(unit, position));
}

static void brake(Rd6SimUnit *unit)
{
    if (!is_busy(unit) || unit->job == RD6_SIM_JOB_NONE)
        return;
    unit->job = RD6_SIM_JOB_NONE;
    rd6_sim_axis_brake(&unit->axis);
}

static void go_to_target(Rd6SimUnit *unit)
{
    if (rd6_params_check_target(&unit->truth.params, unit->truth.target, NULL))
        go(unit, RD6_SIM_JOB_POSITION, unit->truth.target);
    else
        rd6_sim_unit_raise(unit, RD6_ALARM_TARGET);
}

/* Beyond a limit switch, only the way back is open. */
static void jog(Rd6SimUnit *unit, Rd6SimJob job, gboolean positive)
{
    Rd6Limits limits = rd6_params_limits(&unit->truth.params);
    gint64 position = position_of(unit);
    gint64 reach = job == RD6_SIM_JOB_STEP ? unit->truth.params.value[RD6_PARAM_JOG_STEP_LENGTH]
                                           : (gint64)G_MAXUINT32;
    gint64 end =
        positive ? MIN(position + reach, limits.positive) : MAX(position - reach, limits.negative);

    if (positive ? end <= position : end >= position)
        brake(unit);
    else if (!is_doing(unit, job) || unit->axis.goal != shaft_at(unit, end))
        go(unit, job, end);
}

static void obey_motion(Rd6SimUnit *unit, guint rising, gboolean target_written)
{
    guint jogs = unit->obeyed & RD6_CONTROL_JOG;
    gboolean incremental = (unit->obeyed & RD6_CONTROL_INCREMENTAL) != 0;
    gboolean positioning = is_doing(unit, RD6_SIM_JOB_POSITION);

    if (!(unit->obeyed & RD6_CONTROL_RUN) || (jogs == RD6_CONTROL_JOG && !positioning)) {
        unit->interrupted |= positioning;
        brake(unit);
        return;
    }
    if (unit->interrupted && unit->quirks.resumes) {
        go_to_target(unit);
        return;
    }
    if (is_doing(unit, RD6_SIM_JOB_JOG) && (jogs == 0 || incremental))
        brake(unit);
    if (is_doing(unit, RD6_SIM_JOB_STEP))
        return;
    if (positioning) {
        if (target_written || (rising & RD6_CONTROL_START))
            go_to_target(unit);
    } else if (jogs != 0 && !incremental) {
        jog(unit, RD6_SIM_JOB_JOG, jogs == RD6_CONTROL_JOG_POSITIVE);
    } else if (rising & jogs) {
        jog(unit, RD6_SIM_JOB_STEP, jogs == RD6_CONTROL_JOG_POSITIVE);
    } else if (rising & RD6_CONTROL_START) {
        go_to_target(unit);
    }
}

static void obey_flash(Rd6SimUnit *unit, guint rising)
{
    Rd6Params *params = &unit->truth.params;

    if (!(rising & (RD6_CONTROL_SAVE | RD6_CONTROL_DEFAULTS | RD6_CONTROL_PRESET)))
        return;
    if (rising & RD6_CONTROL_DEFAULTS)
        *params = rd6_params_factory();
    if (rising & RD6_CONTROL_PRESET)
        params->value[RD6_PARAM_OFFSET] += position_of(unit) - params->value[RD6_PARAM_PRESET];
    unit->truth.flash = *params;
    unit->deaf_until_us = unit->time_us + unit->flash_pause_us;
    unit->last_message_us = unit->deaf_until_us;
}

void rd6_sim_unit_obey(Rd6SimUnit *unit, gboolean target_written)
{
    /* Without PC control the word is that of a PLC which holds the axis as it finds it. */
    guint16 word = unit->truth.extra_commands & RD6_EXTRA_PC_CONTROL
                       ? unit->truth.control_word
                       : unit->obeyed & (RD6_CONTROL_NO_EMERGENCY | RD6_CONTROL_RELEASE_TORQUE);
    guint rising = word & ~unit->obeyed;

    unit->obeyed = word;
    obey_flash(unit, rising);
    set_up_axis(unit);
    if (rising & RD6_CONTROL_RESET) {
        guint kept = unit->truth.alarms & RD6_ALARMS_PERMANENT;
        unit->truth.alarms = 0;
        unit->reached = FALSE;
        rd6_sim_unit_raise(unit, kept);
    }
    rd6_sim_unit_raise(unit, standing_causes(unit));
    if (unit->truth.alarms == 0)
        obey_motion(unit, rising, target_written);
}
