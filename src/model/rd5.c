/* The Lika RD5 and RD53, which have only Profibus. The RD53 has a brake, which it works by itself
 * as long as bit 14 of the control word stays 0. */
#include "model/rd5.h"
#include "base/error.h"
#include "model/actuator-dp.h"
#include "model/help.h"
#include "model/identity.h"

#define USABLE_TURNS 127
#define MAX_SCALING 1024
#define MAX_DELTA (MAX_SCALING * USABLE_TURNS - 1)
#define MAX_PRESET 262143
#define MAX_CURRENT_MA 2000
#define BREAKAWAY_CURRENT 17 /* its place in the table */

#define MODEL_CODE 0x21
#define BRAKE 0x80

enum {
    GROUP_SCALING,
    GROUP_TRAVEL,
    GROUP_MOTION,
    GROUP_POSITION_LOOP,
    GROUP_CURRENT
};

static const char *const groups[] = {
    N_("Scaling and direction"), N_("Zero and travel"), N_("Speeds and ramps"),
    N_("Position loop"),         N_("Current"),
};

/* One turn a second. */
static gint64 max_speed(const Rd6Params *unit)
{
    return CLAMP(rd6_params_get(unit, RD6_ROLE_SCALING), 1, MAX_SCALING);
}

static gint64 max_delta(const Rd6Params *unit)
{
    return max_speed(unit) * USABLE_TURNS - 1;
}

static gint64 max_current(const Rd6Params *unit)
{
    return CLAMP(unit->value[BREAKAWAY_CURRENT], 10, MAX_CURRENT_MA);
}

/* In the order of the indexes, from 0x01. The wrong-parameter list has a bit for each index. */
static const Rd6Param params[] = {
    {"distance-per-revolution", N_("Distance per revolution"), N_("pulses"),
     RD6_HELP_DISTANCE_PER_REVOLUTION, 1, MAX_SCALING, MAX_SCALING, GROUP_SCALING, RD6_ROLE_SCALING,
     RD6_PARAM_MOVES_ZERO, 1, 4},
    {"position-window", N_("Position window"), N_("pulses"), RD6_HELP_POSITION_WINDOW, 0, 100000, 0,
     GROUP_POSITION_LOOP, RD6_ROLE_WINDOW, RD6_PARAM_IS_LENGTH, 2, 4},
    {"position-window-time", N_("Position window time"), N_("ms"), RD6_HELP_POSITION_WINDOW_TIME, 0,
     10000, 0, GROUP_POSITION_LOOP, RD6_ROLE_WINDOW_TIME, 0, 3, 4},
    {"max-following-error", N_("Max following error"), N_("pulses"), RD6_HELP_MAX_FOLLOWING_ERROR,
     0, 100000, 1024, GROUP_POSITION_LOOP, RD6_ROLE_MAX_FOLLOWING_ERROR, RD6_PARAM_IS_LENGTH, 4, 4},
    {"kp", N_("Kp position loop"), NULL, RD6_HELP_KP, 0, 1000, 500, GROUP_POSITION_LOOP,
     RD6_ROLE_KP, 0, 5, 4},
    {"ki", N_("Ki position loop"), NULL, RD6_HELP_KI, 0, 1000, 60, GROUP_POSITION_LOOP, RD6_ROLE_KI,
     0, 6, 4},
    {"acceleration", N_("Acceleration"), N_("pulses/s²"), RD6_HELP_ACCELERATION, 100, 10000, 2500,
     GROUP_MOTION, RD6_ROLE_ACCELERATION, 0, 7, 4},
    {"deceleration", N_("Deceleration"), N_("pulses/s²"), RD6_HELP_DECELERATION, 100, 10000, 2500,
     GROUP_MOTION, RD6_ROLE_DECELERATION, 0, 8, 4},
    {"positive-delta", N_("Positive delta"), N_("pulses"), RD6_HELP_POSITIVE_DELTA, 0, MAX_DELTA,
     MAX_DELTA, GROUP_TRAVEL, RD6_ROLE_POSITIVE_DELTA, RD6_PARAM_IS_LENGTH, 9, 4, max_delta},
    {"negative-delta", N_("Negative delta"), N_("pulses"), RD6_HELP_NEGATIVE_DELTA, 0, MAX_DELTA,
     MAX_DELTA, GROUP_TRAVEL, RD6_ROLE_NEGATIVE_DELTA, RD6_PARAM_IS_LENGTH, 10, 4, max_delta},
    {"jog-speed", N_("Jog speed"), N_("pulses/s"), RD6_HELP_JOG_SPEED, 1, MAX_SCALING, MAX_SCALING,
     GROUP_MOTION, RD6_ROLE_JOG_SPEED, 0, 11, 4, max_speed},
    {"work-speed", N_("Work speed"), N_("pulses/s"), RD6_HELP_WORK_SPEED, 1, MAX_SCALING,
     MAX_SCALING, GROUP_MOTION, RD6_ROLE_WORK_SPEED, 0, 12, 4, max_speed},
    {"breakaway-time", N_("Breakaway time"), N_("ms"),
     N_("How long the breakaway current may flow after a start."), 0, 3000, 2000, GROUP_CURRENT,
     RD6_ROLE_NONE, 0, 13, 4},
    {"code-sequence", N_("Code sequence"), NULL, RD6_HELP_CODE_SEQUENCE, 0, 1, 0, GROUP_SCALING,
     RD6_ROLE_DIRECTION, RD6_PARAM_MOVES_ZERO, 14, 4},
    {"current-kp", N_("Kp current loop"), NULL, N_("Proportional gain of the current loop."), 0,
     1000, 300, GROUP_CURRENT, RD6_ROLE_NONE, 0, 15, 4},
    {"current-ki", N_("Ki current loop"), NULL, N_("Integral gain of the current loop."), 0, 1000,
     60, GROUP_CURRENT, RD6_ROLE_NONE, 0, 16, 4},
    {"max-current", N_("Max current"), N_("mA"),
     N_("The limit of the motor current. It cannot be above the breakaway current."), 10,
     MAX_CURRENT_MA, MAX_CURRENT_MA, GROUP_CURRENT, RD6_ROLE_NONE, 0, 17, 4, max_current},
    [BREAKAWAY_CURRENT] = {"breakaway-current", N_("Breakaway current"), N_("mA"),
                           N_("The limit of the motor current just after a start."), 10, 4000, 4000,
                           GROUP_CURRENT, RD6_ROLE_NONE, 0, 18, 4},
    {"gear-ratio", N_("Gear ratio"), NULL, N_("Turns of the motor for one turn of the shaft."), 1,
     1000, 50, GROUP_SCALING, RD6_ROLE_NONE, RD6_PARAM_IS_READ_ONLY, 19, 4},
    {"jog-step-length", N_("Jog step length"), N_("pulses"), RD6_HELP_JOG_STEP_LENGTH, 1, 10000,
     100, GROUP_MOTION, RD6_ROLE_JOG_STEP, RD6_PARAM_IS_LENGTH, 20, 4},
    {"offset", N_("Offset"), N_("pulses"), RD6_HELP_OFFSET, G_MININT32, G_MAXINT32, 0, GROUP_TRAVEL,
     RD6_ROLE_OFFSET, RD6_PARAM_IS_LENGTH | RD6_PARAM_IS_READ_ONLY},
    {"preset", N_("Preset"), N_("pulses"), RD6_HELP_PRESET, -MAX_PRESET, MAX_PRESET, 0,
     GROUP_TRAVEL, RD6_ROLE_PRESET, RD6_PARAM_IS_LENGTH | RD6_PARAM_MOVES_ZERO, 26},
};

#define PARAMETER(index) RD6_IN_CHANNEL(index, I32, NULL, PARAMETER)
#define PRESET_INDEX 0x28

static const Rd6Location parameter_indexes[G_N_ELEMENTS(params)] = {
    PARAMETER(0x01), PARAMETER(0x02),         PARAMETER(0x03), PARAMETER(0x04), PARAMETER(0x05),
    PARAMETER(0x06), PARAMETER(0x07),         PARAMETER(0x08), PARAMETER(0x09), PARAMETER(0x0A),
    PARAMETER(0x0B), PARAMETER(0x0C),         PARAMETER(0x0D), PARAMETER(0x0E), PARAMETER(0x0F),
    PARAMETER(0x10), PARAMETER(0x11),         PARAMETER(0x12), PARAMETER(0x13), PARAMETER(0x14),
    PARAMETER(0x2F), PARAMETER(PRESET_INDEX),
};

#define OWN_SPEED RD6_N_QUANTITIES

static const Rd6Quantity quantities[] = {
    {RD6_QUANTITY_POSITION, "position", N_("Position"), N_("pulses"), 1, 0, .is_length = TRUE},
    {RD6_QUANTITY_VELOCITY, "velocity_rpm", N_("Speed"), N_("rpm"), 1, 0},
    {RD6_QUANTITY_FOLLOWING_ERROR, "following_error", N_("Following error"), N_("pulses"), 1, 0,
     .is_length = TRUE},
    {RD6_QUANTITY_ELECTRONICS_TEMPERATURE, "electronics_temperature_c",
     N_("Electronics temperature"), N_("°C"), 1, 0, .is_slow = TRUE},
    {RD6_QUANTITY_CURRENT, "current_ma", N_("Current"), N_("A"), 1000, 2, .is_slow = TRUE},
    {OWN_SPEED, "velocity_pulses_per_s", N_("Speed in pulses"), N_("pulses/s"), 1, 0,
     .is_slow = TRUE},
    {0},
};

#define FAST_VALUES 4
#define WHOLE_VALUES 8

static const Rd6Location inputs[] = {
    RD6_ACTUATOR_INPUTS,
    RD6_IN_CHANNEL(0x2C, I32, N_("Following error"), QUANTITY + RD6_QUANTITY_FOLLOWING_ERROR),
    RD6_IN_CHANNEL(0x29, I16, N_("Speed"), QUANTITY + OWN_SPEED),
    RD6_IN_CHANNEL(0x2A, I16, N_("Electronics temperature"),
                   QUANTITY + RD6_QUANTITY_ELECTRONICS_TEMPERATURE),
    RD6_IN_CHANNEL(0x2B, I16, N_("Current"), QUANTITY + RD6_QUANTITY_CURRENT),
    RD6_IN_CHANNEL(0x32, U32, N_("Wrong parameters"), WRONG_LIST),
    RD6_IN_CHANNEL(0x2D, U16, N_("Firmware version"), FIRMWARE),
    RD6_IN_CHANNEL(0x2E, U16, N_("Model"), MODEL),
};

/* Bit 12 of the control word holds the torque, where the RD6's releases it. */
static gint64 from_wire(const Rd6Location *location, gint64 value)
{
    if (location->field == RD6_FIELD_CONTROL_WORD)
        return value ^ RD6_CONTROL_RELEASE_TORQUE;
    if (location->field != RD6_FIELD_ALARMS)
        return value;
    value = rd6_move_bit(value, 1 << 13, RD6_ALARM_WATCHDOG);
    return rd6_move_bit(value, 1 << 9, RD6_ALARM_BAD_INDEX);
}

/* It has no preset bit: writing the preset sets the zero. */
static gint64 to_wire(const Rd6Location *location, gint64 value)
{
    if (location->field != RD6_FIELD_CONTROL_WORD)
        return value;
    return (value & ~(RD6_CONTROL_WATCHDOG | RD6_CONTROL_PRESET)) ^ RD6_CONTROL_RELEASE_TORQUE;
}

/* The ident number is taken from the name of Lika's GSD file, so another one is allowed too. */
static const Rd6DpProfile profile = {
    .ident = 0x1655,
    .cfg = RD6_ACTUATOR_CFG,
    .prm = RD6_ACTUATOR_NO_PARAM,
    .idle_index = 0x01,
    .preset_index = PRESET_INDEX,
    .wrong_list_index = 0x32,
    .may_be = rd6_actuator_may_be,
    .is_proved = rd6_actuator_is_proved,
    .from_wire = from_wire,
    .to_wire = to_wire,
};

static gboolean check_identity(const Rd6Identity *identity, GError **error)
{
    return identity->interface_code == MODEL_CODE ||
           rd6_fail(error, RD6_ERROR_WRONG_MODEL, _("Its model code is 0x%02X; an RD5 has 0x21."),
                    identity->interface_code);
}

static char *name_variant(const Rd6Identity *identity)
{
    return g_strdup(identity->hardware & BRAKE ? "RD53" : "RD5");
}

const Rd6Model rd6_model_rd5 = {
    .key = "rd5",
    .name = "RD5",
    .abilities = RD6_CAN_MOVE | RD6_CAN_PRESET | RD6_CAN_SAVE | RD6_CAN_LOAD_DEFAULTS,
    .speeds_in_pulses = TRUE,
    .derives_speed = TRUE,
    .needs_start = TRUE,
    .params = params,
    .n_params = G_N_ELEMENTS(params),
    .groups = groups,
    .n_groups = G_N_ELEMENTS(groups),
    .quantities = quantities,
    .alarms = rd6_rd5_alarm_bits,
    .states = rd6_state_bits,
    .usual_alarms = RD6_ALARM_WATCHDOG,
    .blocks[RD6_PROTOCOL_PROFIBUS] =
        {
            [RD6_BLOCK_FAST_READING] = {inputs, FAST_VALUES},
            [RD6_BLOCK_WHOLE_READING] = {inputs, WHOLE_VALUES},
            [RD6_BLOCK_IDENTITY] = {inputs, G_N_ELEMENTS(inputs)},
            [RD6_BLOCK_PARAMETERS] = {parameter_indexes, G_N_ELEMENTS(params)},
            [RD6_BLOCK_COMMANDS] = {rd6_actuator_commands, RD6_ACTUATOR_COMMANDS},
        },
    .profibus = &profile,
    .check_identity = check_identity,
    .name_variant = name_variant,
};
