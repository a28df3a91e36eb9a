#include "unit/protocols.h"

#include "modbus/modbus.h"
#include "profibus/link.h"

const Rd6Protocol *rd6_protocol(Rd6ProtocolId id)
{
    static const Rd6Protocol *const protocols[RD6_N_PROTOCOLS] = {
        [RD6_PROTOCOL_MODBUS] = &rd6_modbus_protocol,
        [RD6_PROTOCOL_PROFIBUS] = &rd6_profibus_protocol,
    };

    return protocols[id];
}
