#include "base/location.h"

guint rd6_type_words(Rd6Type type)
{
    return type == RD6_TYPE_U32 || type == RD6_TYPE_I32 ? 2 : 1;
}

static gint64 signed_byte(guint bits)
{
    return (gint64)(bits & 0x7F) - (gint64)(bits & 0x80);
}

gint64 rd6_type_decode(Rd6Type type, const guint16 *words)
{
    if (type == RD6_TYPE_BIT_0)
        return words[0] & 1;
    if (type == RD6_TYPE_I8_HIGH || type == RD6_TYPE_I8_LOW)
        return signed_byte(type == RD6_TYPE_I8_HIGH ? words[0] >> 8 : words[0]);
    if (rd6_type_words(type) == 1)
        return type == RD6_TYPE_I16 ? (gint16)words[0] : words[0];

    guint32 bits = (guint32)words[0] << 16 | words[1];
    return type == RD6_TYPE_I32 ? (gint64)(gint32)bits : (gint64)bits;
}

void rd6_type_encode(Rd6Type type, gint64 value, guint16 *words)
{
    if (rd6_type_words(type) == 2)
        *words++ = (guint16)((guint64)value >> 16);
    if (type == RD6_TYPE_I8_HIGH)
        *words = (guint16)((guint8)value << 8 | (*words & 0x00FF));
    else if (type == RD6_TYPE_I8_LOW)
        *words = (guint16)((*words & 0xFF00) | (guint8)value);
    else
        *words = (guint16)value;
}

static guint offset_of(Rd6Block block, guint index)
{
    return block.locations[index].address - block.locations[0].address;
}

guint rd6_block_words(Rd6Block block)
{
    guint last = block.count - 1;

    return offset_of(block, last) + rd6_type_words(block.locations[last].type);
}

void rd6_block_decode(Rd6Block block, const guint16 *words, gint64 *values)
{
    for (guint i = 0; i < block.count; i++)
        values[i] = rd6_type_decode(block.locations[i].type, words + offset_of(block, i));
}

void rd6_block_encode(Rd6Block block, const gint64 *values, guint16 *words)
{
    for (guint i = 0; i < block.count; i++)
        rd6_type_encode(block.locations[i].type, values[i], words + offset_of(block, i));
}
