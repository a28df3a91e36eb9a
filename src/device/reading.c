#include "device/reading.h"

#include "base/i18n.h"

#define FIELD(name) G_STRUCT_OFFSET(Rd6Reading, name)

static const Rd6Quantity quantities[RD6_N_QUANTITIES] = {
    {"position", N_("Position"), N_("pulses"), 1, 0, TRUE, FALSE, FIELD(position)},
    {"velocity_rpm", N_("Speed"), N_("rpm"), 1, 0, FALSE, FALSE, FIELD(velocity_rpm)},
    {"following_error", N_("Position error"), N_("pulses"), 1, 0, TRUE, FALSE,
     FIELD(following_error)},
    {"motor_temperature_c", N_("Motor temperature"), N_("°C"), 1, 0, FALSE, TRUE,
     FIELD(motor_temperature_c)},
    {"electronics_temperature_c", N_("Electronics temperature"), N_("°C"), 1, 0, FALSE, TRUE,
     FIELD(electronics_temperature_c)},
    {"voltage_mv", N_("Voltage"), N_("V"), 1000, 1, FALSE, TRUE, FIELD(voltage_mv)},
    {"current_ma", N_("Current"), N_("A"), 1000, 2, FALSE, TRUE, FIELD(current_ma)},
};

static gint32 signed_byte(guint bits)
{
    return (gint32)(bits & 0x7F) - (gint32)(bits & 0x80);
}

void rd6_reading_decode(Rd6Reading *reading, const guint16 *words, guint count, gint64 time_us)
{
    g_assert(count >= RD6_INPUTS_FAST);

    reading->time_us = time_us;
    reading->alarms = words[RD6_INPUT_ALARMS];
    reading->states = words[RD6_INPUT_STATES];
    reading->position = (gint32)rd6_type_decode(RD6_TYPE_I32, words + RD6_INPUT_POSITION);
    reading->velocity_rpm = (gint32)rd6_type_decode(RD6_TYPE_I16, words + RD6_INPUT_VELOCITY);
    reading->following_error =
        (gint32)rd6_type_decode(RD6_TYPE_I32, words + RD6_INPUT_FOLLOWING_ERROR);
    if (count < RD6_INPUTS_READING)
        return;

    reading->slow_time_us = time_us;
    reading->motor_temperature_c = signed_byte(words[RD6_INPUT_TEMPERATURES] >> 8);
    reading->electronics_temperature_c = signed_byte(words[RD6_INPUT_TEMPERATURES]);
    reading->wrong_list =
        (guint32)rd6_type_decode(RD6_TYPE_U32, words + RD6_INPUT_WRONG_PARAMETERS);
    reading->voltage_mv = words[RD6_INPUT_VOLTAGE];
    reading->current_ma = words[RD6_INPUT_CURRENT];
}

const Rd6Quantity *rd6_quantity(Rd6QuantityId id)
{
    g_assert(id < RD6_N_QUANTITIES);
    return &quantities[id];
}

gint32 rd6_reading_get(const Rd6Reading *reading, Rd6QuantityId id)
{
    return G_STRUCT_MEMBER(gint32, reading, rd6_quantity(id)->field);
}
