/* The messages of Control Techniques' ANSI protocol, to and from bytes. No I/O. */
#pragma once

#include "base/decimal.h"

#define RD6_ANSI_MAX_BYTES 40

typedef enum {
    RD6_ANSI_JUNK, /* one byte that begins no whole message */
    RD6_ANSI_READ,
    RD6_ANSI_WRITE,
    RD6_ANSI_VALUE,   /* the reply to a read */
    RD6_ANSI_UNKNOWN, /* a lone EOT: there is no such parameter */
    RD6_ANSI_ACK,
    RD6_ANSI_NAK,
} Rd6AnsiKind;

typedef struct {
    Rd6AnsiKind kind;
    guint node;   /* of a request: 23 is group 2, unit 3 */
    guint number; /* see RD6_MENU() */
    Rd6Decimal value;
    guint length; /* on the wire; set by rd6_ansi_parse() */
} Rd6AnsiMessage;

/* A write whose data field is `data`, a sign and digits. Returns the length. */
guint rd6_ansi_encode_write(guint node, guint number, const char *data,
                            guint8 bytes[RD6_ANSI_MAX_BYTES]);
/* Of a read, or of a write without leading zeros. Returns the length. */
guint rd6_ansi_encode(const Rd6AnsiMessage *request, guint8 bytes[RD6_ANSI_MAX_BYTES]);

/* The message at the start of `count` bytes, which are at least one. An EOT that is followed by a
 * digit begins a request, and is junk until that is whole. */
Rd6AnsiMessage rd6_ansi_parse(const guint8 *bytes, gsize count);
