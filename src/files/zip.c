#include "files/zip.h"

#include <gio/gio.h>
#include <string.h>

#define LOCAL_SIGNATURE 0x04034B50
#define LISTING_SIGNATURE 0x02014B50
#define END_SIGNATURE 0x06054B50
#define VERSION_2_0 20
#define METHOD_DEFLATE 8
#define DOS_FIRST_YEAR 1980

/* A gzip stream is a deflate stream between a header, and the CRC and size that ZIP needs too. */
#define GZIP_HEADER_BYTES 10
#define GZIP_TRAILER_BYTES 8

struct Rd6Zip {
    GString *files, *listing;
    guint count;
};

Rd6Zip *rd6_zip_new(void)
{
    return g_memdup2(&(Rd6Zip){g_string_new(NULL), g_string_new(NULL)}, sizeof(Rd6Zip));
}

static void put(GString *bytes, int width, guint64 value)
{
    for (int i = 0; i < width; i++)
        g_string_append_c(bytes, (char)(value >> 8 * i & 0xFF));
}

static GBytes *gzip(const void *data, gsize size)
{
    g_autoptr(GZlibCompressor) compressor =
        g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1);
    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    g_autoptr(GOutputStream) stream =
        g_converter_output_stream_new(memory, G_CONVERTER(compressor));

    g_output_stream_write_all(stream, data, size, NULL, NULL, NULL);
    g_output_stream_close(stream, NULL, NULL);
    return g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(memory));
}

static void put_dos_time(GString *bytes)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();

    put(bytes, 2,
        g_date_time_get_hour(now) << 11 | g_date_time_get_minute(now) << 5 |
            g_date_time_get_second(now) / 2);
    put(bytes, 2,
        MAX(g_date_time_get_year(now) - DOS_FIRST_YEAR, 0) << 9 | g_date_time_get_month(now) << 5 |
            g_date_time_get_day_of_month(now));
}

void rd6_zip_add(Rd6Zip *zip, const char *name, const void *data, gssize size)
{
    gsize length = size < 0 ? strlen(data) : (gsize)size;
    g_autoptr(GBytes) packed = gzip(data, length);
    const char *deflated = (const char *)g_bytes_get_data(packed, NULL) + GZIP_HEADER_BYTES;
    gsize deflated_size = g_bytes_get_size(packed) - GZIP_HEADER_BYTES - GZIP_TRAILER_BYTES;
    g_autoptr(GString) shared = g_string_new(NULL); /* by the file's header and the listing */

    put(shared, 2, VERSION_2_0);
    put(shared, 2, 0); /* flags */
    put(shared, 2, METHOD_DEFLATE);
    put_dos_time(shared);
    g_string_append_len(shared, deflated + deflated_size, 4); /* the CRC */
    put(shared, 4, deflated_size);
    put(shared, 4, length);
    put(shared, 2, strlen(name));
    put(shared, 2, 0); /* no extra field */

    put(zip->listing, 4, LISTING_SIGNATURE);
    put(zip->listing, 2, VERSION_2_0);
    g_string_append_len(zip->listing, shared->str, (gssize)shared->len);
    put(zip->listing, 4, 0); /* no comment; the first disk */
    put(zip->listing, 6, 0); /* attributes */
    put(zip->listing, 4, zip->files->len);
    g_string_append(zip->listing, name);

    put(zip->files, 4, LOCAL_SIGNATURE);
    g_string_append_len(zip->files, shared->str, (gssize)shared->len);
    g_string_append(zip->files, name);
    g_string_append_len(zip->files, deflated, (gssize)deflated_size);
    zip->count++;
}

GBytes *rd6_zip_finish(Rd6Zip *zip)
{
    GString *bytes = zip->files;
    gsize start = bytes->len;

    g_string_append_len(bytes, zip->listing->str, (gssize)zip->listing->len);
    put(bytes, 4, END_SIGNATURE);
    put(bytes, 4, 0); /* disk numbers */
    put(bytes, 2, zip->count);
    put(bytes, 2, zip->count);
    put(bytes, 4, zip->listing->len);
    put(bytes, 4, start);
    put(bytes, 2, 0); /* no comment */
    g_string_free(zip->listing, TRUE);
    g_free(zip);
    return g_string_free_to_bytes(bytes);
}
