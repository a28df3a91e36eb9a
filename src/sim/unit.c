#include "sim/unit.h"

#include "model/rd6.h"

#include <math.h>

#define BOOT_US RD6_MS(300)
#define STALE_US RD6_MS(60)
#define THERMAL_LAG_US 600e6
#define ARRIVAL_STATES (RD6_STATE_IN_POSITION | RD6_STATE_TARGET_REACHED)

/* A value out of range has halted the axis, but must not divide by zero meanwhile. */
static double clamped_value(const Rd6SimUnit *unit, Rd6ParamRole role)
{
    Rd6ParamId id = rd6_param_id(unit->truth.params.model, role);
    const Rd6Param *param = rd6_param(unit->truth.params.model, id);
    gint64 max = MAX(param->max, unit->ranges[id].max);

    return (double)CLAMP(unit->truth.params.value[id], param->min, max);
}

gboolean rd6_sim_unit_has_quirk(const Rd6SimUnit *unit, Rd6SimQuirk quirk)
{
    gboolean of_extra =
        quirk >= RD6_SIM_QUIRK_EXTRA_IGNORED && quirk <= RD6_SIM_QUIRK_EXTRA_REFUSED;

    return unit->quirks[quirk] && (!of_extra || unit->code == RD6_INTERFACE_MODBUS);
}

Rd6ParamSet rd6_sim_unit_rejected(const Rd6SimUnit *unit)
{
    Rd6ParamSet rejected = rd6_params_invalid(&unit->truth.params);

    for (Rd6ParamId id = 0; id < unit->truth.params.model->n_params; id++) {
        const Rd6SimRange *range = &unit->ranges[id];
        gint64 value = unit->truth.params.value[id];
        if (range->is_set && value >= range->min && value <= range->max)
            rejected &= ~RD6_PARAM_BIT(id);
        else if (range->is_set)
            rejected |= RD6_PARAM_BIT(id);
    }
    return rejected;
}

double rd6_sim_unit_pulses(const Rd6SimUnit *unit, double turns)
{
    double pulses = turns * clamped_value(unit, RD6_ROLE_SCALING);

    return rd6_params_get(&unit->truth.params, RD6_ROLE_DIRECTION) == 1 ? -pulses : pulses;
}

gint64 rd6_sim_unit_position(const Rd6SimUnit *unit)
{
    return llround(rd6_sim_unit_pulses(unit, unit->axis.shaft)) -
           rd6_params_get(&unit->truth.params, RD6_ROLE_OFFSET);
}

double rd6_sim_unit_shaft_at(const Rd6SimUnit *unit, gint64 position)
{
    return (double)(position + rd6_params_get(&unit->truth.params, RD6_ROLE_OFFSET)) /
           rd6_sim_unit_pulses(unit, 1);
}

static gboolean is_busy(const Rd6SimUnit *unit)
{
    return unit->axis.phase != RD6_SIM_AXIS_STOPPED;
}

gboolean rd6_sim_unit_is_doing(const Rd6SimUnit *unit, Rd6SimJob job)
{
    return unit->job == job && is_busy(unit);
}

static gboolean is_enabled(const Rd6SimUnit *unit)
{
    gboolean holds = !(unit->obeyed & RD6_CONTROL_RELEASE_TORQUE) &&
                     !unit->quirks[RD6_SIM_QUIRK_DISABLED_AT_REST];

    return unit->truth.alarms == 0 && (is_busy(unit) || holds);
}

gboolean rd6_sim_unit_is_hunting(const Rd6SimUnit *unit)
{
    return unit->quirks[RD6_SIM_QUIRK_HUNTS] && is_enabled(unit) && !is_busy(unit);
}

/* The simulated loop is tuned for the RD6's factory gains, which stand for each model's own. */
static double gain(const Rd6SimUnit *unit, Rd6ParamRole role)
{
    Rd6Params own = rd6_params_factory(unit->truth.params.model);
    Rd6Params rd6 = rd6_params_factory(&rd6_model_rd6);

    return clamped_value(unit, role) * (double)rd6_params_get(&rd6, role) /
           (double)rd6_params_get(&own, role);
}

void rd6_sim_unit_set_up_axis(Rd6SimUnit *unit)
{
    const Rd6Model *model = unit->truth.params.model;
    double scaling = clamped_value(unit, RD6_ROLE_SCALING);
    double per_turn = model->speeds_in_pulses ? scaling : 1;
    Rd6ParamRole speed =
        unit->job == RD6_SIM_JOB_POSITION ? RD6_ROLE_WORK_SPEED : RD6_ROLE_JOG_SPEED;

    if (!rd6_model_can(model, RD6_CAN_MOVE, NULL))
        return;
    unit->axis.setup = (Rd6SimAxisSetup){
        .top_speed = clamped_value(unit, speed) / (model->speeds_in_pulses ? scaling : 60),
        .acceleration = clamped_value(unit, RD6_ROLE_ACCELERATION) / per_turn,
        .deceleration = clamped_value(unit, RD6_ROLE_DECELERATION) / per_turn,
        .kp = gain(unit, RD6_ROLE_KP),
        .ki = gain(unit, RD6_ROLE_KI),
        .window = (clamped_value(unit, RD6_ROLE_WINDOW) + 0.5) / scaling,
        .max_error = (clamped_value(unit, RD6_ROLE_MAX_FOLLOWING_ERROR) + 0.5) / scaling,
    };
}

static guint arrival_states(const Rd6SimUnit *unit)
{
    gint64 since_us = unit->axis.in_window_since_us;
    gint64 wait_us = RD6_MS(rd6_params_get(&unit->truth.params, RD6_ROLE_WINDOW_TIME));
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
    truth.position = (gint32)rd6_sim_unit_position(unit);
    truth.moving = is_busy(unit) && !unit->axis.jammed;
    truth.shaft = llround(unit->axis.shaft * RD6_SIM_COUNTS_PER_TURN);
    truth.carriage_mm = rd6_sim_axis_carriage_mm(&unit->axis);
    truth.hard_stop_touches = unit->axis.screw.touches;
    truth.states =
        (guint16)(arrival_states(unit) | (is_enabled(unit) ? RD6_STATE_DRIVE_ENABLED : 0) |
                  (truth.position >= limits.positive ? RD6_STATE_LIMIT_POSITIVE : 0) |
                  (truth.position <= limits.negative ? RD6_STATE_LIMIT_NEGATIVE : 0) |
                  (truth.alarms != 0 ? RD6_STATE_ALARM : 0) |
                  (truth.moving ? RD6_STATE_RUNNING : 0) |
                  (is_busy(unit) ? RD6_STATE_EXECUTING : 0) |
                  (unit->axis.saturated ? RD6_STATE_PWM_SATURATION : 0));
    if (unit->time_us < unit->start_shows_us ||
        (unit->quirks[RD6_SIM_QUIRK_COASTS] && unit->job == RD6_SIM_JOB_NONE))
        truth.states &= (guint16) ~(RD6_STATE_RUNNING | RD6_STATE_EXECUTING);
    if (rd6_sim_unit_is_hunting(unit))
        truth.states |= RD6_STATE_RUNNING;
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
    if (rd6_sim_unit_is_doing(unit, RD6_SIM_JOB_POSITION))
        unit->target_pending = unit->quirks[RD6_SIM_QUIRK_RESUMES];
    if (is_busy(unit))
        unit->job = RD6_SIM_JOB_NONE;
    if (unit->quirks[RD6_SIM_QUIRK_COASTS])
        rd6_sim_axis_coast(&unit->axis);
    else
        rd6_sim_axis_halt(&unit->axis);
}

guint rd6_sim_unit_alarm_causes(const Rd6SimUnit *unit)
{
    return unit->alarm_causes | (rd6_sim_unit_rejected(unit) != 0 ? RD6_ALARM_MACHINE_DATA : 0) |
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
    unit->axis.shaft += unit->spin_rpm * (double)(time_us - unit->time_us) / 60e6;
    unit->time_us = time_us;
}

static void run_with_watchdog_until(Rd6SimUnit *unit, gint64 time_us)
{
    gint64 trip_us = unit->last_message_us + RD6_MS(RD6_WATCHDOG_MS);

    if ((unit->obeyed & RD6_CONTROL_WATCHDOG) && trip_us <= time_us) {
        run_until(unit, trip_us);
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
    unit->reached = unit->target_pending = FALSE;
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
    unit->slave =
        (Rd6SimDpSlave){unit->slave.device, unit->slave.has_brake, unit->slave.swaps_bytes};
    unit->under_pc = unit->plc_runs = FALSE;
    forget_job(unit);
    rd6_sim_unit_set_up_axis(unit);
    rd6_sim_unit_raise(unit, rd6_sim_unit_alarm_causes(unit));
}

void rd6_sim_unit_start_firmware(Rd6SimUnit *unit)
{
    /* One default differs, so that even a unit with the factory's values has something to lose. */
    if (unit->boot.loses_params) {
        unit->truth.flash = rd6_params_factory(&rd6_model_rd6);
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
    unit->name = unit->line.node = node;
    unit->axis.time_us = time_us;
    unit->truth.flash = rd6_params_factory(&rd6_model_rd6);
    rd6_sim_bootloader_init(&unit->boot);
    rd6_sim_unit_set_power(unit, TRUE);
    unit->deaf_until_us = 0;
}

void rd6_sim_unit_turn_to(Rd6SimUnit *unit, gint64 position)
{
    forget_job(unit);
    unit->axis.shaft = rd6_sim_unit_shaft_at(unit, position);
    rd6_sim_axis_meet_stops(&unit->axis);
    rd6_sim_axis_halt(&unit->axis);
}

void rd6_sim_unit_go(Rd6SimUnit *unit, Rd6SimJob job, gint64 position)
{
    guint left_over = arrival_states(unit) & ARRIVAL_STATES;

    forget_job(unit);
    unit->stale_states = (guint16)left_over;
    unit->stale_until_us = unit->time_us + MAX(STALE_US, unit->status_lag_us);
    if (!is_busy(unit))
        unit->start_shows_us = unit->time_us + unit->status_lag_us;
    unit->job = job;
    rd6_sim_unit_set_up_axis(unit);
    rd6_sim_axis_go(&unit->axis, rd6_sim_unit_shaft_at(unit, position));
}

long rd6_sim_unit_motor_c(const Rd6SimUnit *unit)
{
    return unit->alarm_causes & RD6_ALARM_MOTOR_HOT ? 112 : lround(24 + unit->warming_c);
}

long rd6_sim_unit_electronics_c(const Rd6SimUnit *unit)
{
    return unit->alarm_causes & RD6_ALARM_ELECTRONICS_HOT ? 96 : lround(26 + unit->warming_c / 2);
}

guint32 rd6_sim_unit_wrong_list(const Rd6SimUnit *unit)
{
    const Rd6Model *model = unit->truth.params.model;
    Rd6ParamSet invalid = rd6_sim_unit_rejected(unit);
    guint32 list = 0;

    if (unit->quirks[RD6_SIM_QUIRK_NO_WRONG_BIT_14])
        invalid &= ~rd6_params_with_role(model, RD6_ROLE_MAX_FOLLOWING_ERROR);
    for (Rd6ParamId id = 0; invalid != 0 && id < model->n_params; id++) {
        if ((invalid & RD6_PARAM_BIT(id)) && rd6_param(model, id)->wrong_bit != 0)
            list |= 1U << rd6_param(model, id)->wrong_bit;
    }
    return list;
}

void rd6_sim_unit_store_word(Rd6SimUnit *unit, guint word)
{
    guint rising = word & ~unit->truth.control_word;

    for (guint bit = 0; bit < G_N_ELEMENTS(unit->truth.edges); bit++)
        unit->truth.edges[bit] += rising >> bit & 1;
    unit->truth.control_word = (guint16)word;
}
