#include "profibus/telegram.h"

#include <string.h>

enum {
    START_NO_DATA = 0x10,
    START_VARIABLE = 0x68,
    START_EIGHT = 0xA2,
    START_TOKEN = 0xDC,
    ACKNOWLEDGE = 0xE5,
    END = 0x16,
};

#define HAS_SAP 0x80
#define FIELDS 3 /* two addresses and the function code */
#define MAX_BODY 249

gboolean rd6_telegram_is_request(const Rd6Telegram *telegram)
{
    return telegram->kind == RD6_TELEGRAM_ADDRESSED && (telegram->code & RD6_DP_REQUEST);
}

static guint8 checksum(const guint8 *bytes, gsize count)
{
    guint sum = 0;

    for (gsize i = 0; i < count; i++)
        sum += bytes[i];
    return (guint8)sum;
}

gsize rd6_telegram_encode(const Rd6Telegram *telegram, guint8 bytes[RD6_DP_MAX_BYTES])
{
    if (telegram->kind == RD6_TELEGRAM_ACKNOWLEDGE) {
        bytes[0] = ACKNOWLEDGE;
        return 1;
    }
    if (telegram->kind == RD6_TELEGRAM_TOKEN) {
        memcpy(bytes, (guint8[]){START_TOKEN, telegram->to, telegram->from}, 3);
        return 3;
    }

    gboolean to_sap = telegram->to_sap != RD6_DP_NO_SAP;
    gboolean from_sap = telegram->from_sap != RD6_DP_NO_SAP;
    gsize length = FIELDS + to_sap + from_sap + telegram->data.length;
    guint8 *body = bytes + (length == FIELDS ? 1 : 4);
    guint8 *out = body;

    g_assert(length <= MAX_BODY);
    if (length == FIELDS)
        bytes[0] = START_NO_DATA;
    else
        memcpy(bytes, (guint8[]){START_VARIABLE, (guint8)length, (guint8)length, START_VARIABLE},
               4);
    *out++ = telegram->to | (to_sap ? HAS_SAP : 0);
    *out++ = telegram->from | (from_sap ? HAS_SAP : 0);
    *out++ = telegram->code;
    if (to_sap)
        *out++ = telegram->to_sap;
    if (from_sap)
        *out++ = telegram->from_sap;
    memcpy(out, telegram->data.bytes, telegram->data.length);
    body[length] = checksum(body, length);
    body[length + 1] = END;
    return (gsize)(body - bytes) + length + 2;
}

static gboolean take_fields(const guint8 *body, gsize length, Rd6Telegram *telegram)
{
    const guint8 *data = body + FIELDS;
    gsize saps = (body[0] >> 7) + (body[1] >> 7);

    if (length < FIELDS + saps)
        return FALSE;
    telegram->kind = RD6_TELEGRAM_ADDRESSED;
    telegram->to = body[0] & ~HAS_SAP;
    telegram->from = body[1] & ~HAS_SAP;
    telegram->code = body[2];
    telegram->to_sap = body[0] & HAS_SAP ? *data++ : RD6_DP_NO_SAP;
    telegram->from_sap = body[1] & HAS_SAP ? *data++ : RD6_DP_NO_SAP;
    telegram->data = rd6_bytes(data, length - FIELDS - saps);
    return TRUE;
}

static gssize decode_body(const guint8 *bytes, gsize count, gsize header, gsize length,
                          Rd6Telegram *telegram)
{
    const guint8 *body = bytes + header;

    if (count < header + length + 2)
        return 0;
    if (body[length + 1] != END || body[length] != checksum(body, length) ||
        !take_fields(body, length, telegram))
        return -1;
    return (gssize)(header + length + 2);
}

gboolean rd6_telegram_decode_start(const guint8 *bytes, gsize count, Rd6Telegram *telegram)
{
    return count >= 4 + FIELDS && bytes[0] == START_VARIABLE &&
           take_fields(bytes + 4, MIN(count - 4, bytes[1]), telegram);
}

gssize rd6_telegram_decode(const guint8 *bytes, gsize count, Rd6Telegram *telegram)
{
    if (count == 0)
        return 0;
    switch (bytes[0]) {
    case ACKNOWLEDGE:
        *telegram = (Rd6Telegram){RD6_TELEGRAM_ACKNOWLEDGE};
        return 1;
    case START_TOKEN:
        if (count < 3)
            return 0;
        *telegram = (Rd6Telegram){RD6_TELEGRAM_TOKEN, bytes[1], bytes[2]};
        return bytes[1] < RD6_DP_BROADCAST && bytes[2] < RD6_DP_BROADCAST ? 3 : -1;
    case START_NO_DATA:
        return decode_body(bytes, count, 1, FIELDS, telegram);
    case START_EIGHT:
        return decode_body(bytes, count, 1, FIELDS + 8, telegram);
    case START_VARIABLE:
        if (count < 4)
            return 0;
        if (bytes[1] != bytes[2] || bytes[3] != START_VARIABLE || bytes[1] < FIELDS ||
            bytes[1] > MAX_BODY)
            return -1;
        return decode_body(bytes, count, 4, bytes[1], telegram);
    default:
        return -1;
    }
}

gint64 rd6_dp_bits_us(guint baud, gsize bits)
{
    return ((gint64)bits * G_USEC_PER_SEC + baud - 1) / baud;
}
