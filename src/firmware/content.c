#include "firmware/content.h"

#include "base/i18n.h"
#include "files/text.h"

#include <string.h>

#define HEAD_BYTES 512
/* Machine code is far below this, and text with a few control codes is above it. */
#define TEXT_PERCENT 95

typedef struct {
    const char *pattern, *refusal;
} FileKind;

static const FileKind binary_kinds[] = {
    {"^PK(\\x03\\x04|\\x05\\x06|\\x07\\x08)",
     N_("This is a ZIP archive. Unpack it and choose the .BIN file in it.")},
    /* RAR, 7-Zip, gzip, xz, bzip2, Zstandard, LZ4, lzip, cabinet, ar and tar. */
    {"(?s)^(Rar!\\x1A\\x07|7z\\xBC\\xAF\\x27\\x1C|\\x1F\\x8B\\x08|\\xFD7zXZ\\x00|BZh[1-9]1AY&SY|"
     "\\x28\\xB5\\x2F\\xFD|\\x04\\x22\\x4D\\x18|LZIP\\x01|MSCF\\x00{4}|!<arch>|.{257}ustar)",
     N_("This is an archive. Unpack it and choose the .BIN file in it.")},
    {"^(\\x7FELF|MZ[\\x90Px]\\x00)", N_("This is an executable program, not a firmware image.")},
    {"(?s)^(\\x89PNG|\\xFF\\xD8\\xFF[\\xDB\\xE0-\\xEF]|GIF8[79]a|II\\*\\x00|RIFF.{4}WEBP)",
     N_("This is a picture, not firmware.")},
    {"^\\xD0\\xCF\\x11\\xE0", N_("This is an office document or an installer, not firmware.")},
};

static const FileKind text_kinds[] = {
    {"^\\s*%PDF-", N_("This is a PDF document, not firmware.")},
    {"^\\s*(:[[:xdigit:]]{10}|S[0-3][[:xdigit:]]{8})",
     N_("This is a HEX file. The unit needs the .BIN file from Lika.")},
    {"(?i)^\\s*<(!doctype html|html)",
     N_("This is a web page, not firmware. Download the file again.")},
    {"^\\s*<\\?xml", N_("This is an XML file, not firmware.")},
    {"(?im)^\\s*\\[(rd6|parameters)\\]",
     N_("This is a parameter backup, not firmware. Use Restore to write it to a unit.")},
};

static const char *match_kind(const FileKind *kinds, gsize count, const char *head, gsize size)
{
    for (gsize i = 0; i < count; i++) {
        g_autoptr(GRegex) regex = g_regex_new(kinds[i].pattern, G_REGEX_RAW, 0, NULL);
        if (g_regex_match_full(regex, head, (gssize)size, 0, 0, NULL, NULL))
            return _(kinds[i].refusal);
    }
    return NULL;
}

/* Without zeros and a byte-order mark, so that text reads alike in UTF-8 and UTF-16. */
static const char *match_text_kind(const char *data, gsize size)
{
    g_autoptr(GString) head = g_string_new(NULL);

    for (gsize i = 0; i < size; i++) {
        gboolean is_mark = head->len == 0 && strchr("\xEF\xBB\xBF\xFE\xFF", data[i]) != NULL;
        if (data[i] != '\0' && !is_mark)
            g_string_append_c(head, data[i]);
    }
    return match_kind(text_kinds, G_N_ELEMENTS(text_kinds), head->str, head->len);
}

static gboolean is_text(const char *data, gsize size)
{
    gsize printable = 0, other = 0;

    for (gsize i = 0; i < size; i++) {
        if (g_ascii_isprint(data[i]) || g_ascii_isspace(data[i]))
            printable++;
        else if (data[i] != '\0')
            other++;
    }
    if (100 * printable >= TEXT_PERCENT * (printable + other))
        return TRUE;

    /* Text in another alphabet. */
    g_autofree char *text = rd6_text_decode("", data, size, NULL);
    return text != NULL;
}

static const char *find_refusal(const char *data, gsize size)
{
    if (size == 0)
        return _("The file is empty.");

    gsize head = MIN(size, HEAD_BYTES);
    const char *refusal = match_kind(binary_kinds, G_N_ELEMENTS(binary_kinds), data, head);
    if (refusal == NULL)
        refusal = match_text_kind(data, head);
    if (refusal != NULL)
        return refusal;
    if (memcmp(data, data + 1, size - 1) == 0)
        return _("All bytes of this file are the same, so it is not firmware. Download it again.");
    return is_text(data, size)
               ? _("This is a text file, not firmware. The unit needs the .BIN file from Lika.")
               : NULL;
}

gboolean rd6_content_check(const char *path, GBytes *bytes, GError **error)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    const char *refusal = find_refusal(data, size);

    return refusal == NULL || rd6_file_fail(error, path, 0, "%s", refusal);
}
