#include "link/link.h"

#include "base/i18n.h"
#include "device/registry.h"

struct Rd6RegisterLink {
    gpointer inner;
    Rd6Transfer transfer;
};

Rd6Link *rd6_link_open(Rd6Connector *connector, const Rd6Settings *settings, Rd6Health *health,
                       const Rd6LinkHooks *hooks, GError **error)
{
    Rd6Link link = {rd6_modbus_protocol.open(connector, settings, health, hooks, error),
                    {settings->node, settings->timeout_ms}};

    link.transfer.probe =
        rd6_model_block(rd6_model_default(), RD6_PROTOCOL_MODBUS, RD6_BLOCK_FAST_READING);
    return link.inner != NULL ? g_memdup2(&link, sizeof link) : NULL;
}

void rd6_link_close(Rd6Link *link)
{
    rd6_modbus_protocol.close(link->inner);
    g_free(link);
}

gboolean rd6_link_transact(Rd6Link *link, Rd6Request *request, Rd6Priority priority, GError **error)
{
    guint area = request->function == RD6_READ_INPUT ? RD6_AREA_INPUT : RD6_AREA_HOLDING;
    const Rd6Location *named =
        rd6_model_location_at(rd6_model_default(), RD6_PROTOCOL_MODBUS, area, request->address);
    Rd6Location locations[RD6_MAX_VALUES];
    gint64 values[RD6_MAX_VALUES];

    for (guint i = 0; i < request->count; i++) {
        locations[i] = (Rd6Location){area, request->address + i, RD6_TYPE_U16, named->label};
        values[i] = request->words[i];
    }
    link->transfer.block = (Rd6Block){locations, request->count};
    link->transfer.values = values;
    link->transfer.priority = priority;

    gboolean done = (rd6_request_is_read(request)
                         ? rd6_modbus_protocol.read
                         : rd6_modbus_protocol.write)(link->inner, &link->transfer, error);
    for (guint i = 0; i < request->count; i++)
        request->words[i] = (guint16)values[i];
    return done;
}

gboolean rd6_link_check_alone(Rd6Link *link, GError **error)
{
    return rd6_modbus_protocol.check_alone(link->inner, link->transfer.node, error);
}

gboolean rd6_link_listen(Rd6Link *link, gint64 span_us, GError **error)
{
    return rd6_modbus_protocol.listen(link->inner, span_us, error);
}

gboolean rd6_link_was_rejected(Rd6Link *link)
{
    return link->transfer.refusal == RD6_REFUSAL_FINAL;
}

gboolean rd6_link_was_busy(Rd6Link *link)
{
    return link->transfer.refusal == RD6_REFUSAL_BUSY;
}
