#include "base/bytes.h"

#include <string.h>

Rd6Bytes rd6_bytes(const guint8 *bytes, gsize count)
{
    Rd6Bytes data = {(guint)count};

    g_assert(count <= sizeof data.bytes);
    if (count > 0)
        memcpy(data.bytes, bytes, count);
    return data;
}

gboolean rd6_bytes_equal(const Rd6Bytes *a, const Rd6Bytes *b)
{
    return a->length == b->length && memcmp(a->bytes, b->bytes, a->length) == 0;
}

guint32 rd6_bytes_get(const Rd6Bytes *data, guint offset, guint size)
{
    guint32 value = 0;

    for (guint i = offset; i < offset + size; i++)
        value = value << 8 | (i < data->length ? data->bytes[i] : 0);
    return value;
}

void rd6_bytes_put(Rd6Bytes *data, guint offset, guint size, gint64 value)
{
    g_assert(offset + size <= RD6_MAX_BYTES);
    while (data->length < offset + size)
        data->bytes[data->length++] = 0;
    for (guint i = 0; i < size; i++)
        data->bytes[offset + i] = (guint8)((guint64)value >> 8 * (size - 1 - i));
}

void rd6_append_hex(GString *text, const guint8 *bytes, gsize count)
{
    static const char digits[] = "0123456789ABCDEF";

    for (gsize i = 0; i < count; i++) {
        if (i > 0)
            g_string_append_c(text, ' ');
        g_string_append_c(text, digits[bytes[i] >> 4]);
        g_string_append_c(text, digits[bytes[i] & 0xF]);
    }
}

char *rd6_bytes_text(const Rd6Bytes *data)
{
    GString *text = g_string_new(NULL);

    rd6_append_hex(text, data->bytes, data->length);
    return g_string_free(text, FALSE);
}
