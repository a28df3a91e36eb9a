/* The alarms, states and commands of an axis, and tables that name the bits of a word. A model
 * whose own bits differ translates them to these. */
#pragma once

#include <glib.h>

typedef enum {
    RD6_ALARM_MACHINE_DATA = 1 << 0,
    RD6_ALARM_FLASH = 1 << 1,
    RD6_ALARM_COUNTING = 1 << 2,
    RD6_ALARM_FOLLOWING = 1 << 3,
    RD6_ALARM_NOT_SYNCHRONIZED = 1 << 4,
    RD6_ALARM_TARGET = 1 << 5,
    RD6_ALARM_EMERGENCY = 1 << 6, /* also set whenever another alarm is */
    RD6_ALARM_OVERCURRENT = 1 << 7,
    RD6_ALARM_ELECTRONICS_HOT = 1 << 8,
    RD6_ALARM_MOTOR_HOT = 1 << 9,
    RD6_ALARM_UNDERVOLTAGE = 1 << 10,
    RD6_ALARM_WATCHDOG = 1 << 11,
    RD6_ALARM_READ_ONLY = 1 << 12, /* these two only on Profibus */
    RD6_ALARM_BAD_INDEX = 1 << 13,
    RD6_ALARM_HALL = 1 << 14,
    RD6_ALARM_OVERVOLTAGE = 1 << 15,
} Rd6Alarm;

/* Of an encoder. A trace file knows no model, and calls it “undervoltage”. */
#define RD6_ALARM_BATTERY RD6_ALARM_UNDERVOLTAGE

/* Of a drive that only says whether it is healthy. */
#define RD6_ALARM_TRIPPED (1 << 15)

#define RD6_ALARMS_PERMANENT (RD6_ALARM_FLASH | RD6_ALARM_NOT_SYNCHRONIZED)

typedef enum {
    RD6_STATE_IN_POSITION = 1 << 0, /* may be left from the previous move */
    RD6_STATE_DRIVE_ENABLED = 1 << 2,
    RD6_STATE_LIMIT_POSITIVE = 1 << 3,
    RD6_STATE_LIMIT_NEGATIVE = 1 << 4,
    RD6_STATE_ALARM = 1 << 5,
    RD6_STATE_RUNNING = 1 << 6,
    RD6_STATE_EXECUTING = 1 << 7,
    RD6_STATE_TARGET_REACHED = 1 << 8, /* may be left from the previous move */
    RD6_STATE_HEALTHY = 1 << 9,        /* these two only of a drive */
    RD6_STATE_AUXILIARY = 1 << 10,
    RD6_STATE_PWM_SATURATION = 1 << 12,
} Rd6State;

typedef enum {
    RD6_CONTROL_JOG_POSITIVE = 1 << 0,
    RD6_CONTROL_JOG_NEGATIVE = 1 << 1,
    RD6_CONTROL_RUN = 1 << 2, /* 0 is Stop, along the ramp */
    RD6_CONTROL_RESET = 1 << 3,
    RD6_CONTROL_INCREMENTAL = 1 << 4,
    RD6_CONTROL_START = 1 << 6,
    RD6_CONTROL_NO_EMERGENCY = 1 << 7, /* 0 is Emergency, an immediate halt */
    RD6_CONTROL_WATCHDOG = 1 << 8,
    RD6_CONTROL_SAVE = 1 << 9,
    RD6_CONTROL_DEFAULTS = 1 << 10,
    RD6_CONTROL_PRESET = 1 << 11,
    RD6_CONTROL_RELEASE_TORQUE = 1 << 12,
} Rd6Control;

#define RD6_CONTROL_JOG (RD6_CONTROL_JOG_POSITIVE | RD6_CONTROL_JOG_NEGATIVE)
#define RD6_CONTROL_EDGES                                                                          \
    (RD6_CONTROL_RESET | RD6_CONTROL_START | RD6_CONTROL_SAVE | RD6_CONTROL_DEFAULTS |             \
     RD6_CONTROL_PRESET)

#define RD6_EXTRA_PC_CONTROL (1 << 1)

/* With RD6_CONTROL_WATCHDOG set, this long without a message halts the axis. */
#define RD6_WATCHDOG_MS 1000

/* The texts are untranslated: pass them through _(). */
typedef struct {
    guint16 mask;
    const char *key; /* for JSON and the command line */
    const char *label;
    const char *cause;  /* alarms only */
    const char *remedy; /* alarms only */
} Rd6Bit;

/* In bit order; each table ends with a mask of 0. */
extern const Rd6Bit rd6_alarm_bits[];
extern const Rd6Bit rd6_profibus_alarm_bits[], rd6_rd5_alarm_bits[];
extern const Rd6Bit rd6_state_bits[];
extern const Rd6Bit rd6_control_bits[];
extern const Rd6Bit rd6_extra_bits[];

/* NULL if there is none. */
const Rd6Bit *rd6_bit_by_key(const Rd6Bit *table, const char *key);
const Rd6Bit *rd6_bit_by_mask(const Rd6Bit *table, guint mask);

/* The translated labels of the set bits, joined by commas; an undocumented bit by its number. */
char *rd6_bits_describe(const Rd6Bit *table, guint bits);

/* Each alarm with its cause and remedy, a line each. Emergency is left out beside other alarms,
 * since it then only follows from them. */
char *rd6_alarms_explain(const Rd6Bit *table, guint alarms);
