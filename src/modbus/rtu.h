/* Modbus RTU frames: making a request, and finding frames in a stream of bytes. No I/O. */
#pragma once

#include "bus/protocol.h"

typedef enum {
    RD6_READ_HOLDING = 0x03,
    RD6_READ_INPUT = 0x04,
    RD6_WRITE_ONE = 0x06,
    RD6_WRITE_MANY = 0x10,
} Rd6Function;

#define RD6_RTU_EXCEPTION_FLAG 0x80
#define RD6_RTU_EXCEPTION_CODE_AT 2
#define RD6_RTU_READ_VALUES_AT 3
#define RD6_RTU_WRITE_ONE_VALUE_AT 4
#define RD6_RTU_WRITE_MANY_VALUES_AT 7
#define RD6_RTU_CRC_BYTES 2
/* Modbus TCP has this before the node address, and no CRC: transaction, protocol and length. */
#define RD6_TCP_HEADER_BYTES 6
/* As many as the longest kind of frame can carry within RD6_FRAME_MAX_BYTES. */
#define RD6_RTU_MAX_WORDS 27
#define RD6_INBOX_BYTES 256

typedef struct {
    guint node;
    Rd6Function function;
    guint address;
    guint count;
    guint16 words[RD6_RTU_MAX_WORDS]; /* to write, or as read */
    gboolean is_probe;                /* no older reply can follow its reply */
} Rd6Request;

/* Bytes as they were received. */
typedef struct {
    guint8 bytes[RD6_INBOX_BYTES];
    gsize count;
} Rd6Inbox;

gboolean rd6_function_is_read(guint function);

/* Whether the exception is a gateway's report that it could not reach the node. */
gboolean rd6_exception_is_from_gateway(guint code);

/* An exception code as text, untranslated. */
const char *rd6_exception_label(guint code);

/* The low byte of the CRC is sent first. Over an undamaged frame with its CRC it gives 0. */
guint16 rd6_crc16(const guint8 *bytes, gsize count);

void rd6_rtu_get_words(const guint8 *bytes, guint count, guint16 *words);
/* The record, still without bytes, of what passes at `now_us` while `request` is the latest. */
Rd6Frame rd6_request_frame(const Rd6Request *request, Rd6FrameKind kind, gint64 sent_us,
                           gint64 now_us);
Rd6FrameContent rd6_rtu_decode(const Rd6Frame *frame);

/* A request as it goes on the wire, and what its reply must look like. */
typedef struct {
    guint8 bytes[RD6_FRAME_MAX_BYTES];
    gsize length;
    guint8 reply_head[6];
    gsize reply_head_length;
    gsize reply_length;
} Rd6Query;

Rd6Query rd6_rtu_encode(const Rd6Request *request);

/* Whether a whole frame has the node, function and length that answer `query`, and repeats what was
 * written. It does not check the CRC. */
gboolean rd6_rtu_answers(const Rd6Query *query, const guint8 *frame);

typedef struct {
    gsize start, length; /* a length of 0: not found */
} Rd6ByteSpan;

typedef struct {
    Rd6ByteSpan echo;
    Rd6ByteSpan reply; /* or an exception */
} Rd6Match;

/* Looks through the bytes received since `query` was sent. A function 06 reply equals its request,
 * so only `echoing` tells which the first copy is. Unless `final`, it does not look past the
 * beginning of a frame that may yet be completed. */
Rd6Match rd6_rtu_match(const Rd6Query *query, gboolean echoing, const Rd6Inbox *inbox,
                       gboolean final);

/* The length of the reply of any node that begins at `bytes`, if it is whole and its CRC is good;
 * else 0. */
gsize rd6_rtu_reply_length(const guint8 *bytes, gsize count);
/* The same for a reply or a request. */
gsize rd6_rtu_frame_length(const guint8 *bytes, gsize count);

/* Whether the bytes end with a request and its reply, so that the line is free. */
gboolean rd6_rtu_ends_with_transaction(const Rd6Inbox *inbox);
