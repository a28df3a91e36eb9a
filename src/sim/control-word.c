#include "sim/control-word.h"

#define FLASH_BITS (RD6_CONTROL_SAVE | RD6_CONTROL_DEFAULTS | RD6_CONTROL_PRESET)
#define READY (RD6_CONTROL_RUN | RD6_CONTROL_NO_EMERGENCY)

static void brake(Rd6SimUnit *unit)
{
    if (unit->axis.phase == RD6_SIM_AXIS_STOPPED || unit->job == RD6_SIM_JOB_NONE)
        return;
    unit->job = RD6_SIM_JOB_NONE;
    rd6_sim_axis_brake(&unit->axis);
}

static gboolean is_target_valid(const Rd6SimUnit *unit)
{
    return rd6_params_check_target(&unit->truth.params, RD6_SCALE_PULSES, unit->truth.target,
                                   NULL) &&
           (unit->truth.target >= 0 || !unit->quirks[RD6_SIM_QUIRK_NO_NEGATIVE_TARGET]);
}

static void go_to_target(Rd6SimUnit *unit)
{
    unit->target_pending = FALSE;
    if (is_target_valid(unit))
        rd6_sim_unit_go(unit, RD6_SIM_JOB_POSITION, unit->truth.target);
    else
        rd6_sim_unit_raise(unit, RD6_ALARM_TARGET);
}

/* Beyond a limit switch, only the way back is open. */
static void jog(Rd6SimUnit *unit, Rd6SimJob job, gboolean positive)
{
    Rd6Limits limits = rd6_params_limits(&unit->truth.params);
    gint64 position = rd6_sim_unit_position(unit);
    gint64 reach = job == RD6_SIM_JOB_STEP ? rd6_params_get(&unit->truth.params, RD6_ROLE_JOG_STEP)
                                           : (gint64)G_MAXUINT32;
    gint64 end =
        positive ? MIN(position + reach, limits.positive) : MAX(position - reach, limits.negative);

    if (positive ? end <= position : end >= position)
        brake(unit);
    else if (!rd6_sim_unit_is_doing(unit, job) ||
             unit->axis.goal != rd6_sim_unit_shaft_at(unit, end))
        rd6_sim_unit_go(unit, job, end);
}

static void obey_motion(Rd6SimUnit *unit, guint rising, gboolean target_written)
{
    guint jogs = unit->obeyed & RD6_CONTROL_JOG;
    gboolean incremental = (unit->obeyed & RD6_CONTROL_INCREMENTAL) != 0;
    gboolean positioning = rd6_sim_unit_is_doing(unit, RD6_SIM_JOB_POSITION);

    if (!(unit->obeyed & RD6_CONTROL_RUN) || (jogs == RD6_CONTROL_JOG && !positioning)) {
        unit->target_pending |= positioning && unit->quirks[RD6_SIM_QUIRK_RESUMES];
        brake(unit);
        return;
    }
    if (unit->target_pending &&
        (positioning || unit->truth.target != rd6_sim_unit_position(unit))) {
        go_to_target(unit);
        return;
    }
    unit->target_pending = FALSE;
    if (rd6_sim_unit_is_doing(unit, RD6_SIM_JOB_JOG) && (jogs == 0 || incremental))
        brake(unit);
    if (rd6_sim_unit_is_doing(unit, RD6_SIM_JOB_STEP))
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

static void set_zero(Rd6SimUnit *unit)
{
    Rd6Params *params = &unit->truth.params;
    gint64 offset = rd6_params_get(params, RD6_ROLE_OFFSET) + rd6_sim_unit_position(unit) -
                    rd6_params_get(params, RD6_ROLE_PRESET);

    rd6_params_set(params, RD6_ROLE_OFFSET, offset);
    rd6_params_set(&unit->truth.flash, RD6_ROLE_OFFSET, offset);
    if (!unit->quirks[RD6_SIM_QUIRK_PRESET_UNSAVED])
        unit->truth.flash = unit->truth.params;
}

static void load_defaults(Rd6SimUnit *unit)
{
    Rd6Params *params = &unit->truth.params;
    gint64 offset = rd6_params_get(params, RD6_ROLE_OFFSET);

    *params = rd6_params_factory(params->model);
    if (unit->quirks[RD6_SIM_QUIRK_DEFAULTS_KEEP_OFFSET])
        rd6_params_set(params, RD6_ROLE_OFFSET, offset);
    if (!unit->quirks[RD6_SIM_QUIRK_DEFAULTS_UNSAVED])
        unit->truth.flash = *params;
}

static void obey_flash(Rd6SimUnit *unit, guint commands)
{
    if (!(commands & FLASH_BITS))
        return;
    if ((commands & RD6_CONTROL_DEFAULTS) && !unit->quirks[RD6_SIM_QUIRK_IGNORES_DEFAULTS])
        load_defaults(unit);
    if (commands & RD6_CONTROL_PRESET)
        set_zero(unit);
    if (commands & RD6_CONTROL_SAVE)
        unit->truth.flash = unit->truth.params;
    unit->deaf_until_us = unit->time_us + unit->flash_pause_us;
    if (!unit->quirks[RD6_SIM_QUIRK_WATCHDOG_IN_SAVE])
        unit->last_message_us = unit->deaf_until_us;
}

/* Keeps the limit switches at the same place on the machine. */
static void convert_deltas(Rd6Params *params, const Rd6Params *before)
{
    gint64 from = rd6_params_get(before, RD6_ROLE_SCALING);
    gint64 to = rd6_params_get(params, RD6_ROLE_SCALING);

    if (from == to || from == 0 || to == 0)
        return;
    for (Rd6ParamId id = 0; rd6_params_next(rd6_params_deltas(params->model), &id); id++)
        params->value[id] = MIN(params->value[id] * to / from, rd6_param_max(id, params));
}

static gboolean coordinates_differ(const Rd6Params *a, const Rd6Params *b)
{
    return (rd6_params_differences(a, b) & (rd6_params_with_role(a->model, RD6_ROLE_SCALING) |
                                            rd6_params_with_role(a->model, RD6_ROLE_DIRECTION) |
                                            rd6_params_with_role(a->model, RD6_ROLE_OFFSET))) != 0;
}

static gboolean needs_no_pc_control(const Rd6SimUnit *unit)
{
    return rd6_sim_unit_has_quirk(unit, RD6_SIM_QUIRK_EXTRA_IGNORED) ||
           rd6_sim_unit_has_quirk(unit, RD6_SIM_QUIRK_EXTRA_READS_ZERO) ||
           rd6_sim_unit_has_quirk(unit, RD6_SIM_QUIRK_EXTRA_REFUSED);
}

/* Without PC control the word is that of a PLC which holds the axis as it finds it. */
static guint16 word_in_force(const Rd6SimUnit *unit)
{
    guint word = unit->obeyed & (RD6_CONTROL_NO_EMERGENCY | RD6_CONTROL_RELEASE_TORQUE);

    if (unit->under_pc || needs_no_pc_control(unit))
        return unit->truth.control_word;
    if (unit->quirks[RD6_SIM_QUIRK_WATCHDOG_WITHOUT_CONTROL])
        word |= unit->truth.control_word & RD6_CONTROL_WATCHDOG;
    return (guint16)(word | (unit->plc_runs ? READY : 0));
}

static void follow_pc_control(Rd6SimUnit *unit)
{
    gboolean under_pc = (unit->truth.extra_commands & RD6_EXTRA_PC_CONTROL) != 0;

    if (under_pc && !unit->under_pc && unit->quirks[RD6_SIM_QUIRK_CONTROL_RAISES_EMERGENCY])
        rd6_sim_unit_raise(unit, RD6_ALARM_EMERGENCY);
    unit->under_pc = under_pc;
    unit->plc_runs &= !under_pc;
}

static void reset_alarms(Rd6SimUnit *unit)
{
    guint kept = unit->truth.alarms & RD6_ALARMS_PERMANENT;

    unit->truth.alarms = 0;
    unit->reached = FALSE;
    rd6_sim_unit_raise(unit, kept);
}

static void obey_alarms(Rd6SimUnit *unit, guint rising, gboolean target_written)
{
    gboolean released =
        (rising & RD6_CONTROL_NO_EMERGENCY) && unit->truth.alarms == RD6_ALARM_EMERGENCY;

    if ((rising & RD6_CONTROL_RESET) || (released && unit->quirks[RD6_SIM_QUIRK_EMERGENCY_CLEARS]))
        reset_alarms(unit);
    if (target_written && unit->quirks[RD6_SIM_QUIRK_CHECKS_TARGET] && !is_target_valid(unit))
        rd6_sim_unit_raise(unit, RD6_ALARM_TARGET);
    rd6_sim_unit_raise(unit, rd6_sim_unit_alarm_causes(unit));
}

void rd6_sim_control_obey(Rd6SimUnit *unit, const Rd6SimWrite *write)
{
    const gboolean *quirks = unit->quirks;

    follow_pc_control(unit);

    guint16 word = word_in_force(unit);
    guint rising = word & ~unit->obeyed;
    gboolean zeroes = write->zeroes || (write->preset && quirks[RD6_SIM_QUIRK_PRESET_ON_WRITE]);

    unit->obeyed = word;
    if (quirks[RD6_SIM_QUIRK_CONVERTS_DELTAS])
        convert_deltas(&unit->truth.params, &write->before);
    obey_flash(unit, rising | (zeroes ? RD6_CONTROL_PRESET : 0));
    rd6_sim_unit_set_up_axis(unit);
    obey_alarms(unit, rising, write->target);
    if ((quirks[RD6_SIM_QUIRK_FOLLOWS_TARGET] &&
         coordinates_differ(&unit->truth.params, &write->before)) ||
        (quirks[RD6_SIM_QUIRK_TARGET_STARTS] && write->target && (word & RD6_CONTROL_RUN)))
        unit->target_pending = TRUE;
    if (unit->truth.alarms == 0)
        obey_motion(unit, rising, write->target);
    if (quirks[RD6_SIM_QUIRK_LOWERS_EDGES]) {
        unit->truth.control_word &= (guint16)~RD6_CONTROL_EDGES;
        unit->obeyed &= (guint16)~RD6_CONTROL_EDGES;
    }
}

/* A unit that needs no PC control has one control word, which the PLC writes too. */
static gboolean let_plc_command(Rd6SimUnit *unit, guint16 word)
{
    if (needs_no_pc_control(unit))
        unit->truth.control_word = word;
    else if (unit->under_pc)
        return FALSE;
    unit->plc_runs = (word & RD6_CONTROL_RUN) != 0;
    unit->obeyed = word;
    return unit->powered;
}

void rd6_sim_control_plc_move(Rd6SimUnit *unit, gint32 target)
{
    if (!let_plc_command(unit, READY))
        return;
    unit->truth.target = target;
    obey_alarms(unit, RD6_CONTROL_RESET, TRUE);
    if (unit->truth.alarms == 0)
        go_to_target(unit);
}

void rd6_sim_control_plc_stop(Rd6SimUnit *unit)
{
    if (let_plc_command(unit, RD6_CONTROL_NO_EMERGENCY))
        brake(unit);
}
