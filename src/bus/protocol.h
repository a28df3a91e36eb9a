/* What each protocol gives the bus: values moved to and from a node, one attempt at a time. A
 * protocol never retries, because only its caller knows what may be sent twice. */
#pragma once

#include "base/dp-profile.h"
#include "bus/health.h"
#include "port/port.h"

typedef struct Rd6Protocol Rd6Protocol;

/* A protocol on an open port, for all nodes of the line. It belongs to one thread. This is the
 * first member of each protocol's own struct. */
typedef struct {
    const Rd6Protocol *protocol;
    Rd6Port *port; /* may be NULL for a protocol that does not work over a network */
} Rd6Link;

typedef struct {
    void (*frame)(const Rd6Frame *frame, gpointer data);
    /* Whether something more urgent waits. The call then ends with RD6_ERROR_STOPPED, as soon as
     * the next request would not collide with a reply. Either hook may be NULL. */
    gboolean (*must_yield)(gpointer data);
    gpointer data;
    /* In place of `frame`, while the protocol feeds the watchdog of another node. May be NULL. */
    void (*frame_of)(guint node, const Rd6Frame *frame, gpointer data);
} Rd6LinkHooks;

typedef enum {
    RD6_IN_TURN, /* after a failure, first makes sure that no late reply is on its way */
    RD6_URGENT,  /* waits only for the silence between frames; its reply proves less */
} Rd6Priority;

typedef enum {
    RD6_REFUSAL_OTHER,
    RD6_REFUSAL_FINAL, /* the unit has no such location, or does not take that value */
    RD6_REFUSAL_BUSY,  /* it asks us to try again later */
} Rd6Refusal;

typedef struct {
    guint node;
    guint timeout_ms;
    Rd6Block block;
    gint64 *values; /* one for each location: to write, or as read */
    Rd6Priority priority;
    /* Values that the protocol may read at any time to get back in step: the fast reading. No
     * transfer reads only a part of them. Not needed with RD6_URGENT. */
    Rd6Block probe;
    const Rd6DpPlan *plan; /* how to start the node on Profibus; NULL without consent */

    Rd6Refusal refusal; /* set with RD6_ERROR_EXCEPTION */
    gint64 sampled_us;  /* set by a read: when the unit took the values */
    gint64 asked_us;    /* set by the bus: when the request that was answered began */
} Rd6Transfer;

/* What a recorded frame says, in terms of locations. */
typedef struct {
    gboolean is_write;          /* of the request that the frame belongs to */
    guint area, address, count; /* the words that this request concerns */
    guint node;                 /* that the frame itself names */
    guint n_words;              /* the values that the frame carries, from `address` on */
    guint16 words[RD6_FRAME_MAX_BYTES / 2];
    guint exception;
    const char *exception_label; /* untranslated */
} Rd6FrameContent;

struct Rd6Protocol {
    Rd6ProtocolId id;
    const char *key;
    const char *name; /* "Modbus RTU" */
    Rd6Settings default_settings;
    guint min_node, max_node;
    gboolean reads_singly;    /* each value is a request, so a failure need not repeat the others */
    gboolean feeds_watchdogs; /* of all nodes, during any transfer; the bus then need not */
    gboolean notices_restarts; /* a transfer fails whenever a unit has been off, however briefly */

    /* `health` is the caller's, so that the counts outlive a port that goes and returns. */
    Rd6Link *(*open)(Rd6Connector *connector, const Rd6Settings *settings, Rd6Health *health,
                     const Rd6LinkHooks *hooks, GError **error);
    void (*close)(Rd6Link *link);

    /* They fail with RD6_ERROR_NO_ANSWER, _EXCEPTION, _PORT or _STOPPED. */
    gboolean (*read)(Rd6Link *link, Rd6Transfer *transfer, GError **error);
    gboolean (*write)(Rd6Link *link, Rd6Transfer *transfer, GError **error);

    /* Sends nothing to `node` for `span_us`, and to the others only what `feeds_watchdogs` means.
     * It records what the line carries. A second unit at one address is heard only if this directly
     * follows a read. Fails with RD6_ERROR_PORT or _STOPPED. */
    gboolean (*listen)(Rd6Link *link, guint node, gint64 span_us, GError **error);
    /* Does no I/O. Fails with RD6_ERROR_REFUSED, the cause and the remedy if another master, or a
     * second unit at `node`, was heard in the last few seconds. */
    gboolean (*check_alone)(Rd6Link *link, guint node, GError **error);

    /* Ends our work with a node in an orderly way. May be NULL. */
    void (*leave)(Rd6Link *link, guint node);

    /* Any thread. NULL for a protocol whose frames do not name registers. */
    Rd6FrameContent (*decode)(const Rd6Frame *frame);
};

/* Sets RD6_ERROR_STOPPED if it gives TRUE. */
gboolean rd6_link_must_yield(const Rd6LinkHooks *hooks, GError **error);

/* Waits until a network port has its connection. Fails with RD6_ERROR_PORT or _STOPPED. */
gboolean rd6_link_await_port(Rd6Link *link, const Rd6LinkHooks *hooks, GError **error);

/* Counts `frame`, and passes it on with `bytes`: in pieces, if they do not fit into one. */
void rd6_frame_publish(Rd6Frame *frame, const guint8 *bytes, gsize count, Rd6Health *health,
                       const Rd6LinkHooks *hooks);

static inline void rd6_link_close(Rd6Link *link)
{
    link->protocol->close(link);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Link, rd6_link_close)
