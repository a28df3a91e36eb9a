#include "port/port.h"

struct Rd6Connector {
    char *name;
    Rd6Clock *clock;
    Rd6OpenFunc open_func;
    gpointer data;
    GDestroyNotify destroy;
};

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
