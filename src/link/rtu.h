/* Modbus RTU frames: making a request, and finding its reply in whatever came back. No I/O. */
#pragma once

#include "device/registers.h"
#include "link/frame.h"

#define RD6_RTU_MAX_WORDS RD6_PARAMETER_REGISTERS
#define RD6_RTU_EXCEPTION_FLAG 0x80

typedef struct {
    Rd6Function function;
    guint address;
    guint count;
    guint16 words[RD6_RTU_MAX_WORDS]; /* to write, or as read */
} Rd6Request;

gboolean rd6_request_is_read(const Rd6Request *request);

/* A request as it goes on the wire, and what its reply must look like. */
typedef struct {
    guint8 bytes[RD6_FRAME_MAX_BYTES];
    gsize length;
    guint8 reply_head[6];
    gsize reply_head_length;
    gsize reply_length;
} Rd6Query;

Rd6Query rd6_rtu_encode(guint node, const Rd6Request *request);

typedef struct {
    gsize start, length; /* a length of 0: not found */
} Rd6Span;

typedef struct {
    Rd6Span echo;
    Rd6Span reply; /* or an exception */
} Rd6Match;

/* Looks through the bytes received since `query` was sent. A function 06 reply equals its request,
 * so only `echoing` tells which the first copy is. Unless `final`, it does not look past the
 * beginning of a frame that may yet be completed. */
Rd6Match rd6_rtu_match(const Rd6Query *query, gboolean echoing, const guint8 *bytes, gsize count,
                       gboolean final);

/* The length of the reply of any node that begins at `bytes`, if it is whole and its CRC is good;
 * else 0. */
gsize rd6_rtu_reply_length(const guint8 *bytes, gsize count);
/* The same for a reply or a request. */
gsize rd6_rtu_frame_length(const guint8 *bytes, gsize count);
