/* Transfers written as the Modbus requests that they must become. */
#pragma once

#include "modbus/modbus.h"
#include "modbus/rtu.h"
#include "model/registry.h"

/* A read fills in `request->words`. */
static inline gboolean transact(Rd6Link *link, Rd6Request *request, Rd6Priority priority,
                                GError **error)
{
    const Rd6Model *model = rd6_model_default();
    guint area = request->function == RD6_READ_INPUT ? RD6_AREA_INPUT : RD6_AREA_HOLDING;
    const char *label =
        rd6_model_location_at(model, RD6_PROTOCOL_MODBUS, area, request->address)->label;
    Rd6Location locations[RD6_RTU_MAX_WORDS] = {0};
    gint64 values[RD6_RTU_MAX_WORDS] = {0};
    Rd6Transfer transfer = {
        request->node,
        RD6_SETTINGS_FACTORY.timeout_ms,
        {locations, request->count},
        values,
        priority,
        rd6_model_block(model, RD6_PROTOCOL_MODBUS, RD6_BLOCK_FAST_READING),
    };

    for (guint i = 0; i < request->count; i++) {
        locations[i] = (Rd6Location){area, request->address + i, RD6_TYPE_U16, label};
        values[i] = request->words[i];
    }
    gboolean done = rd6_function_is_read(request->function)
                        ? link->protocol->read(link, &transfer, error)
                        : link->protocol->write(link, &transfer, error);
    for (guint i = 0; i < request->count; i++)
        request->words[i] = (guint16)values[i];
    return done;
}
