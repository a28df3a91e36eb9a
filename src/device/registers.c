#include "device/registers.h"

#include "base/i18n.h"
#include "device/parameters.h"

static const Rd6Register inputs[] = {
    {RD6_INPUT_ALARMS, RD6_TYPE_U16, N_("Alarms")},
    {RD6_INPUT_STATES, RD6_TYPE_U16, N_("States")},
    {RD6_INPUT_POSITION, RD6_TYPE_I32, N_("Position")},
    {RD6_INPUT_VELOCITY, RD6_TYPE_I16, N_("Speed")},
    {RD6_INPUT_FOLLOWING_ERROR, RD6_TYPE_I32, N_("Following error")},
    {RD6_INPUT_TEMPERATURES, RD6_TYPE_U16, N_("Temperatures")},
    {RD6_INPUT_WRONG_PARAMETERS, RD6_TYPE_U32, N_("Wrong parameters")},
    {RD6_INPUT_VOLTAGE, RD6_TYPE_U16, N_("Voltage")},
    {RD6_INPUT_CURRENT, RD6_TYPE_U16, N_("Current")},
    {RD6_INPUT_HALL, RD6_TYPE_U16, N_("Hall sensors")},
    {RD6_INPUT_DUTY_CYCLE, RD6_TYPE_U16, N_("Duty cycle")},
    {RD6_INPUT_DIP_RATE, RD6_TYPE_U16, N_("DIP switch rate")},
    {RD6_INPUT_DIP_NODE, RD6_TYPE_U16, N_("DIP switch node")},
    {RD6_INPUT_FIRMWARE, RD6_TYPE_U16, N_("Firmware version")},
    {RD6_INPUT_MODEL, RD6_TYPE_U16, N_("Model")},
};

static const Rd6Register commands[] = {
    {RD6_HOLDING_EXTRA_COMMANDS, RD6_TYPE_U16, N_("Extra commands")},
    {RD6_HOLDING_CONTROL_WORD, RD6_TYPE_U16, N_("Control word")},
    {RD6_HOLDING_TARGET, RD6_TYPE_I32, N_("Target position")},
};

static gboolean find(const Rd6Register *table, gsize count, guint address, Rd6Register *found)
{
    for (const Rd6Register *entry = table; entry < table + count; entry++) {
        if (address >= entry->address && address < entry->address + rd6_type_words(entry->type)) {
            *found = *entry;
            return TRUE;
        }
    }
    return FALSE;
}

gboolean rd6_input_register_at(guint address, Rd6Register *found)
{
    return find(inputs, G_N_ELEMENTS(inputs), address, found);
}

gboolean rd6_holding_register_at(guint address, Rd6Register *found)
{
    for (Rd6ParamId id = 0; id < RD6_N_PARAMS; id++) {
        const Rd6Location *param = rd6_registers_param(id);
        if (find(&(Rd6Register){(guint16)param->address, param->type, param->label}, 1, address,
                 found))
            return TRUE;
    }
    return find(commands, G_N_ELEMENTS(commands), address, found);
}

static Rd6Block decode(Rd6BlockKind kind, const guint16 *words, gint64 *values)
{
    Rd6Block block = rd6_model_block(&rd6_model_rd6, RD6_PROTOCOL_MODBUS, kind);

    rd6_block_decode(block, words, values);
    return block;
}

Rd6Identity rd6_registers_identity(const guint16 *words)
{
    gint64 values[RD6_MAX_VALUES];

    return rd6_identity_decode(&rd6_model_rd6, decode(RD6_BLOCK_IDENTITY, words, values), values);
}

Rd6Params rd6_registers_params(const guint16 *words)
{
    gint64 values[RD6_MAX_VALUES];

    decode(RD6_BLOCK_PARAMETERS, words, values);
    return rd6_params_decode(&rd6_model_rd6, values);
}

void rd6_registers_reading(Rd6Reading *reading, const guint16 *words, guint count, gint64 time_us)
{
    gint64 values[RD6_MAX_VALUES];
    Rd6BlockKind kind =
        count < RD6_INPUTS_READING ? RD6_BLOCK_FAST_READING : RD6_BLOCK_WHOLE_READING;

    rd6_reading_decode(reading, &rd6_model_rd6, decode(kind, words, values), values, time_us);
}

const Rd6Location *rd6_registers_param(Rd6ParamId id)
{
    return &rd6_model_block(&rd6_model_rd6, RD6_PROTOCOL_MODBUS, RD6_BLOCK_PARAMETERS)
                .locations[id];
}
