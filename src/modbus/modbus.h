/* Modbus RTU. A block of adjacent locations travels in one request. */
#pragma once

#include "bus/protocol.h"

extern const Rd6Protocol rd6_modbus_protocol;
