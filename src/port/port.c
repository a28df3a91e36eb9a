#include "port/port.h"

struct Rd6Connector {
    char *name;
    Rd6Clock *clock;
    Rd6OpenFunc open_func;
    gpointer data;
    GDestroyNotify destroy;
};

int rd6_port_await_open(Rd6Port *port, gint64 span_us, GError **error)
{
    if (port->ops->await_open == NULL)
        return 1;
    return port->ops->await_open(port, rd6_clock_now_us(rd6_clock_real()) + span_us, error);
}

void rd6_port_close(Rd6Port *port)
{
    port->ops->close(port);
}

Rd6Connector *rd6_connector_new(const char *name, Rd6Clock *clock, Rd6OpenFunc open_func,
                                gpointer data, GDestroyNotify destroy)
{
    Rd6Connector *connector = g_atomic_rc_box_new(Rd6Connector);

    *connector = (Rd6Connector){g_utf8_make_valid(name, -1), clock, open_func, data, destroy};
    return connector;
}

Rd6Connector *rd6_connector_ref(Rd6Connector *connector)
{
    return g_atomic_rc_box_acquire(connector);
}

static void connector_clear(gpointer data)
{
    Rd6Connector *connector = data;

    if (connector->destroy != NULL)
        connector->destroy(connector->data);
    g_free(connector->name);
}

void rd6_connector_unref(Rd6Connector *connector)
{
    g_atomic_rc_box_release_full(connector, connector_clear);
}

const char *rd6_connector_get_name(Rd6Connector *connector)
{
    return connector->name;
}

Rd6Clock *rd6_connector_get_clock(Rd6Connector *connector)
{
    return connector->clock;
}

Rd6Port *rd6_connector_open(Rd6Connector *connector, const Rd6Settings *settings, GError **error)
{
    if (!rd6_settings_check(settings, error))
        return NULL;
    return connector->open_func(connector->data, settings, error);
}
