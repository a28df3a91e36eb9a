/* A short run of bytes as a plain value: the data of one telegram. */
#pragma once

#include <glib.h>

#define RD6_MAX_BYTES 246

typedef struct {
    guint length;
    guint8 bytes[RD6_MAX_BYTES];
} Rd6Bytes;

/* `count` is at most RD6_MAX_BYTES. */
Rd6Bytes rd6_bytes(const guint8 *bytes, gsize count);
#define RD6_BYTES(...) rd6_bytes((const guint8[]){__VA_ARGS__}, sizeof(guint8[]){__VA_ARGS__})
gboolean rd6_bytes_equal(const Rd6Bytes *a, const Rd6Bytes *b);

/* A number of up to four bytes, most significant first. Bytes past the end read as 0. Putting
 * makes the data longer if need be. */
guint32 rd6_bytes_get(const Rd6Bytes *data, guint offset, guint size);
void rd6_bytes_put(Rd6Bytes *data, guint offset, guint size, gint64 value);

/* "D6 E6" */
void rd6_append_hex(GString *text, const guint8 *bytes, gsize count);
char *rd6_bytes_text(const Rd6Bytes *data);
