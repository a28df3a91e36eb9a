#include "unit/protocols.h"

#include "ansi/link.h"
#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"
#include "modbus/modbus.h"
#include "profibus/link.h"

const Rd6Protocol *rd6_protocol(Rd6ProtocolId id)
{
    static const Rd6Protocol *const protocols[RD6_N_PROTOCOLS] = {
        [RD6_PROTOCOL_MODBUS] = &rd6_modbus_protocol,
        [RD6_PROTOCOL_PROFIBUS] = &rd6_profibus_protocol,
        [RD6_PROTOCOL_ANSI] = &rd6_ansi_protocol,
    };

    return protocols[id];
}

const Rd6Protocol *rd6_protocol_by_key(const char *key)
{
    for (Rd6ProtocolId id = 0; id < RD6_N_PROTOCOLS; id++) {
        if (g_ascii_strcasecmp(key, rd6_protocol(id)->key) == 0)
            return rd6_protocol(id);
    }
    return NULL;
}

const Rd6Protocol *rd6_protocol_for(const Rd6Model *model, const char *key, GError **error)
{
    for (Rd6ProtocolId id = 0; id < RD6_N_PROTOCOLS; id++) {
        if (rd6_model_on(model, id) != NULL &&
            (key == NULL || rd6_protocol_by_key(key) == rd6_protocol(id)))
            return rd6_protocol(id);
    }
    rd6_set_error(error, RD6_ERROR_INVALID,
                  _("The %s does not have the protocol %s. Choose another with --protocol."),
                  model->name, rd6_excerpt(key != NULL ? key : "").text);
    return NULL;
}
