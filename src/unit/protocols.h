/* The protocols that the programs know. */
#pragma once

#include "bus/protocol.h"

const Rd6Protocol *rd6_protocol(Rd6ProtocolId id);
