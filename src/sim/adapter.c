#include "sim/adapter.h"

#define GARBLE 0xA6

typedef struct {
    gint64 wire_us;
    gint64 arrival_us; /* later, if the adapter gathers bursts */
    const Rd6SimUnit *sender;
    guint8 value;
} Byte;

void rd6_sim_adapter_init(Rd6SimAdapter *self)
{
    *self = (Rd6SimAdapter){.bytes = g_array_new(FALSE, FALSE, sizeof(Byte))};
}

void rd6_sim_adapter_clear(Rd6SimAdapter *self)
{
    g_array_unref(self->bytes);
}

static Byte *byte_at(const Rd6SimAdapter *self, guint index)
{
    return &g_array_index(self->bytes, Byte, index);
}

void rd6_sim_adapter_add(Rd6SimAdapter *self, const Rd6SimUnit *sender, guint8 value,
                         gint64 wire_us)
{
    Byte byte = {wire_us, wire_us, sender, value};
    guint index = self->bytes->len;

    if (index >= RD6_SIM_BUFFER_BYTES)
        return;
    if (self->burst_us > 0)
        byte.arrival_us += self->burst_us - 1 - (wire_us - 1) % self->burst_us;
    while (index > 0 && byte_at(self, index - 1)->wire_us > wire_us)
        index--;
    g_array_insert_val(self->bytes, index, byte);
}

void rd6_sim_adapter_garble(Rd6SimAdapter *self, gint64 start_us, gint64 end_us)
{
    for (guint i = 0; i < self->bytes->len; i++) {
        Byte *byte = byte_at(self, i);
        if (byte->wire_us > start_us && byte->wire_us <= end_us)
            byte->value ^= GARBLE;
    }
}

void rd6_sim_adapter_cut(Rd6SimAdapter *self, const Rd6SimUnit *unit, gint64 now_us)
{
    for (guint i = self->bytes->len; i > 0; i--) {
        const Byte *byte = byte_at(self, i - 1);
        if (byte->sender == unit && byte->wire_us > now_us)
            g_array_remove_index(self->bytes, i - 1);
    }
}

gsize rd6_sim_adapter_take(Rd6SimAdapter *self, guint8 *bytes, gsize room, gint64 now_us)
{
    guint count = 0;

    for (; count < MIN(room, self->bytes->len); count++) {
        const Byte *byte = byte_at(self, count);
        if (byte->arrival_us > now_us)
            break;
        bytes[count] = byte->value;
        self->taken_until_us = byte->wire_us;
    }
    if (count > 0)
        g_array_remove_range(self->bytes, 0, count);
    return count;
}

gint64 rd6_sim_adapter_next_us(const Rd6SimAdapter *self)
{
    return self->bytes->len > 0 ? byte_at(self, 0)->arrival_us : RD6_SIM_NEVER;
}

gint64 rd6_sim_adapter_heard_until_us(const Rd6SimAdapter *self, gint64 now_us)
{
    gint64 last_us = self->taken_until_us;

    for (guint i = 0; i < self->bytes->len && byte_at(self, i)->arrival_us <= now_us; i++)
        last_us = MAX(last_us, byte_at(self, i)->wire_us);
    return last_us;
}
