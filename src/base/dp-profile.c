#include "base/dp-profile.h"

guint rd6_dp_size(const Rd6Location *location)
{
    gboolean is_byte = location->type == RD6_TYPE_I8_LOW || location->type == RD6_TYPE_BIT_0;

    return is_byte ? 1 : 2 * rd6_type_words(location->type);
}

gint64 rd6_dp_get(const Rd6DpProfile *profile, const Rd6Location *location, const Rd6Bytes *data,
                  guint offset)
{
    guint size = rd6_dp_size(location);
    guint32 raw = rd6_bytes_get(data, offset, size);
    guint16 words[] = {(guint16)(size == 4 ? raw >> 16 : raw), (guint16)raw};
    gint64 value = rd6_type_decode(location->type, words);

    return profile->from_wire != NULL ? profile->from_wire(location, value) : value;
}

void rd6_dp_put(const Rd6DpProfile *profile, const Rd6Location *location, Rd6Bytes *data,
                guint offset, gint64 value)
{
    if (profile->to_wire != NULL)
        value = profile->to_wire(location, value);
    if (location->type == RD6_TYPE_BIT_0)
        value = (rd6_bytes_get(data, offset, 1) & ~1U) | (value & 1);
    rd6_bytes_put(data, offset, rd6_dp_size(location), value);
}
