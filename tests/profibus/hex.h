/* Bytes as the tests write them: "68 05 05 68". */
#pragma once

#include "profibus/telegram.h"

static inline GByteArray *hex_bytes(const char *text)
{
    GByteArray *bytes = g_byte_array_new();

    for (char *end; *text != '\0'; text = end) {
        guint8 byte = (guint8)g_ascii_strtoull(text, &end, 16);
        g_assert_true(end > text);
        g_byte_array_append(bytes, &byte, 1);
    }
    return bytes;
}

static inline Rd6Bytes hex_data(const char *text)
{
    g_autoptr(GByteArray) bytes = hex_bytes(text);

    return rd6_bytes(bytes->data, bytes->len);
}

static inline void assert_data(const Rd6Bytes *data, const char *expected)
{
    g_autofree char *text = rd6_bytes_text(data);

    g_assert_cmpstr(text, ==, expected);
}
