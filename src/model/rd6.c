#include "model/rd6.h"

#include "base/error.h"
#include "base/i18n.h"
#include "model/actuator-dp.h"
#include "model/help.h"
#include "model/identity.h"

/* --- Parameters --- */

/* The encoder counts 32768 turns each way, of which the unit keeps one in reserve. */
#define USABLE_TURNS 32767
#define MAX_SCALING 4096
#define MAX_DELTA (MAX_SCALING * USABLE_TURNS - 1)
#define MAX_PRESET 268435456

enum {
    GROUP_SCALING,
    GROUP_TRAVEL,
    GROUP_MOTION,
    GROUP_POSITION_LOOP
};

static const char *const groups[] = {
    [GROUP_SCALING] = N_("Scaling and direction"),
    [GROUP_TRAVEL] = N_("Zero and travel"),
    [GROUP_MOTION] = N_("Speeds and ramps"),
    [GROUP_POSITION_LOOP] = N_("Position loop"),
};

static gint64 max_delta(const Rd6Params *unit)
{
    return CLAMP(unit->value[RD6_PARAM_DISTANCE_PER_REVOLUTION], 1, MAX_SCALING) * USABLE_TURNS - 1;
}

/* The guide contradicts itself on whether the max following error has a wrong-parameter bit. */
static const Rd6Param params[RD6_N_PARAMS] = {
    [RD6_PARAM_DISTANCE_PER_REVOLUTION] = {"distance-per-revolution", N_("Distance per revolution"),
                                           N_("pulses"), RD6_HELP_DISTANCE_PER_REVOLUTION, 1,
                                           MAX_SCALING, MAX_SCALING, GROUP_SCALING,
                                           RD6_ROLE_SCALING, RD6_PARAM_MOVES_ZERO, 1, 2},
    [RD6_PARAM_POSITION_WINDOW] = {"position-window", N_("Position window"), N_("pulses"),
                                   RD6_HELP_POSITION_WINDOW, 0, 65535, 1, GROUP_POSITION_LOOP,
                                   RD6_ROLE_WINDOW, RD6_PARAM_IS_LENGTH, 0, 2},
    [RD6_PARAM_POSITION_WINDOW_TIME] = {"position-window-time", N_("Position window time"),
                                        N_("ms"), RD6_HELP_POSITION_WINDOW_TIME, 0, 10000, 0,
                                        GROUP_POSITION_LOOP, RD6_ROLE_WINDOW_TIME, 0, 13, 2},
    [RD6_PARAM_MAX_FOLLOWING_ERROR] = {"max-following-error", N_("Max following error"),
                                       N_("pulses"), RD6_HELP_MAX_FOLLOWING_ERROR, 0, 1000000,
                                       50000, GROUP_POSITION_LOOP, RD6_ROLE_MAX_FOLLOWING_ERROR,
                                       RD6_PARAM_IS_LENGTH | RD6_PARAM_MAY_BE_UNLISTED, 14, 4},
    [RD6_PARAM_KP] = {"kp", N_("Kp position loop"), NULL, RD6_HELP_KP, 0, 1000, 80,
                      GROUP_POSITION_LOOP, RD6_ROLE_KP, 0, 11, 2},
    [RD6_PARAM_KI] = {"ki", N_("Ki position loop"), NULL, RD6_HELP_KI, 0, 1000, 10,
                      GROUP_POSITION_LOOP, RD6_ROLE_KI, 0, 12, 2},
    [RD6_PARAM_ACCELERATION] = {"acceleration", N_("Acceleration"), N_("rev/s²"),
                                RD6_HELP_ACCELERATION, 1, 500, 10, GROUP_MOTION,
                                RD6_ROLE_ACCELERATION, 0, 2, 2},
    [RD6_PARAM_DECELERATION] = {"deceleration", N_("Deceleration"), N_("rev/s²"),
                                RD6_HELP_DECELERATION, 1, 500, 10, GROUP_MOTION,
                                RD6_ROLE_DECELERATION, 0, 3, 2},
    [RD6_PARAM_POSITIVE_DELTA] = {"positive-delta", N_("Positive delta"), N_("pulses"),
                                  RD6_HELP_POSITIVE_DELTA, 0, MAX_DELTA, MAX_DELTA, GROUP_TRAVEL,
                                  RD6_ROLE_POSITIVE_DELTA, RD6_PARAM_IS_LENGTH, 4, 4, max_delta},
    [RD6_PARAM_NEGATIVE_DELTA] = {"negative-delta", N_("Negative delta"), N_("pulses"),
                                  RD6_HELP_NEGATIVE_DELTA, 0, MAX_DELTA, MAX_DELTA, GROUP_TRAVEL,
                                  RD6_ROLE_NEGATIVE_DELTA, RD6_PARAM_IS_LENGTH, 5, 4, max_delta},
    [RD6_PARAM_JOG_SPEED] = {"jog-speed", N_("Jog speed"), N_("rpm"), RD6_HELP_JOG_SPEED, 1, 3000,
                             2000, GROUP_MOTION, RD6_ROLE_JOG_SPEED, 0, 6, 2},
    [RD6_PARAM_WORK_SPEED] = {"work-speed", N_("Work speed"), N_("rpm"), RD6_HELP_WORK_SPEED, 1,
                              3000, 2000, GROUP_MOTION, RD6_ROLE_WORK_SPEED, 0, 7, 2},
    [RD6_PARAM_CODE_SEQUENCE] = {"code-sequence", N_("Code sequence"), NULL, RD6_HELP_CODE_SEQUENCE,
                                 0, 1, 0, GROUP_SCALING, RD6_ROLE_DIRECTION, RD6_PARAM_MOVES_ZERO,
                                 8, 1},
    [RD6_PARAM_OFFSET] = {"offset", N_("Offset"), N_("pulses"), RD6_HELP_OFFSET, G_MININT32,
                          G_MAXINT32, 0, GROUP_TRAVEL, RD6_ROLE_OFFSET,
                          RD6_PARAM_IS_LENGTH | RD6_PARAM_IS_READ_ONLY, 0, 0},
    [RD6_PARAM_PRESET] = {"preset", N_("Preset"), N_("pulses"), RD6_HELP_PRESET, -MAX_PRESET,
                          MAX_PRESET, 0, GROUP_TRAVEL, RD6_ROLE_PRESET,
                          RD6_PARAM_IS_LENGTH | RD6_PARAM_MOVES_ZERO, 9, 0},
    [RD6_PARAM_JOG_STEP_LENGTH] = {"jog-step-length", N_("Jog step length"), N_("pulses"),
                                   RD6_HELP_JOG_STEP_LENGTH, 1, 10000, 1000, GROUP_MOTION,
                                   RD6_ROLE_JOG_STEP, RD6_PARAM_IS_LENGTH, 10, 2},
};

/* --- Readings --- */

/* The unit refreshes its speed only once a second. */
/* clang-format off */
#define QUANTITIES_BEFORE_VOLTAGE \
    {RD6_QUANTITY_POSITION, "position", N_("Position"), N_("pulses"), 1, 0, .is_length = TRUE}, \
    {RD6_QUANTITY_VELOCITY, "velocity_rpm", N_("Speed"), N_("rpm"), 1, 0}, \
    {RD6_QUANTITY_FOLLOWING_ERROR, "following_error", N_("Following error"), N_("pulses"), 1, 0, \
     .is_length = TRUE}, \
    {RD6_QUANTITY_MOTOR_TEMPERATURE, "motor_temperature_c", N_("Motor temperature"), N_("°C"), 1, 0, \
     .is_slow = TRUE}, \
    {RD6_QUANTITY_ELECTRONICS_TEMPERATURE, "electronics_temperature_c", \
     N_("Electronics temperature"), N_("°C"), 1, 0, .is_slow = TRUE}
#define CURRENT_QUANTITY \
    {RD6_QUANTITY_CURRENT, "current_ma", N_("Current"), N_("A"), 1000, 2, .is_slow = TRUE}

static const Rd6Quantity quantities[] = {
    QUANTITIES_BEFORE_VOLTAGE,
    {RD6_QUANTITY_VOLTAGE, "voltage_mv", N_("Voltage"), N_("V"), 1000, 1, .is_slow = TRUE},
    CURRENT_QUANTITY,
    {0},
};
/* clang-format on */
static const Rd6Quantity dp_quantities[] = {QUANTITIES_BEFORE_VOLTAGE, CURRENT_QUANTITY, {0}};

/* --- Modbus --- */

#define INPUT(name, type, label, field)                                                            \
    {                                                                                              \
        RD6_AREA_INPUT, RD6_INPUT_##name, RD6_TYPE_##type, label, RD6_FIELD_##field                \
    }
#define MEASURED(name, type, label, quantity)                                                      \
    INPUT(name, type, label, QUANTITY + RD6_QUANTITY_##quantity)
#define HOLDING(address, type, label, field)                                                       \
    {                                                                                              \
        RD6_AREA_HOLDING, address, RD6_TYPE_##type, label, RD6_FIELD_##field                       \
    }

/* A fast reading ends with the following error, and a whole one with the current. */
#define FAST_VALUES 5
#define WHOLE_VALUES 10

static const Rd6Location inputs[] = {
    INPUT(ALARMS, U16, N_("Alarms"), ALARMS),
    INPUT(STATES, U16, N_("States"), STATES),
    MEASURED(POSITION, I32, N_("Position"), POSITION),
    MEASURED(VELOCITY, I16, N_("Speed"), VELOCITY),
    MEASURED(FOLLOWING_ERROR, I32, N_("Following error"), FOLLOWING_ERROR),
    MEASURED(TEMPERATURES, I8_HIGH, N_("Motor temperature"), MOTOR_TEMPERATURE),
    MEASURED(TEMPERATURES, I8_LOW, N_("Electronics temperature"), ELECTRONICS_TEMPERATURE),
    INPUT(WRONG_PARAMETERS, U32, N_("Wrong parameters"), WRONG_LIST),
    MEASURED(VOLTAGE, U16, N_("Voltage"), VOLTAGE),
    MEASURED(CURRENT, U16, N_("Current"), CURRENT),
    INPUT(HALL, U16, N_("Hall sensors"), OTHER),
    INPUT(DUTY_CYCLE, U16, N_("Duty cycle"), OTHER),
    INPUT(DIP_RATE, U16, N_("DIP switch rate"), OTHER),
    INPUT(DIP_NODE, U16, N_("DIP switch node"), OTHER),
    INPUT(FIRMWARE, U16, N_("Firmware version"), FIRMWARE),
    INPUT(MODEL, U16, N_("Model"), MODEL),
};

static const Rd6Location parameter_registers[RD6_N_PARAMS] = {
    HOLDING(0x00, U16, N_("Distance per revolution"), PARAMETER),
    HOLDING(0x01, U16, N_("Position window"), PARAMETER),
    HOLDING(0x02, U16, N_("Position window time"), PARAMETER),
    HOLDING(0x03, U32, N_("Max following error"), PARAMETER),
    HOLDING(0x05, U16, N_("Kp position loop"), PARAMETER),
    HOLDING(0x06, U16, N_("Ki position loop"), PARAMETER),
    HOLDING(0x07, U16, N_("Acceleration"), PARAMETER),
    HOLDING(0x08, U16, N_("Deceleration"), PARAMETER),
    HOLDING(0x09, U32, N_("Positive delta"), PARAMETER),
    HOLDING(0x0B, U32, N_("Negative delta"), PARAMETER),
    HOLDING(0x0D, U16, N_("Jog speed"), PARAMETER),
    HOLDING(0x0E, U16, N_("Work speed"), PARAMETER),
    HOLDING(0x0F, U16, N_("Code sequence"), PARAMETER),
    HOLDING(0x10, I32, N_("Offset"), PARAMETER),
    HOLDING(0x12, I32, N_("Preset"), PARAMETER),
    HOLDING(0x14, U16, N_("Jog step length"), PARAMETER),
};

static const Rd6Location commands[] = {
    HOLDING(RD6_HOLDING_EXTRA_COMMANDS, U16, N_("Extra commands"), PC_CONTROL),
    HOLDING(RD6_HOLDING_CONTROL_WORD, U16, N_("Control word"), CONTROL_WORD),
    HOLDING(RD6_HOLDING_TARGET, I32, N_("Target position"), TARGET),
};

/* --- Profibus, which does not give the voltage --- */

#define PRESET_INDEX 0x0E
#define WRONG_LIST_INDEX 0x19
#define DP_WHOLE_VALUES 9

static const Rd6Location dp_inputs[] = {
    RD6_ACTUATOR_INPUTS,
    RD6_IN_CHANNEL(0x14, I32, N_("Following error"), QUANTITY + RD6_QUANTITY_FOLLOWING_ERROR),
    RD6_IN_CHANNEL(0x10, I16, N_("Speed"), QUANTITY + RD6_QUANTITY_VELOCITY),
    RD6_IN_CHANNEL(0x11, I8_LOW, N_("Electronics temperature"),
                   QUANTITY + RD6_QUANTITY_ELECTRONICS_TEMPERATURE),
    RD6_IN_CHANNEL(0x12, I8_LOW, N_("Motor temperature"),
                   QUANTITY + RD6_QUANTITY_MOTOR_TEMPERATURE),
    RD6_IN_CHANNEL(0x13, I16, N_("Current"), QUANTITY + RD6_QUANTITY_CURRENT),
    RD6_IN_CHANNEL(WRONG_LIST_INDEX, U32, N_("Wrong parameters"), WRONG_LIST),
    RD6_IN_CHANNEL(0x15, U16, N_("Firmware version"), FIRMWARE),
    RD6_IN_CHANNEL(0x16, U16, N_("Model"), MODEL),
};

#define INDEX(index) RD6_IN_CHANNEL(index, I32, NULL, PARAMETER)

static const Rd6Location parameter_indexes[RD6_N_PARAMS] = {
    INDEX(0x00), INDEX(0x01), INDEX(0x02),         INDEX(0x03), INDEX(0x04), INDEX(0x05),
    INDEX(0x06), INDEX(0x07), INDEX(0x08),         INDEX(0x09), INDEX(0x0A), INDEX(0x0B),
    INDEX(0x0C), INDEX(0x0F), INDEX(PRESET_INDEX), INDEX(0x0D),
};

/* The bus has a watchdog of its own, and its alarm bit has another meaning here. */
static gint64 from_wire(const Rd6Location *location, gint64 value)
{
    return location->field == RD6_FIELD_ALARMS
               ? rd6_move_bit(value, RD6_ALARM_WATCHDOG, RD6_ALARM_BAD_INDEX)
               : value;
}

static gint64 to_wire(const Rd6Location *location, gint64 value)
{
    return location->field == RD6_FIELD_CONTROL_WORD ? value & ~RD6_CONTROL_WATCHDOG : value;
}

static const Rd6DpProfile profile = {
    .cfg = RD6_ACTUATOR_CFG,
    .prm = RD6_ACTUATOR_NO_PARAM,
    .idle_index = 0x01,
    .preset_index = PRESET_INDEX,
    .wrong_list_index = WRONG_LIST_INDEX,
    .may_be = rd6_actuator_may_be,
    .is_proved = rd6_actuator_is_proved,
    .from_wire = from_wire,
    .to_wire = to_wire,
};

/* --- Identity --- */

/* In the low byte of the model word. */
#define BRAKE 0x80

static gboolean check_identity(const Rd6Identity *identity, GError **error)
{
    if (rd6_interface_by_code(identity->interface_code) != NULL && (identity->hardware & BRAKE))
        return rd6_fail(
            error, RD6_ERROR_WRONG_MODEL,
            _("Its model code says that it has a brake, like an RD1xA. An RD6 has no brake."));
    if (rd6_interface_by_code(identity->interface_code) != NULL)
        return TRUE;
    return rd6_fail(error, RD6_ERROR_WRONG_MODEL,
                    _("Its model code is 0x%02X. An RD6 has a code from 0x10 to 0x14."),
                    identity->interface_code);
}

static char *name_variant(const Rd6Identity *identity)
{
    const Rd6Interface *known = rd6_interface_by_code(identity->interface_code);

    if (known == NULL)
        return g_strdup_printf(_("Unknown model 0x%02X"), identity->interface_code);
    return g_strconcat("RD6 ", known->name, NULL);
}

static const Rd6Model on_profibus = {
    .key = "rd6",
    .name = "RD6",
    .abilities = RD6_CAN_MOVE | RD6_CAN_PRESET | RD6_CAN_SAVE | RD6_CAN_LOAD_DEFAULTS,
    .params = params,
    .n_params = RD6_N_PARAMS,
    .groups = groups,
    .n_groups = G_N_ELEMENTS(groups),
    .quantities = dp_quantities,
    .alarms = rd6_profibus_alarm_bits,
    .states = rd6_state_bits,
    .blocks[RD6_PROTOCOL_PROFIBUS] =
        {
            [RD6_BLOCK_FAST_READING] = {dp_inputs, 4},
            [RD6_BLOCK_WHOLE_READING] = {dp_inputs, DP_WHOLE_VALUES},
            [RD6_BLOCK_IDENTITY] = {dp_inputs, G_N_ELEMENTS(dp_inputs)},
            [RD6_BLOCK_PARAMETERS] = {parameter_indexes, RD6_N_PARAMS},
            [RD6_BLOCK_COMMANDS] = {rd6_actuator_commands, RD6_ACTUATOR_COMMANDS},
        },
    .profibus = &profile,
    .check_identity = check_identity,
    .name_variant = name_variant,
};

const Rd6Model rd6_model_rd6 = {
    .key = "rd6",
    .name = "RD6",
    .abilities =
        RD6_CAN_MOVE | RD6_CAN_PRESET | RD6_CAN_SAVE | RD6_CAN_LOAD_DEFAULTS | RD6_CAN_UPGRADE,
    .params = params,
    .n_params = RD6_N_PARAMS,
    .groups = groups,
    .n_groups = G_N_ELEMENTS(groups),
    .quantities = quantities,
    .alarms = rd6_alarm_bits,
    .states = rd6_state_bits,
    .blocks[RD6_PROTOCOL_MODBUS] =
        {
            [RD6_BLOCK_FAST_READING] = {inputs, FAST_VALUES},
            [RD6_BLOCK_WHOLE_READING] = {inputs, WHOLE_VALUES},
            [RD6_BLOCK_IDENTITY] = {inputs, G_N_ELEMENTS(inputs)},
            [RD6_BLOCK_PARAMETERS] = {parameter_registers, RD6_N_PARAMS},
            [RD6_BLOCK_COMMANDS] = {commands, G_N_ELEMENTS(commands)},
        },
    .variant = &on_profibus,
    .check_identity = check_identity,
    .name_variant = name_variant,
};
