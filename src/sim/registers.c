#include "sim/registers.h"

#include "model/rd6.h"
#include "sim/control-word.h"

#include <math.h>

#define HOLDINGS (RD6_HOLDING_EXTRA_COMMANDS + RD6_COMMAND_REGISTERS)
#define OTHER_REGISTERS 100
#define HARDWARE 1
#define HAS_BRAKE 0x80 /* in the model word of an RD1xA */
#define HUNT_STEP_US RD6_MS(70)

static Rd6Block parameters(void)
{
    return rd6_model_block(&rd6_model_rd6, RD6_PROTOCOL_MODBUS, RD6_BLOCK_PARAMETERS);
}

static double voltage_mv(const Rd6SimUnit *unit)
{
    if (unit->alarm_causes & RD6_ALARM_UNDERVOLTAGE)
        return 16800;
    if (unit->alarm_causes & RD6_ALARM_OVERVOLTAGE)
        return 32400;
    return 24100 - 0.12 * rd6_sim_unit_current_ma(unit);
}

static gint64 hunting_pulses(const Rd6SimUnit *unit)
{
    static const int swing[] = {0, 1, 0, -1};

    return rd6_sim_unit_is_hunting(unit) ? swing[unit->time_us / HUNT_STEP_US % 4] : 0;
}

static void fill_inputs(const Rd6SimUnit *unit, guint16 words[RD6_INPUTS_ALL])
{
    static const guint16 hall_sequence[] = {1, 3, 2, 6, 4, 5};
    Rd6SimTruth truth = rd6_sim_unit_truth(unit);
    double lag = rd6_sim_unit_pulses(unit, unit->axis.plan - unit->axis.shaft);

    words[RD6_INPUT_ALARMS] = truth.alarms;
    words[RD6_INPUT_STATES] = truth.states;
    rd6_type_encode(RD6_TYPE_I32, truth.position + hunting_pulses(unit),
                    words + RD6_INPUT_POSITION);
    words[RD6_INPUT_VELOCITY] = (guint16)unit->velocity_rpm;
    rd6_type_encode(RD6_TYPE_I32, llround(lag), words + RD6_INPUT_FOLLOWING_ERROR);
    words[RD6_INPUT_TEMPERATURES] =
        (guint16)(rd6_sim_unit_motor_c(unit) << 8 | rd6_sim_unit_electronics_c(unit));
    rd6_type_encode(RD6_TYPE_U32, rd6_sim_unit_wrong_list(unit),
                    words + RD6_INPUT_WRONG_PARAMETERS);
    words[RD6_INPUT_VOLTAGE] = (guint16)voltage_mv(unit);
    words[RD6_INPUT_CURRENT] = (guint16)rd6_sim_unit_current_ma(unit);
    words[RD6_INPUT_HALL] = hall_sequence[(guint64)truth.shaft % RD6_SIM_COUNTS_PER_TURN * 24 /
                                          RD6_SIM_COUNTS_PER_TURN % 6];
    words[RD6_INPUT_DUTY_CYCLE] = (guint16)(fabs(unit->axis.speed) * 16);
    words[RD6_INPUT_DIP_RATE] = 0;
    words[RD6_INPUT_DIP_NODE] = (guint16)unit->line.node;
    words[RD6_INPUT_FIRMWARE] = unit->boot.version;
    words[RD6_INPUT_MODEL] = (guint16)(unit->code << 8 | HARDWARE |
                                       (unit->model == RD6_SIM_MODEL_RD1XA ? HAS_BRAKE : 0));
}

static void fill_holdings(const Rd6SimTruth *truth, guint16 words[HOLDINGS])
{
    rd6_block_encode(parameters(), truth->params.value, words);
    words[RD6_HOLDING_EXTRA_COMMANDS] = truth->extra_commands;
    words[RD6_HOLDING_CONTROL_WORD] = truth->control_word;
    rd6_type_encode(RD6_TYPE_I32, truth->target, words + RD6_HOLDING_TARGET);
}

static gboolean has_holdings(const Rd6SimUnit *unit, guint address, guint count)
{
    guint first_command = rd6_sim_unit_has_quirk(unit, RD6_SIM_QUIRK_EXTRA_REFUSED)
                              ? RD6_HOLDING_CONTROL_WORD
                              : RD6_HOLDING_EXTRA_COMMANDS;

    return address + count <= RD6_PARAMETER_REGISTERS ||
           (address >= first_command && address + count <= HOLDINGS);
}

/* The RD5's max following error has one word, so the parameters after it sit one lower. */
static guint rd6_address(const Rd6SimUnit *unit, guint address)
{
    return address + (unit->model == RD6_SIM_MODEL_RD5 && address < RD6_PARAMETER_REGISTERS &&
                      address >= parameters().locations[RD6_PARAM_MAX_FOLLOWING_ERROR].address);
}

/* Some meter, whose registers mean nothing to us. */
static gboolean read_other(guint address, guint count, guint16 *words)
{
    if (address + count > OTHER_REGISTERS)
        return FALSE;
    for (guint i = 0; i < count; i++)
        words[i] = (guint16)(2300 + 7 * (address + i));
    return TRUE;
}

gboolean rd6_sim_registers_read(const Rd6SimUnit *unit, gboolean inputs, guint address, guint count,
                                guint16 *words)
{
    guint16 all[MAX(HOLDINGS, RD6_INPUTS_ALL)] = {0};

    if (unit->model == RD6_SIM_MODEL_OTHER)
        return read_other(address, count, words);
    if (inputs ? address + count > RD6_INPUTS_ALL : !has_holdings(unit, address, count))
        return FALSE;
    if (inputs)
        fill_inputs(unit, all);
    else
        fill_holdings(&unit->truth, all);
    for (guint i = 0; i < count; i++)
        words[i] = all[inputs ? address + i : rd6_address(unit, address + i)];
    return TRUE;
}

static void store(Rd6SimUnit *unit, const guint16 words[HOLDINGS])
{
    Rd6SimTruth *truth = &unit->truth;

    rd6_block_decode(parameters(), words, truth->params.value);
    truth->extra_commands = words[RD6_HOLDING_EXTRA_COMMANDS];
    rd6_sim_unit_store_word(unit, words[RD6_HOLDING_CONTROL_WORD]);
    truth->target = (gint32)rd6_type_decode(RD6_TYPE_I32, words + RD6_HOLDING_TARGET);
}

gboolean rd6_sim_registers_write(Rd6SimUnit *unit, guint address, guint count, const guint16 *words)
{
    guint offset = parameters().locations[RD6_PARAM_OFFSET].address;
    guint preset = parameters().locations[RD6_PARAM_PRESET].address;
    Rd6SimWrite write = {
        .before = unit->truth.params,
        .target = address + count > RD6_HOLDING_TARGET,
        .preset = address <= preset + 1 && address + count > preset,
    };
    guint16 all[HOLDINGS] = {0};

    if (unit->model == RD6_SIM_MODEL_OTHER)
        return address + count <= OTHER_REGISTERS;
    if (!has_holdings(unit, address, count))
        return FALSE;
    fill_holdings(&unit->truth, all);
    for (guint i = 0; i < count; i++) {
        guint place = rd6_address(unit, address + i);
        if (place == offset || place == offset + 1)
            return FALSE;
        all[place] = words[i];
    }
    if (rd6_sim_unit_has_quirk(unit, RD6_SIM_QUIRK_EXTRA_READS_ZERO))
        all[RD6_HOLDING_EXTRA_COMMANDS] = 0;
    store(unit, all);
    rd6_sim_control_obey(unit, &write);
    if (address < RD6_PARAMETER_REGISTERS && rd6_sim_unit_rejected(unit) != 0)
        unit->truth.invalid_writes++;
    return TRUE;
}
