/* The protocols that the programs know. */
#pragma once

#include "bus/protocol.h"
#include "model/model.h"

const Rd6Protocol *rd6_protocol(Rd6ProtocolId id);

/* A key may be in any letter case. NULL if there is none. */
const Rd6Protocol *rd6_protocol_by_key(const char *key);

/* The protocol named by `key`, or with NULL the first that the model has. Fails with
 * RD6_ERROR_INVALID if the model does not have it. */
const Rd6Protocol *rd6_protocol_for(const Rd6Model *model, const char *key, GError **error);
