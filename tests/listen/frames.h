/* Modbus frames for the tests of listening, with a CRC that shares no code with the product's. */
#pragma once

#include <glib.h>

static inline void append_crc(GByteArray *frame)
{
    guint crc = 0xFFFF;

    for (guint bit = 0; bit < 8 * frame->len; bit++)
        crc = (crc >> 1) ^ (((crc ^ (guint)frame->data[bit / 8] >> bit % 8) & 1) * 0xA001);
    g_byte_array_append(frame, (const guint8[]){(guint8)crc, (guint8)(crc >> 8)}, 2);
}

/* "01 04 00 …", with "crc" for the CRC of all that precedes it. */
static inline GByteArray *parse_frame(const char *hex)
{
    g_auto(GStrv) words = g_strsplit(hex, " ", -1);
    GByteArray *frame = g_byte_array_new();

    for (char **word = words; *word != NULL; word++) {
        if (g_str_equal(*word, "crc"))
            append_crc(frame);
        else
            g_byte_array_append(frame, &(guint8){(guint8)g_ascii_strtoull(*word, NULL, 16)}, 1);
    }
    return frame;
}
