#include "model/reading.h"

static gboolean holds_all_quantities(const Rd6Model *model, Rd6Block block)
{
    guint count = model->derives_speed;

    for (guint i = 0; i < block.count; i++)
        count += block.locations[i].field >= RD6_FIELD_QUANTITY;
    return model->quantities[count].key == NULL;
}

void rd6_reading_decode(Rd6Reading *reading, const Rd6Model *model, Rd6Block block,
                        const gint64 *values, gint64 time_us)
{
    reading->alarms = 0;
    for (guint i = 0; i < block.count; i++) {
        guint field = block.locations[i].field;

        if (field == RD6_FIELD_ALARMS)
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
