#include "files/text.h"

#include "base/i18n.h"

#include <string.h>

#define MARK 0xFEFF
#define CTRL_Z 0x1A
#define SAMPLE_BYTES 4096

typedef enum {
    NOT_UTF16,
    UTF16_LITTLE,
    UTF16_BIG,
} Utf16;

/* Without a mark, UTF-16 shows by the zero half of its digits and Latin letters. */
static Utf16 detect_utf16(const guint8 *bytes, gsize size)
{
    gsize sample = MIN(size, SAMPLE_BYTES);
    gsize zeros[2] = {0};

    if (size >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE)
        return UTF16_LITTLE;
    if (size >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF)
        return UTF16_BIG;
    for (gsize i = 0; i < sample; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (zeros[1] > 4 * zeros[0] && zeros[1] > sample / 16)
        return UTF16_LITTLE;
    if (zeros[0] > 4 * zeros[1] && zeros[0] > sample / 16)
        return UTF16_BIG;
    return NOT_UTF16;
}

static gunichar utf16_unit(const guint8 *bytes, Utf16 order)
{
    return order == UTF16_BIG ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0];
}

/* The decoders turn what is damaged into NUL, which is refused with the other control codes. */
static GString *from_utf16(const guint8 *bytes, gsize size, Utf16 order)
{
    GString *text = g_string_sized_new(size / 2);

    for (gsize i = 0; i + 1 < size; i += 2) {
        gunichar unit = utf16_unit(bytes + i, order);
        gunichar next = i + 3 < size ? utf16_unit(bytes + i + 2, order) : 0;
        if ((unit & 0xFC00) == 0xD800 && (next & 0xFC00) == 0xDC00) {
            unit = 0x10000 + ((unit & 0x3FF) << 10) + (next & 0x3FF);
            i += 2;
        }
        g_string_append_unichar(text, g_unichar_validate(unit) ? unit : 0);
    }
    if (size % 2 != 0 && bytes[size - 1] != CTRL_Z && bytes[size - 1] != '\n')
        g_string_append_c(text, '\0');
    return text;
}

/* The length of the UTF-8 sequence at `bytes`; 0 for ASCII and for what is not UTF-8. */
static gsize sequence_length(const guint8 *bytes)
{
    if (*bytes < 0x80 || !g_unichar_validate(g_utf8_get_char_validated((const char *)bytes, -1)))
        return 0;
    return (gsize)g_utf8_skip[*bytes];
}

/* Such as a UTF-8 file with a line added by an old editor. Windows-1252 is UTF-8 only by chance. */
static gboolean is_mostly_utf8(const guint8 *bytes, gsize size)
{
    gssize balance = 0;

    for (gsize i = 0; i < size;) {
        gsize length = sequence_length(bytes + i);
        balance += length > 0 ? 1 : -(bytes[i] >= 0x80);
        i += MAX(length, 1);
    }
    return balance > 0;
}

static GString *from_windows_1252(const guint8 *bytes, gsize size)
{
    /* Elsewhere it equals Unicode. */
    static const guint16 from_0x80[] = {
        0x20AC, 0,      0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0,      0x017D, 0,      0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0,      0x017E, 0x0178,
    };
    GString *text = g_string_sized_new(size);
    gboolean mixed = is_mostly_utf8(bytes, size);

    for (const guint8 *at = bytes; at < bytes + size;) {
        gsize length = mixed ? sequence_length(at) : 0;
        if (length > 0)
            g_string_append_len(text, (const char *)at, (gssize)length);
        else
            g_string_append_unichar(text, (*at & 0xE0) == 0x80 ? from_0x80[*at - 0x80] : *at);
        at += MAX(length, 1);
    }
    return text;
}

/* Excel's "CSV (MS-DOS)" has accented letters where Windows-1252 has nothing, or has quotation
 * marks, which do not occur inside a word. */
static gboolean is_code_page_850(const char *text, gsize size)
{
    for (gsize i = 0; i < size; i++) {
        if ((guchar)text[i] < 0x80)
            continue;
        if (strchr("\x81\x8D\x8F\x90\x9D", text[i]) != NULL ||
            (strchr("\x82\x84\x94", text[i]) != NULL && i > 0 && g_ascii_isalpha(text[i - 1]) &&
             (g_ascii_isalpha(text[i + 1]) || text[i + 1] == '\xE1')))
            return !is_mostly_utf8((const guint8 *)text, size);
    }
    return FALSE;
}

static GString *from_code_page(const char *text, gsize size)
{
    gsize length = 0;
    g_autofree char *converted =
        is_code_page_850(text, size)
            ? g_convert(text, (gssize)size, "UTF-8", "CP850", NULL, &length, NULL)
            : NULL;

    return converted != NULL ? g_string_new_len(converted, (gssize)length)
                             : from_windows_1252((const guint8 *)text, size);
}

static gboolean is_no_break_space(gunichar character)
{
    return character == 0x00A0 || character == 0x2007 || character == 0x202F;
}

static gboolean is_invisible(gunichar character)
{
    return character == MARK || character == 0x200B || character == '\f';
}

gboolean rd6_text_keeps(gunichar character)
{
    if (character < ' ')
        return character == '\n' || character == '\t';
    return !is_no_break_space(character) && !is_invisible(character);
}

static gboolean fail_not_text(const char *path, const char *text, const char *end, GError **error)
{
    guint line = 1;

    for (; text < end; text++)
        line += *text == '\n';
    if (line == 1)
        return rd6_file_fail(error, path, 0, _("This is not a text file."));
    return rd6_file_fail(
        error, path, line,
        _("This line is not text. The file is damaged, or it is a different type of file."));
}

/* In place, since nothing grows. `text` is valid UTF-8 up to its first NUL. */
static gboolean clean(const char *path, char *text, gsize size, GError **error)
{
    const char *end = text + size;
    char *out = text;

    for (const char *in = text; in < end;) {
        if (*in >= ' ' && *in <= '~') {
            *out++ = *in++;
            continue;
        }

        gunichar character = g_utf8_get_char(in);
        in = g_utf8_next_char(in);
        if (character == CTRL_Z && in + strspn(in, "\r\n\x1A") == end)
            break;
        if (character == '\r') {
            /* A file that was converted twice has "\r\r\n". */
            in += in[0] == '\n' ? 1 : in[0] == '\r' && in[1] == '\n' ? 2 : 0;
            *out++ = '\n';
        } else if (is_no_break_space(character)) {
            *out++ = ' ';
        } else if (rd6_text_keeps(character)) {
            out += g_unichar_to_utf8(character, out);
        } else if (!is_invisible(character)) {
            return fail_not_text(path, text, out, error);
        }
    }
    *out = '\0';
    return TRUE;
}

/* Takes over `data`, which has a NUL after its end, so that a long UTF-8 file is never copied. */
static char *decode(const char *path, char *data, gsize size, GError **error)
{
    g_autofree char *text = data;
    Utf16 order = detect_utf16((guint8 *)text, size);
    const char *valid_end = NULL;
    GString *converted = NULL;

    gboolean is_utf8 = order == NOT_UTF16 && g_utf8_validate_len(text, size, &valid_end);

    /* Converted text may be longer, and a GString takes the next power of two. */
    if (!is_utf8 && !rd6_file_check_memory(path, 4 * size, error))
        return NULL;
    if (order != NOT_UTF16) {
        converted = from_utf16((guint8 *)text, size, order);
    } else if (!is_utf8) {
        if (g_str_has_prefix(text, "\uFEFF")) {
            fail_not_text(path, text, valid_end, error);
            return NULL;
        }
        converted = from_code_page(text, size);
    }
    if (converted != NULL) {
        g_free(text);
        size = converted->len;
        text = g_string_free(converted, FALSE);
    }
    return clean(path, text, size, error) ? g_steal_pointer(&text) : NULL;
}

char *rd6_text_decode(const char *path, const void *bytes, gsize size, GError **error)
{
    return decode(path, g_string_free(g_string_new_len(bytes, (gssize)size), FALSE), size, error);
}

char *rd6_text_load(const char *path, gsize max_bytes, GError **error)
{
    gsize size = 0;
    char *data = rd6_file_read(path, max_bytes, &size, error);

    return data != NULL ? decode(path, data, size, error) : NULL;
}
