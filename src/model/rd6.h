/* The Lika RD6's own numbers, for its description and its simulator. Other code finds parameters by
 * key or role, and values through the model's blocks. */
#pragma once

#include "model/model.h"

extern const Rd6Model rd6_model_rd6;

/* Each is an Rd6ParamId. In register order. */
enum {
    RD6_PARAM_DISTANCE_PER_REVOLUTION,
    RD6_PARAM_POSITION_WINDOW,
    RD6_PARAM_POSITION_WINDOW_TIME,
    RD6_PARAM_MAX_FOLLOWING_ERROR,
    RD6_PARAM_KP,
    RD6_PARAM_KI,
    RD6_PARAM_ACCELERATION,
    RD6_PARAM_DECELERATION,
    RD6_PARAM_POSITIVE_DELTA,
    RD6_PARAM_NEGATIVE_DELTA,
    RD6_PARAM_JOG_SPEED,
    RD6_PARAM_WORK_SPEED,
    RD6_PARAM_CODE_SEQUENCE,
    RD6_PARAM_OFFSET,
    RD6_PARAM_PRESET,
    RD6_PARAM_JOG_STEP_LENGTH,
    RD6_N_PARAMS,
};

enum {
    RD6_INPUT_ALARMS = 0x00,
    RD6_INPUT_STATES = 0x01,
    RD6_INPUT_POSITION = 0x02,
    RD6_INPUT_VELOCITY = 0x04,
    RD6_INPUT_FOLLOWING_ERROR = 0x05,
    RD6_INPUT_TEMPERATURES = 0x07,
    RD6_INPUT_WRONG_PARAMETERS = 0x08,
    RD6_INPUT_VOLTAGE = 0x0A,
    RD6_INPUT_CURRENT = 0x0B,
    RD6_INPUT_HALL = 0x0C,
    RD6_INPUT_DUTY_CYCLE = 0x0D,
    RD6_INPUT_DIP_RATE = 0x0E,
    RD6_INPUT_DIP_NODE = 0x0F,
    RD6_INPUT_FIRMWARE = 0x10,
    RD6_INPUT_MODEL = 0x11,
};

/* How many input registers there are, from address 0. */
#define RD6_INPUTS_ALL 18

/* The parameters fill the holding registers from 0. What follows them, up to the command block,
 * is undocumented and never read or written. */
#define RD6_PARAMETER_REGISTERS 21

enum {
    RD6_HOLDING_EXTRA_COMMANDS = 0x29,
    RD6_HOLDING_CONTROL_WORD = 0x2A,
    RD6_HOLDING_TARGET = 0x2B,
};

#define RD6_COMMAND_REGISTERS 4
