/* One reading of the input registers, and the table of the quantities in it. */
#pragma once

#include "device/registers.h"

typedef struct {
    gint64 time_us;
    gboolean after_gap; /* at least one reading before this one was missed */
    guint16 alarms;     /* Rd6Alarm */
    guint16 states;     /* Rd6State */
    gint32 position;
    gint32 velocity_rpm; /* the unit refreshes it only once a second */
    gint32 following_error;

    /* The slow values, which a fast reading carries over from the last whole one. */
    gint64 slow_time_us;
    gint32 motor_temperature_c;
    gint32 electronics_temperature_c;
    gint32 voltage_mv;
    gint32 current_ma;
    guint32 wrong_list; /* see rd6_params_from_wrong_list() */
} Rd6Reading;

/* Updates `reading` from `count` registers at address 0; at least RD6_INPUTS_FAST. */
void rd6_reading_decode(Rd6Reading *reading, const guint16 *words, guint count, gint64 time_us);

typedef enum {
    RD6_QUANTITY_POSITION,
    RD6_QUANTITY_VELOCITY,
    RD6_QUANTITY_FOLLOWING_ERROR,
    RD6_QUANTITY_MOTOR_TEMPERATURE,
    RD6_QUANTITY_ELECTRONICS_TEMPERATURE,
    RD6_QUANTITY_VOLTAGE,
    RD6_QUANTITY_CURRENT,
    RD6_N_QUANTITIES,
} Rd6QuantityId;

/* The texts are untranslated: pass them through _(). */
typedef struct {
    const char *key; /* in JSON and CSV, where the value is the register's own */
    const char *label;
    const char *unit; /* as shown to people, after dividing by `divisor` */
    int divisor;
    int decimals;
    gboolean is_length; /* in pulses; see scale.h */
    gboolean is_slow;
    glong field; /* its offset in Rd6Reading */
} Rd6Quantity;

const Rd6Quantity *rd6_quantity(Rd6QuantityId id);
gint32 rd6_reading_get(const Rd6Reading *reading, Rd6QuantityId id);
