/* The RD6's register addresses, apart from the parameters' own (parameters.h). */
#pragma once

#include "base/location.h"

typedef enum {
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
} Rd6InputRegister;

/* How many input registers from address 0 hold what changes fast, a whole reading, everything. */
#define RD6_INPUTS_FAST 7
#define RD6_INPUTS_READING 12
#define RD6_INPUTS_ALL 18

/* The parameters fill the holding registers from 0. What follows them, up to the command block,
 * is undocumented and never read or written. */
#define RD6_PARAMETER_REGISTERS 21

typedef enum {
    RD6_HOLDING_EXTRA_COMMANDS = 0x29,
    RD6_HOLDING_CONTROL_WORD = 0x2A,
    RD6_HOLDING_TARGET = 0x2B,
} Rd6CommandRegister;

#define RD6_COMMAND_REGISTERS 4

typedef struct {
    guint16 address; /* of its first word */
    Rd6Type type;
    const char *label; /* untranslated */
} Rd6Register;

/* Finds the register that holds `address`; FALSE for an undocumented one. */
gboolean rd6_input_register_at(guint address, Rd6Register *found);
gboolean rd6_holding_register_at(guint address, Rd6Register *found);
