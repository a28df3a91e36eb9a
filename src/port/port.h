/* An open line as a stream of bytes, and the connector that opens it. The kinds are a serial
 * port (serial.h), a TCP connection (network.h) and the simulator in this process. A port belongs
 * to one thread. */
#pragma once

#include "base/clock.h"
#include "port/settings.h"

typedef struct Rd6Port Rd6Port;

/* Every function fails with RD6_ERROR_PORT once the device has gone. */
typedef struct {
    /* Queues the bytes for the wire without waiting for them to leave. */
    gboolean (*write)(Rd6Port *port, const guint8 *bytes, gsize count, GError **error);
    /* Returns what has arrived as soon as there is any: the count, 0 at `deadline_us`, or -1. */
    gssize (*read)(Rd6Port *port, guint8 *bytes, gsize room, gint64 deadline_us, GError **error);
    /* Closes and frees. */
    void (*close)(Rd6Port *port);
    /* Looks for a fault of the port itself that would explain lost replies, and gives its cause and
     * remedy or NULL. It may take some milliseconds. May be NULL. */
    char *(*diagnose)(Rd6Port *port);
    /* The non-blocking descriptor behind it, for a library that reads and writes by itself. It
     * stays the port's. May be NULL. */
    int (*get_fd)(Rd6Port *port);
    /* For a port whose opening goes on in the background: 1 once it is open, 0 at `deadline_us`, or
     * -1. `write` would wait for it, and cannot be interrupted. May be NULL. */
    int (*await_open)(Rd6Port *port, gint64 deadline_us, GError **error);
} Rd6PortOps;

/* The first member of each kind's own struct. */
struct Rd6Port {
    const Rd6PortOps *ops;
    /* A command may still be on its way, and closing must discard it. A protocol that does not
     * write through `ops` sets this itself. */
    gboolean unanswered;
};

/* `await_open` for `span_us`; 1 for a port that has no such function. */
int rd6_port_await_open(Rd6Port *port, gint64 span_us, GError **error);
void rd6_port_close(Rd6Port *port);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Port, rd6_port_close)

/* Counted, and shared between threads. It can open its line again and again. */
typedef struct Rd6Connector Rd6Connector;

typedef Rd6Port *(*Rd6OpenFunc)(gpointer data, const Rd6Settings *settings, GError **error);

/* `name` is what people call the line. Deadlines on its ports are times of `clock`. */
Rd6Connector *rd6_connector_new(const char *name, Rd6Clock *clock, Rd6OpenFunc open_func,
                                gpointer data, GDestroyNotify destroy);
Rd6Connector *rd6_connector_ref(Rd6Connector *connector);
void rd6_connector_unref(Rd6Connector *connector);
const char *rd6_connector_get_name(Rd6Connector *connector);
Rd6Clock *rd6_connector_get_clock(Rd6Connector *connector);

/* Fails with RD6_ERROR_INVALID for bad settings, else with RD6_ERROR_PORT, cause and remedy. */
Rd6Port *rd6_connector_open(Rd6Connector *connector, const Rd6Settings *settings, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Connector, rd6_connector_unref)
