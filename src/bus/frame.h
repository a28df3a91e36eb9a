/* The record of what passed over the line, and its counts. */
#pragma once

#include <glib.h>

typedef enum {
    RD6_FRAME_REQUEST, /* the only kind that we send; but see `heard` */
    RD6_FRAME_REPLY,
    RD6_FRAME_EXCEPTION,
    RD6_FRAME_ECHO,         /* our request, returned by the adapter */
    RD6_FRAME_TIMEOUT,      /* no bytes: the reply did not come */
    RD6_FRAME_DAMAGED,      /* a bad CRC or a short reply */
    RD6_FRAME_STRAY,        /* bytes outside any frame */
    RD6_FRAME_FOREIGN,      /* a good frame from another node */
    RD6_FRAME_LATE,         /* a good frame from our node that answers no open request */
    RD6_FRAME_OTHER_MASTER, /* a request that is not ours, or the reply to one */
    RD6_FRAME_DUPLICATE,    /* a second reply to one request */
    RD6_FRAME_OVERHEARD,    /* a good frame between others, while we only listen */
} Rd6FrameKind;

#define RD6_N_FRAME_KINDS (RD6_FRAME_OVERHEARD + 1)

/* More than any RD6 frame needs. Longer runs of noise are recorded in pieces. */
#define RD6_FRAME_MAX_BYTES 64

/* Of a frame that was heard while only listening. Its requests are another master's. */
typedef enum {
    RD6_HEARD = 1 << 0,
    RD6_HEARD_CONTINUED = 1 << 1,    /* a further piece of a long frame */
    RD6_HEARD_OTHER_DEVICE = 1 << 2, /* the model's names do not apply to its node */
} Rd6HeardFlags;

typedef struct {
    gint64 time_us;
    gconstpointer model;  /* the Rd6Model of the unit that it concerns; NULL for the default */
    gint32 reply_time_us; /* replies and exceptions: from the request's start to their end */
    guint8 protocol;      /* Rd6ProtocolId */
    guint8 kind;          /* Rd6FrameKind */
    guint8 function;      /* with `address` and `count`: the latest request; see `decode` */
    guint16 address;
    guint8 count;
    guint8 length;
    guint8 bytes[RD6_FRAME_MAX_BYTES];
    guint8 header_length; /* before the node address: that of Modbus TCP, which has no CRC */
    guint8 heard;         /* Rd6HeardFlags */
    guint8 length_unit;   /* with `per_pulse`: the Rd6Scale of its axis at that time, or zeros */
    double per_pulse;
} Rd6Frame;

typedef struct {
    guint64 transmitted;
    guint64 received; /* replies and exceptions */
    guint64 timeouts;
    guint64 crc_errors; /* damaged replies */
    guint64 exceptions;
    guint64 strays;       /* stray bytes, and frames that answer no open request */
    gint64 reply_time_us; /* smoothed; 0 before the first reply */
    gint64 pause_us;      /* the pause that the unit needs after each reply; 0 if it needs none */
    guint other_node;     /* the latest other node that was heard or addressed on the line, or 0 */
    gboolean bursts;      /* the adapter seems to hold replies back for its latency timer */
    gboolean echo;        /* the adapter returns what we send */
} Rd6LineCounts;

static inline guint64 rd6_line_counts_errors(const Rd6LineCounts *counts)
{
    return counts->timeouts + counts->crc_errors + counts->exceptions + counts->strays;
}
