/* Finds the frames of another master and its nodes in a stream of bytes, by their length and CRC,
 * and pairs each reply with its request. It does not depend on how the stream is cut, and every
 * byte is passed on exactly once. No I/O. */
#pragma once

#include "modbus/rtu.h"

#define RD6_RTU_MAX_BYTES 256

typedef enum {
    RD6_FOUND_STRAY, /* at most RD6_FRAME_MAX_BYTES that are not part of any frame */
    RD6_FOUND_REQUEST,
    RD6_FOUND_REPLY,      /* to the latest request; it may be an exception */
    RD6_FOUND_LONE_REPLY, /* whose request was not heard */
} Rd6FoundKind;

typedef struct {
    Rd6FoundKind kind;
    const guint8 *bytes;
    gsize length;
    gint64 time_us;        /* when its first byte arrived */
    const guint8 *request; /* of a request or a reply; otherwise NULL */
    gint64 reply_time_us;  /* from the start of the request to the end of its reply */
} Rd6RtuFound;

typedef struct {
    void (*found)(const Rd6RtuFound *found, gpointer data);
    gpointer data;
    Rd6Settings settings;

    /* Zero at first. The bytes that wait begin with `strays` that are known to be such. */
    guint8 bytes[2 * RD6_RTU_MAX_BYTES];
    gint64 times_us[2 * RD6_RTU_MAX_BYTES];
    gsize count, strays;
    gint64 latest_us;
    guint8 request[RD6_RTU_MAX_BYTES];
    gboolean is_open; /* that request has had no reply */
    gint64 request_us;
} Rd6RtuFinder;

/* `time_us` is when the last of the bytes arrived. Call it without bytes too while the line is
 * silent, so that an unfinished frame is given up. */
void rd6_rtu_finder_feed(Rd6RtuFinder *self, const guint8 *bytes, gsize count, gint64 time_us);

/* Passes on all that still waits. */
void rd6_rtu_finder_finish(Rd6RtuFinder *self);
