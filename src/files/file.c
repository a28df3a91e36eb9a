#include "files/file.h"

#include "base/excerpt.h"
#include "base/i18n.h"

#include <errno.h>
#include <glib/gstdio.h>

#define MAX_NAME_PART 30 /* characters */

/* What the rest of the program needs in order to go on. */
#define SPARE_MEMORY RD6_MIB(40)

void rd6_file_set_error(GError **error, const char *path, guint line, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);

    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    g_autofree char *name = g_filename_display_name(path);
    va_end(arguments);
    if (line > 0)
        rd6_set_error(error, RD6_ERROR_FILE, "%s:%u: %s", rd6_path_excerpt(name).text, line, cause);
    else
        rd6_set_error(error, RD6_ERROR_FILE, "%s: %s", rd6_path_excerpt(name).text, cause);
}

static gboolean fail_to_read(const char *path, int code, GError **error)
{
    return rd6_file_fail(error, path, 0, _("The file cannot be read: %s."), g_strerror(code));
}

static gboolean fail_too_large(const char *path, gsize max_bytes, GError **error)
{
    g_autofree char *limit = g_format_size_full(max_bytes, G_FORMAT_SIZE_IEC_UNITS);

    return rd6_file_fail(error, path, 0, _("The file is larger than the limit of %s."), limit);
}

gboolean rd6_file_check_memory(const char *path, gsize bytes, GError **error)
{
    if (bytes < RD6_MIB(1))
        return TRUE;

    g_autofree void *trial = g_try_malloc(bytes + SPARE_MEMORY);
    return trial != NULL || rd6_file_fail(error, path, 0,
                                          _("There is not enough free memory to open this file. "
                                            "Close other programs, or open a shorter file."));
}

/* Before opening, which for a pipe would wait and for a serial port would touch the line. */
static gboolean check_kind(const char *path, gsize max_bytes, gsize *size, GError **error)
{
    GStatBuf status;

    if (g_stat(path, &status) != 0)
        return fail_to_read(path, errno, error);
    if (S_ISDIR(status.st_mode))
        return rd6_file_fail(error, path, 0, _("This is a folder, not a file."));
    if (!S_ISREG(status.st_mode))
        return rd6_file_fail(error, path, 0, _("This is a device or a pipe, not a file."));
    if ((guint64)status.st_size > max_bytes)
        return fail_too_large(path, max_bytes, error);
    *size = (gsize)status.st_size;
    return TRUE;
}

char *rd6_file_read(const char *path, gsize max_bytes, gsize *size, GError **error)
{
    gsize expected = 0;

    /* A GString takes the next power of two. */
    if (!check_kind(path, max_bytes, &expected, error) ||
        !rd6_file_check_memory(path, (gsize)1 << g_bit_storage((gulong)expected), error))
        return NULL;

    FILE *stream = g_fopen(path, "rb");
    if (stream == NULL) {
        fail_to_read(path, errno, error);
        return NULL;
    }

    /* The size is only a hint, since the file may still be growing. */
    g_autoptr(GString) data = g_string_sized_new(expected);
    char piece[16384];
    while (data->len <= max_bytes && !feof(stream) && !ferror(stream))
        g_string_append_len(data, piece, (gssize)fread(piece, 1, sizeof piece, stream));

    gboolean whole = ferror(stream)          ? fail_to_read(path, errno, error)
                     : data->len > max_bytes ? fail_too_large(path, max_bytes, error)
                                             : TRUE;
    (void)fclose(stream);
    *size = data->len;
    return whole ? g_string_free(g_steal_pointer(&data), FALSE) : NULL;
}

void rd6_file_name_append(GString *name, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);
    const char *at = valid;

    for (int count = 0; *at != '\0' && count < MAX_NAME_PART; count++, at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (g_unichar_isalnum(character))
            g_string_append_unichar(name, character);
        else if (name->len > 0 && !g_str_has_suffix(name->str, "-"))
            g_string_append_c(name, '-');
    }
    if (name->len > 0 && !g_str_has_suffix(name->str, "-"))
        g_string_append_c(name, '-');
}
