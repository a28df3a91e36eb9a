#include "profibus/gsd-prm.h"

#include "base/i18n.h"
#include "files/file.h"
#include "profibus/services.h"

/* A value in the user parameters that has a definition of its own (ExtUserPrmData). */
typedef struct {
    guint size;
    guint32 mask, bits; /* its place in those bytes, and its default */
} Field;

static gboolean read_offset(Rd6GsdScanner *scanner, gint64 *offset, GError **error)
{
    return rd6_gsd_scan_character(scanner, '(', error) &&
           rd6_gsd_scan_number(scanner, 0, RD6_DP_MAX_USER_PRM - 1, offset, error) &&
           rd6_gsd_scan_character(scanner, ')', error);
}

/* "Unsigned16 4096 1-8192", "Bit(3) 1 0-1" or "BitArea(4-6) 2 0-7" */
static gboolean read_field_type(Rd6GsdScanner *scanner, Field *field, GError **error)
{
    static const char *const types[] = {"Unsigned8", "Signed8",    "Unsigned16",
                                        "Signed16",  "Unsigned32", "Signed32"};
    gint64 first = 0, last = -1, value;

    for (guint i = 0; last < 0 && i < G_N_ELEMENTS(types); i++) {
        if (rd6_gsd_scan_keyword(scanner, types[i]))
            last = (8 << i / 2) - 1;
    }
    if (last < 0) {
        if (!rd6_gsd_scan_keyword(scanner, "Bit") && !rd6_gsd_scan_keyword(scanner, "BitArea"))
            return rd6_gsd_scan_fail(scanner, _("The parameter has no known data type."), error);
        if (!rd6_gsd_scan_character(scanner, '(', error) ||
            !rd6_gsd_scan_number(scanner, 0, 7, &first, error))
            return FALSE;
        last = first;
        if ((rd6_gsd_scan_optional(scanner, '-') &&
             !rd6_gsd_scan_number(scanner, first, 7, &last, error)) ||
            !rd6_gsd_scan_character(scanner, ')', error))
            return FALSE;
    }

    gint64 span = (gint64)1 << (last - first + 1);
    if (!rd6_gsd_scan_number(scanner, -span / 2, span - 1, &value, error))
        return FALSE;
    field->size = (guint)last / 8 + 1;
    field->mask = (guint32)(span - 1) << first;
    field->bits = (guint32)value << first & field->mask;
    return TRUE;
}

gboolean rd6_gsd_read_field(Rd6GsdScanner *scanner, GHashTable *fields, GError **error)
{
    gint64 number;
    Field field;

    if (!rd6_gsd_scan_character(scanner, '=', error) ||
        !rd6_gsd_scan_number(scanner, 0, G_MAXUINT16, &number, error))
        return FALSE;
    if (!rd6_gsd_scan_statement(scanner))
        return rd6_file_fail(error, scanner->path, scanner->line,
                             _("The file ends in the middle of a parameter."));
    if (!read_field_type(scanner, &field, error))
        return FALSE;
    g_hash_table_insert(fields, GINT_TO_POINTER(number), g_memdup2(&field, sizeof field));
    return TRUE;
}

gboolean rd6_gsd_read_reference(Rd6GsdScanner *scanner, GHashTable *fields, Rd6GsdPrm *prm,
                                GError **error)
{
    gint64 start, number;

    if (!read_offset(scanner, &start, error) ||
        !rd6_gsd_scan_value(scanner, G_MAXUINT16, &number, error))
        return FALSE;

    const Field *field = g_hash_table_lookup(fields, GINT_TO_POINTER(number));
    guint offset = (guint)start;
    if (field == NULL)
        return rd6_gsd_scan_fail(scanner, _("This parameter has not been defined."), error);
    if (offset + field->size > RD6_DP_MAX_USER_PRM)
        return rd6_gsd_scan_fail(scanner, _("There are more bytes than a telegram holds."), error);

    guint32 mask = rd6_bytes_get(&prm->mask, offset, field->size);
    guint32 bits = rd6_bytes_get(&prm->bits, offset, field->size);
    rd6_bytes_put(&prm->mask, offset, field->size, mask | field->mask);
    rd6_bytes_put(&prm->bits, offset, field->size, (bits & ~field->mask) | field->bits);
    return TRUE;
}

gboolean rd6_gsd_read_constants(Rd6GsdScanner *scanner, Rd6GsdPrm *prm, GError **error)
{
    Rd6Bytes bytes;
    gint64 offset;

    if (!read_offset(scanner, &offset, error) || !rd6_gsd_scan_character(scanner, '=', error) ||
        !rd6_gsd_scan_bytes(scanner, RD6_DP_MAX_USER_PRM - (guint)offset, &bytes, error))
        return FALSE;
    for (guint i = 0; i < bytes.length; i++)
        rd6_bytes_put(&prm->constants, (guint)offset + i, 1, bytes.bytes[i]);
    return TRUE;
}

Rd6Bytes rd6_gsd_prm_finish(const Rd6GsdPrm *prm)
{
    Rd6Bytes data = {MAX(MAX(prm->constants.length, prm->mask.length), (guint)prm->stated_length)};

    for (guint i = 0; i < data.length; i++)
        data.bytes[i] =
            (guint8)((rd6_bytes_get(&prm->constants, i, 1) & ~rd6_bytes_get(&prm->mask, i, 1)) |
                     rd6_bytes_get(&prm->bits, i, 1));
    return data;
}
