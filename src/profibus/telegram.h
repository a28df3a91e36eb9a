/* The telegrams of Profibus's link layer (FDL): their fields, and their bytes on the wire. */
#pragma once

#include "base/bytes.h"

#define RD6_DP_MAX_BYTES 255 /* of a whole telegram */
#define RD6_DP_MAX_DATA 244
#define RD6_DP_UNASSIGNED 126 /* the address of a unit that has not been given one */
#define RD6_DP_BROADCAST 127
#define RD6_DP_NO_SAP 0xFF

/* Bit times that the line must be idle before a request. Slaves need 33. */
#define RD6_DP_IDLE_BITS 37
#define RD6_DP_EARLIEST_REPLY_BITS 11

/* The function code. Its low four bits are an Rd6DpFunction or an Rd6DpOutcome. */
#define RD6_DP_REQUEST 0x40
#define RD6_DP_COUNT_BIT 0x20
#define RD6_DP_COUNT_VALID 0x10
#define RD6_DP_FROM_MASTER 0x30 /* in a reply */
#define RD6_DP_CODE 0x0F

typedef enum {
    RD6_DP_SEND_ACKNOWLEDGED_LOW = 0x3,
    RD6_DP_SEND_LOW = 0x4,
    RD6_DP_SEND_ACKNOWLEDGED = 0x5,
    RD6_DP_SEND = 0x6,
    RD6_DP_ASK_STATUS = 0x9,
    RD6_DP_SEND_AND_ASK_LOW = 0xC,
    RD6_DP_SEND_AND_ASK = 0xD,
    RD6_DP_ASK_IDENT = 0xE,
} Rd6DpFunction;

typedef enum {
    RD6_DP_OK = 0x0,
    RD6_DP_USER_ERROR = 0x1,
    RD6_DP_NO_RESOURCE = 0x2,
    RD6_DP_SERVICE_CLOSED = 0x3,
    RD6_DP_DATA = 0x8,
    RD6_DP_NO_DATA = 0x9,
    RD6_DP_DATA_AND_NEWS = 0xA, /* the diagnosis has changed */
    RD6_DP_NOT_TAKEN = 0xC,
    RD6_DP_NOT_TAKEN_AND_NEWS = 0xD,
} Rd6DpOutcome;

typedef enum {
    RD6_TELEGRAM_ADDRESSED,   /* a request or a reply, with a checksum */
    RD6_TELEGRAM_TOKEN,       /* only `to` and `from` */
    RD6_TELEGRAM_ACKNOWLEDGE, /* one byte, which has no fields */
} Rd6TelegramKind;

typedef struct {
    Rd6TelegramKind kind;
    guint8 to, from;
    guint8 code;
    guint8 to_sap, from_sap; /* service access points, or RD6_DP_NO_SAP */
    Rd6Bytes data;
} Rd6Telegram;

gboolean rd6_telegram_is_request(const Rd6Telegram *telegram);

/* Returns the length. */
gsize rd6_telegram_encode(const Rd6Telegram *telegram, guint8 bytes[RD6_DP_MAX_BYTES]);

/* The length of the telegram that `bytes` begin with; 0 if more are needed to tell, and -1 if they
 * begin with none. */
gssize rd6_telegram_decode(const guint8 *bytes, gsize count, Rd6Telegram *telegram);

/* For the first bytes of a long telegram that is known to be good. */
gboolean rd6_telegram_decode_start(const guint8 *bytes, gsize count, Rd6Telegram *telegram);

/* The time of `bits` bit times, rounded up. A character has 11. */
gint64 rd6_dp_bits_us(guint baud, gsize bits);
