#include "listen/tap.h"

#include "base/error.h"
#include "base/i18n.h"
#include "port/address.h"

#define SILENCE_US RD6_MS(50)
/* Waking for each byte would be most of our processor time. */
#define GATHERING_US RD6_MS(5)
#define LONGEST_GATHERING_US RD6_MS(20)
#define FAST_BAUD 57600

/* The times of gathered bytes are uncertain only by the silence among them. So the fuller a fast
 * line is, the longer we gather. */
static gint64 gathering_us(const Rd6Settings *settings, gsize count)
{
    if (settings->protocol != RD6_PROTOCOL_MODBUS || settings->baud < FAST_BAUD)
        return GATHERING_US;
    return MIN(GATHERING_US + rd6_settings_wire_us(settings, count), LONGEST_GATHERING_US);
}

gboolean rd6_tap(Rd6Connector *connector, const Rd6Settings *settings, Rd6ChunkFunc func,
                 gpointer data, GError **error)
{
    Rd6Clock *clock = rd6_connector_get_clock(connector);
    Rd6Settings listening = *settings;
    Rd6Chunk chunk;

    if (rd6_port_kind(rd6_connector_get_name(connector)) == RD6_PORT_GATEWAY)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("A Modbus TCP gateway does not pass on the traffic of its line. To "
                          "listen, use a serial port, or a serial server with rtu+tcp://."));
    listening.listens_only = TRUE;

    g_autoptr(Rd6Port) port = rd6_connector_open(connector, &listening, error);
    if (port == NULL)
        return FALSE;
    for (;;) {
        gssize count = port->ops->read(port, chunk.bytes, sizeof chunk.bytes,
                                       rd6_clock_now_us(clock) + SILENCE_US, error);
        if (count < 0)
            return FALSE;
        chunk.count = (gsize)count;
        chunk.time_us = rd6_clock_now_us(clock);
        if (!func(&chunk, data))
            return TRUE;
        if (chunk.count > 0 && chunk.count < sizeof chunk.bytes)
            rd6_clock_sleep_until(clock, chunk.time_us + gathering_us(settings, chunk.count));
    }
}
