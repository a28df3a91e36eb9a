#include "model/reading.h"

#include "base/decimal.h"

static gboolean holds_all_quantities(const Rd6Model *model, Rd6Block block)
{
    guint count = model->derives_speed;

    for (guint i = 0; i < block.count; i++)
        count += block.locations[i].field >= RD6_FIELD_QUANTITY;
    for (const Rd6Quantity *each = model->quantities; each->key != NULL; each++) {
        if (count-- == 0)
            return FALSE;
    }
    return TRUE;
}

/* Of a unit that gives each state as a value of its own. */
static void decode_state(Rd6Reading *reading, guint state, Rd6Decimal value)
{
    gboolean is_known = value != RD6_NO_VALUE;

    reading->states = (guint16)((reading->states & ~state) |
                                (is_known && !rd6_decimal_equal(value, 0) ? state : 0));
    reading->unknown_states =
        (guint16)((reading->unknown_states & ~state) | (is_known ? 0 : state));
    if (state == RD6_STATE_HEALTHY)
        reading->alarms = rd6_decimal_equal(value, 0) ? RD6_ALARM_TRIPPED : 0;
}

void rd6_reading_decode(Rd6Reading *reading, const Rd6Model *model, Rd6Block block,
                        const gint64 *values, gint64 time_us)
{
    if (model->menus == NULL)
        reading->alarms = 0;
    for (guint i = 0; i < block.count; i++) {
        guint field = block.locations[i].field;

        if (block.locations[i].state != 0)
            decode_state(reading, block.locations[i].state, values[i]);
        else if (field == RD6_FIELD_ALARMS)
            reading->alarms |= (guint16)values[i];
        else if (field == RD6_FIELD_STATES)
            reading->states = (guint16)values[i];
        else if (field == RD6_FIELD_WRONG_LIST)
            reading->wrong_list = (guint32)values[i];
        else if (field == RD6_FIELD_QUANTITY + RD6_QUANTITY_POSITION)
            reading->position = (gint32)values[i];
        else if (field >= RD6_FIELD_QUANTITY)
            reading->value[field - RD6_FIELD_QUANTITY] = values[i];
    }
    reading->time_us = time_us;
    if (holds_all_quantities(model, block))
        reading->slow_time_us = time_us;
}

gint64 rd6_reading_get(const Rd6Reading *reading, Rd6QuantityId id)
{
    return id == RD6_QUANTITY_POSITION ? reading->position : reading->value[id];
}
