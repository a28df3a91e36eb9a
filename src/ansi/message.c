#include "ansi/message.h"

#include <string.h>

enum {
    STX = 0x02,
    ETX = 0x03,
    EOT = 0x04,
    ENQ = 0x05,
    ACK = 0x06,
    NAK = 0x15,
};

#define HEAD_BYTES 5 /* EOT and the address, or STX and the number */
#define READ_BYTES 10
#define MAX_DATA_BYTES 12

/* Of the bytes after STX, up to and including ETX. It is never a control character. */
static guint8 block_check(const guint8 *bytes, gsize count)
{
    guint8 check = 0;

    for (gsize i = 0; i < count; i++)
        check ^= bytes[i];
    return check < 0x20 ? check + 0x20 : check;
}

static guint encode_address(guint node, guint8 *bytes)
{
    guint group = node / 10, unit = node % 10;

    /* A 0 would reach many drives at once. */
    g_assert(group >= 1 && group <= 9 && unit >= 1);
    return (guint)g_snprintf((char *)bytes, RD6_ANSI_MAX_BYTES, "%c%u%u%u%u", EOT, group, group,
                             unit, unit);
}

guint rd6_ansi_encode_write(guint node, guint number, const char *data,
                            guint8 bytes[RD6_ANSI_MAX_BYTES])
{
    guint8 *block = bytes + encode_address(node, bytes);
    guint length = (guint)g_snprintf((char *)block, RD6_ANSI_MAX_BYTES - HEAD_BYTES, "%c%04u%s%c",
                                     STX, number, data, ETX);

    g_assert(HEAD_BYTES + length < RD6_ANSI_MAX_BYTES);
    block[length] = block_check(block + 1, length - 1);
    return HEAD_BYTES + length + 1;
}

guint rd6_ansi_encode(const Rd6AnsiMessage *request, guint8 bytes[RD6_ANSI_MAX_BYTES])
{
    if (request->kind == RD6_ANSI_READ) {
        g_snprintf((char *)bytes + encode_address(request->node, bytes),
                   RD6_ANSI_MAX_BYTES - HEAD_BYTES, "%04u%c", request->number, ENQ);
        return READ_BYTES;
    }

    g_autofree char *data = g_strconcat(request->value < 0 ? "" : "+",
                                        rd6_decimal_exact_text(request->value).text, NULL);
    return rd6_ansi_encode_write(request->node, request->number, data, bytes);
}

static gboolean parse_four_digits(const guint8 *bytes, guint *number)
{
    *number = 0;
    for (int i = 0; i < 4; i++) {
        if (!g_ascii_isdigit(bytes[i]))
            return FALSE;
        *number = 10 * *number + (guint)(bytes[i] - '0');
    }
    return TRUE;
}

/* A character with a parity error arrives as 0, and so fails here. */
static gboolean parse_data(const guint8 *bytes, gsize count, Rd6Decimal *value)
{
    char text[MAX_DATA_BYTES + 1] = "";

    if (count < 2 || count > MAX_DATA_BYTES)
        return FALSE;
    memcpy(text, bytes, count);
    return strspn(text, "+- ") == 1 && strspn(text + 1, "0123456789.") == count - 1 &&
           rd6_decimal_parse(text, value, NULL);
}

/* From STX to the block check. Returns its length, or 0. */
static guint parse_block(const guint8 *bytes, gsize count, Rd6AnsiMessage *message)
{
    const guint8 *end = count > HEAD_BYTES ? memchr(bytes, ETX, count - 1) : NULL;
    gsize at = end != NULL ? (gsize)(end - bytes) : 0;

    if (at < HEAD_BYTES || bytes[0] != STX || end[1] != block_check(bytes + 1, at) ||
        !parse_four_digits(bytes + 1, &message->number) ||
        !parse_data(bytes + HEAD_BYTES, at - HEAD_BYTES, &message->value))
        return 0;
    return (guint)at + 2;
}

static Rd6AnsiMessage parse_request(const guint8 *bytes, gsize count)
{
    const Rd6AnsiMessage junk = {RD6_ANSI_JUNK, .length = 1};
    Rd6AnsiMessage request = {RD6_ANSI_READ, .length = READ_BYTES};
    guint address = 0;

    if (count < READ_BYTES || !parse_four_digits(bytes + 1, &address) || bytes[1] != bytes[2] ||
        bytes[3] != bytes[4])
        return junk;
    request.node = address / 10 % 100;
    if (bytes[READ_BYTES - 1] == ENQ && parse_four_digits(bytes + HEAD_BYTES, &request.number))
        return request;
    request.kind = RD6_ANSI_WRITE;
    request.length = HEAD_BYTES + parse_block(bytes + HEAD_BYTES, count - HEAD_BYTES, &request);
    return request.length > HEAD_BYTES ? request : junk;
}

Rd6AnsiMessage rd6_ansi_parse(const guint8 *bytes, gsize count)
{
    Rd6AnsiMessage message = {RD6_ANSI_VALUE};

    if (bytes[0] == EOT && count > 1 && g_ascii_isdigit(bytes[1]))
        return parse_request(bytes, count);
    if (bytes[0] == EOT)
        return (Rd6AnsiMessage){RD6_ANSI_UNKNOWN, .value = RD6_NO_VALUE, .length = 1};
    if (bytes[0] == ACK || bytes[0] == NAK)
        return (Rd6AnsiMessage){bytes[0] == ACK ? RD6_ANSI_ACK : RD6_ANSI_NAK, .length = 1};
    message.length = parse_block(bytes, count, &message);
    return message.length > 0 ? message : (Rd6AnsiMessage){RD6_ANSI_JUNK, .length = 1};
}
